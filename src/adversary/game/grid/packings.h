// The adversary's side of a position: the ways in which the jobs so far can be packed offline.
//
// A packing is an ascending list of loads. Packings with the same sum form a layer, numbered in
// lexicographic order, with an empty word on either side. The jobs of a position lie in one layer;
// only saturating loads spread them over several, and then all layers share one numbering.
#pragma once

#include "adversary/game/grid/model.h"
#include "adversary/game/grid/pacer.h"
#include "adversary/game/grid/set.h"

// The step from a layer by one move. One thread makes it, while others make the next or wait.
typedef struct {
    _Atomic(void *) table;
    atomic_bool claimed;
} StepSlot;

// The tables of a layer are made on first use, by whichever thread comes first.
typedef struct {
    int count, first_word, words;        // its packings start one word after first_word
    _Atomic(void *) lists, goals, steps; // the last has a StepSlot for each move
} Layer;

typedef struct {
    const Model *model;
    Pacer *pacer;
    int *number, *loads, load_count; // the loads that can occur, and the place of each among them
    uint32_t *ways; // [machines][sum][least load]: how many ascending lists there are
    Layer *layers;
    int layer_count, most_in_layer;
    atomic_size_t table_bytes;
} Packings;

typedef struct {
    int low, high;  // layers
    int first, end; // words
} Window;

// False if the game is too large. Clear them either way.
bool packings_init(Packings *packings, const Model *model, Pacer *pacer, int threads);
void packings_clear(Packings *packings);
void packings_drop_tables(Packings *packings); // between slices

// Where the packings of jobs with this total lie. Gives up on a layer that is too large.
Window packings_window(const Packings *packings, int total);

// The empty packing alone.
Set packings_start(const Packings *packings, Canvas *canvas);

// The place of a packing in its layer, and every packing of a layer, one after another.
int packings_place(const Packings *packings, const int *load, int sum);
const int *packings_list(Packings *packings, int sum);

// Publishes a table of so many bytes unless another thread was first; returns the one that stays.
void *packings_publish(Packings *packings, _Atomic(void *) *slot, void *table, size_t bytes);

// A goal is the worst optimum that will do, or for saturating loads the lowest layer.
void packings_add_goal(Packings *packings, int total, int goal, Canvas *canvas);
bool packings_meet_goal(Packings *packings, int total, int goal, Set set);

// The loads of a packing in the set that meets the goal; there must be one.
const int *packings_pick(Packings *packings, int total, int goal, Set set);
