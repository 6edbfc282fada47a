// Costs that no schedule on identical machines can beat.
#pragma once

#include "opt/common/jobs.h"

// Linear time. There must be at least as many jobs as machines.
int64_t bound_by_counting(const Solver *solver, const Jobs *jobs);
