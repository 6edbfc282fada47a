// The algorithms that one command of `search` is against: one for each row of its sweep.
#pragma once

#include "algos/algorithm.h"
#include "runner/sweep.h"

// Zeroed is empty.
typedef struct {
    const Options *options;
    Spec spec;
    Sweep sweep; // its key is the parameter that is swept or refuted
} Opponents;

// Checks that the algorithm is defined for every row. Clear them afterwards, even on failure.
bool opponents_init(Opponents *opponents, const Options *options, Error *error);
void opponents_clear(Opponents *opponents);

// With the sweep's parameter set to `value`, unless that is null. Null on failure.
Algorithm *opponent_new(const Opponents *opponents, int machines, const char *value, Error *error);
