// Local search: share out the jobs of the worst machine and of another one more evenly.
#pragma once

#include "opt/common/jobs.h"

enum {
    RESPLIT_QUICK = 8, // the width at which only the worst machine is looked at
    RESPLIT_WIDEST = 36,
};

// Improves `machine` until its cost is at most `enough`, no pair helps or the work is spent, and
// returns the cost. Splits are exact for up to `width` jobs, which is at most RESPLIT_WIDEST, and
// take about 2^(width / 2) steps.
int64_t resplit(Solver *solver, const Jobs *jobs, int *machine, int64_t enough, int width);
