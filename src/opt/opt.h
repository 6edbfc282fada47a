// The offline optimum, min-max and max-min, for numbers of any size.
#pragma once

#include "core/schedule.h"

typedef struct {
    double deadline;  // see core/budget.h; 0 for none
    uint64_t work;    // a limit that needs no clock, as in solver.h; 0 for none
    size_t memory;    // bytes; 0 for a modest default
    int threads;      // 0 for one
    bool warm;        // schedule->machine holds an assignment to start from
    unsigned without; // rules to switch off; see switches.h
    uint64_t *nodes;  // unless null, gets the work done
} OptLimits;

// Fills `schedule` with the best one found: machines, start times, value, and `optimal` if that is
// proved. `bound`, unless null, gets the proven bound on the other side. Promises play no part.
// Without a deadline and on one thread the outcome depends on the arguments alone.
void opt_solve(const Problem *problem, const Input *input, const OptLimits *limits,
               Schedule *schedule, mpq_ptr bound);
