// Ascending loads as rows of machine integers, each made from the last without a branch to
// mispredict. A row is padded to whole vectors, so that each is read just as it was written.
#pragma once

#include "core/amount.h"
#include "core/lanes.h"

static inline int row_width(int machines) {
    return (machines + LANES - 1) / LANES * LANES;
}

static inline void row_start(Amount *row, int machines) {
    for (int i = 0; i < row_width(machines); i++)
        row[i].bits = i < machines ? 0 : INT64_MAX;
}

// Each load from the slot's up to the new one gives way to the next above it, or to the new one.
static inline __attribute__((always_inline)) void row_raise(const Amount *row, Amount *next,
                                                            int width, int slot, Amount job) {
    int64_t before = row[slot].bits, raised = before + job.bits;
    Lanes upper = (Lanes){0} + INT64_MAX;
    for (int i = width - LANES; i >= 0; i -= LANES) {
        Lanes own = *(const Lanes *)(row + i);
        Lanes above = __builtin_shufflevector(own, upper, 1, 2, 3, 4);
        Lanes moves = (own >= before) & (own < raised), is_below = above < raised;
        Lanes moved = (above & is_below) | (raised & ~is_below);
        *(Lanes *)(next + i) = (moved & moves) | (own & ~moves);
        upper = own;
    }
}
