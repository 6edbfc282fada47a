// Endings that need no branching: one list of jobs that wins against every placement.
#pragma once

#include "adversary/game/grid/front.h"

// Makespan with a known optimum: whether a run of equal jobs overflows every entry and can still
// be packed.
bool finishers_find_run(Engine *engine, const Front *front, int *move, int *repeats);

// Cover with a known optimum: a packing whose filling no entry can cover with, or null.
const int *finishers_find_filling(Engine *engine, const Front *front);

// The jobs that fill a packing up to the promise, largest first and as few as the sizes allow.
// The caller frees them.
int *finishers_list(const Model *model, const Front *front, const int *packing, int *count);
