// The optimum on identical machines: which method runs when.
#pragma once

#include "opt/common/workspace.h"

// Looks for the least cost (see jobs.h) from `enough` up to but not including `ceiling`; any cost
// up to `enough` will do. Writes `machine` and returns true if it finds one below the ceiling.
// No schedule costs less than `*low` unless that is `enough`.
bool identical_solve(Solver *solver, const Instance *instance, int *machine, bool warm,
                     int64_t enough, int64_t ceiling, int64_t *low, int64_t *cost);
