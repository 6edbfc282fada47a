// A partial schedule in any model, with the time at which each machine finishes.
#pragma once

#include "opt/any_model/amount_instance.h"

typedef struct {
    Solver *solver;
    const AmountInstance *instance;
    int *machine;
    Amount *work;      // of each machine: its finishing time times its speed
    Amount *volume;    // the same without idle time
    int *first, *next; // in real time, each machine's jobs in order of release, ended by -1
    int *release_rank;
} Timetable;

// Empty, on scratch.
Timetable timetable_new(Solver *solver, const AmountInstance *instance);
void timetable_empty(Timetable *timetable);

// The work of a machine if it took one job and gave up another; either may be -1.
Amount timetable_work_if(const Timetable *timetable, int machine, int taken, int given);

// Promoted Amounts that these make must outlive their use in the timetable.
void timetable_add(Timetable *timetable, int job, int machine);
void timetable_remove(Timetable *timetable, int job);
void timetable_fill(Timetable *timetable, const int *machine);

static inline Time timetable_finish(const Timetable *timetable, int machine) {
    return (Time){timetable->work[machine], timetable->instance->speed[machine]};
}

// The machine that gives the schedule its value.
int timetable_worst(const Timetable *timetable);

// Fills an empty timetable greedily, largest job first.
void timetable_fill_greedily(Timetable *timetable);

// Moves and swaps jobs while that relieves the worst machine and its time is worse than `enough`.
void timetable_improve(Timetable *timetable, Time enough);
