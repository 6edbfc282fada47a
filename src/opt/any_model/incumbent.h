// The best schedule so far in any model, and what another must do to beat it.
#pragma once

#include "opt/any_model/timetable.h"

typedef struct {
    Solver *solver;
    const AmountInstance *instance;
    int *best;
    double time; // of the best
    Time bound;
    bool proved;
    Timetable trial;
    Amount *rest; // the total size from each job of by_size on
    // What beats the best schedule: at most this much work on each machine for makespan, at least
    // this much for cover. Targets outlive the Amounts of the search, so huge ones have a store.
    Amount *target;
    Numbers store;
} Incumbent;

// On scratch, with a bound and no schedule yet. The best one is kept in `machine`.
Incumbent incumbent_new(Solver *solver, const AmountInstance *instance, int *machine);
void incumbent_clear(Incumbent *incumbent);

// Improves the schedule in `trial`, and keeps it if it is the first or meets the targets.
void incumbent_offer(Incumbent *incumbent, bool first);

static inline bool misses_target(const Incumbent *incumbent, Amount work, int machine) {
    return incumbent->instance->cover ? amount_lt(work, incumbent->target[machine])
                                      : amount_lt(incumbent->target[machine], work);
}
