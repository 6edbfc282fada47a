// The optimum in every model and for numbers of any size: speeds, release times, or sizes past
// machine integers. A plain branch and bound on Amounts, helped by related.h and timeline.h.
#pragma once

#include "core/amount.h"
#include "opt/common/workspace.h"

// All numbers are whole.
typedef struct {
    bool cover;
    int machines, count;
    const Amount *size;
    const Amount *speed;   // one for each machine
    const Amount *release; // null unless in real time
    const int *by_size;    // the jobs, largest first
    const int *by_release; // latest first; null unless in real time
} General;

// As solver_optimise. `bound`, unless null, gets a value that no schedule can beat.
bool general_solve(Solver *solver, const General *general, int *machine, bool warm, mpq_ptr bound);
