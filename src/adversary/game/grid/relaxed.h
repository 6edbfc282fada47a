// The relaxed game: one schedule, and an algorithm that knows its loads but not the jobs in them.
// The adversary is at least as strong there, so where the algorithm wins it wins the real game.
#pragma once

#include "adversary/game/grid/model.h"
#include "adversary/game/grid/pacer.h"

typedef struct {
    const Model *model;
    Pacer *pacer;
    _Atomic uint16_t *direct; // one answer a position, when there is room for all
    _Atomic uint64_t *hashed; // else a cache whose entries hold the whole key
    size_t bytes, most_bytes;
    atomic_size_t stored;
} Relaxed;

// One thread's handle.
typedef struct {
    Relaxed *table;
    uint64_t solved;
    bool small_first; // threads that differ in this repeat less of each other's work
} RelaxedSolver;

void relaxed_init(Relaxed *relaxed, const Model *model, Pacer *pacer);
void relaxed_clear(Relaxed *relaxed);
void relaxed_maintain(Relaxed *relaxed); // between slices

// Makespan: whether every later job can be kept short of the target. Cover: whether the schedule
// can be, now and later. False when in doubt, as during a pause.
bool relaxed_is_safe(RelaxedSolver *solver, const int *load, int total, int max_move);
