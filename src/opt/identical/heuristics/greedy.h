// Greedy schedules in O(n log m), largest job first.
#pragma once

#include "opt/common/jobs.h"

// Keeps the first `placed` jobs where they are and puts each other on the least loaded machine.
// Returns the cost.
int64_t greedy_least_loaded(Solver *solver, const Jobs *jobs, int placed, int *machine);

// Puts each job on the first machine that it leaves at or below `capacity`, or failing that on the
// least loaded. Returns the cost.
int64_t greedy_first_fit(Solver *solver, const Jobs *jobs, int64_t capacity, int *machine);
