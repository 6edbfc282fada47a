// A construction: a short list of moves that read the algorithm's loads. Levels are shares of the
// optimum and counts are shares of the machines, so one program runs on any number of machines.
#pragma once

#include <stdbool.h>

enum { MOST_MOVES = 10, HIGHEST_LEVEL = 4, MOST_GRAINS = 1000, MOST_HALVINGS = 60 };
enum { FINE_GRAINS = 5, FINE_SAND = 11 }; // with this many halvings, sand packs like a fluid

typedef enum {
    MOVE_SAND,  // small jobs that raise the mean load by `level`
    MOVE_LIFT,  // the least loaded machine up to `level`, by a larger job if only that lands there
    MOVE_FORCE, // the smallest job from `level` up that lands on the least loaded machine
    MOVE_BLOCK, // equal jobs of size `level`
    MOVE_KINDS,
} MoveKind;

// `grains` equal jobs a machine, and then `halvings` rounds of ever smaller ones.
typedef struct {
    int grains, halvings;
} Sand;

typedef struct {
    MoveKind kind;
    double level;
    double share; // of the machines: how many jobs to send, at most one each
    bool sloped;
    double slope; // added to the level over the course of the move
    Sand sand;
} Move;

// Zeroed is none.
typedef struct {
    int length;
    Move moves[MOST_MOVES];
    // It closes with jobs as large as the optimum: one for makespan, `closing_share` for cover.
    bool closes;
    double closing_share;
    double ratio; // a guess, from when it was last run
    int machines; // then; 0 if that is not known
    double scale; // its optimum then, as a share of the unit in which its levels are given
} Program;

static inline bool sand_is_fine(Sand sand) {
    return sand.halvings >= FINE_SAND;
}
