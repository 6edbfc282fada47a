// A complete search that places one job at a time, largest first. It needs no tables, and is at its
// best when a few large jobs decide the matter.
#pragma once

#include "opt/jobs.h"

// Can the limit be met? `machine` holds the witness after a yes, and nothing of use otherwise.
OptAnswer place_jobs(Solver *solver, const Jobs *jobs, int64_t limit, int *machine);
