// Sizes past machine integers, brought within reach of the methods for identical machines.
#pragma once

#include "core/numbers.h"
#include "opt/common/workspace.h"

// Each size rounded down to whole units, with the unit chosen to make the total 2^60.
void huge_round(const Numbers *exact, int64_t *size, mpq_t unit);

// Sizes such as 2^70 + 3, or 2 + 1e-30, are near multiples of one base. If the remainders are so
// small that they only break ties, a smaller base orders all subset sums in the same way. Writes
// such sizes if they exist and fit. Every size is a whole multiple of `unit`.
bool huge_compress(const Numbers *exact, const mpq_t unit, int64_t *size);

// Finds an exact optimum among the schedules that are nearly as good as `machine` in the rounded
// sizes, which holds all that are better. Returns false if there is no proof within the limits.
bool huge_settle(Solver *solver, const Instance *rounded, const Numbers *exact, int *machine);
