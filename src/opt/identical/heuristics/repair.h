// The cheapest way to a yes: a few moves and swaps on an assignment that nearly meets the limit.
#pragma once

#include "opt/common/workspace.h"

// Takes the instance unsorted, and the loads under `machine`, which it spoils. On failure
// `machine` is as it was.
bool repair(Solver *solver, const Instance *instance, int64_t limit, int64_t *load, int *machine);
