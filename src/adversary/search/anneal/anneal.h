// Simulated annealing on the sizes, order, release times and speeds.
#pragma once

#include "adversary/search/scoring/arena.h"

typedef struct {
    double heat, chill; // the first and last temperature, as shares of the ratio
    uint64_t work;
    int most_jobs;
} Cooling;

// Replaces a scored candidate by the best one met after it: another one, so possibly a worse one.
void anneal(Arena *arena, Candidate *candidate, Aim aim, const Cooling *cooling);

// Anneals and polishes in turn while the effort lasts, from `candidate` or, if it has no jobs,
// from random inputs. Leaves the best.
void anneal_task(Arena *arena, Candidate *candidate, Aim aim);
