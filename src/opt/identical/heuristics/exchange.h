// Anneals a schedule towards a limit on the loads, by sharing out the jobs of two machines anew.
// Most steps only pass an excess on to another machine, until it meets one that has room for it.
#pragma once

#include "opt/common/jobs.h"

// Whether `machine` now has at most `limit` on each machine, or for cover at least that. If the
// work runs out first, it is left near one that has.
bool exchange_towards(Solver *solver, const Jobs *jobs, int64_t limit, int *machine);
