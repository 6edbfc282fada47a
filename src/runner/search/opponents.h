// The algorithms that one command of `search` is against: one for each row of its sweep.
#pragma once

#include "algos/algorithm.h"
#include "runner/sweep.h"

// Zeroed is empty.
typedef struct {
    const Options *options;
    Spec spec;
    Sweep sweep;      // its key is the parameter or speed that is swept, or the parameter to refute
    Algorithm *spare; // from the check, for that row
    int spare_row;
} Opponents;

// Checks that the algorithm, which is `stored` unless that is null, is defined for some row. Clear
// them afterwards, even on failure.
bool opponents_init(Opponents *opponents, const Options *options, const Spec *stored, Error *error);
void opponents_clear(Opponents *opponents);

// The row's, with `refuting` for the parameter to refute unless that is null. Null on failure.
Algorithm *opponents_make(Opponents *opponents, int row, const char *refuting, Error *error);
