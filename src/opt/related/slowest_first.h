// Related machines, filled one at a time: far quicker than placing jobs when there is little slack.
#pragma once

#include "opt/common/jobs.h"

// Can each machine get at most its target, or for cover at least? Targets are from 0 to about the
// total size. `machine` holds the witness after a yes.
OptAnswer related_decide(Solver *solver, const Jobs *jobs, const int64_t *target, int *machine);
