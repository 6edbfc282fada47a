// Subset sums of large numbers: list those of each half in order, then meet in the middle.
#pragma once

#include "opt/common/workspace.h"

typedef struct {
    int64_t sum;
    uint64_t members; // a bit for each number
} Subset;

// Adds a number to an ascending list of subsets, leaving out sums above `most`. With `distinct`,
// one subset is kept for each sum. `to` needs room for twice `count`. Returns the new count.
size_t subsets_extend(Subset *to, const Subset *from, size_t count, Subset added, int64_t most,
                      bool distinct);

// The subset of at most 40 numbers whose sum is closest to `target`, which is not negative.
Subset subset_closest(Solver *solver, const int64_t *number, int count, int64_t target);
