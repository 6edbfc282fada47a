// Every way to place some jobs, for the strategy checker. An outcome is the loads of all schedules.
#pragma once

#include "core/problem.h"
#include "verify/rows.h"

// Machines of one speed are interchangeable. In normalised loads they ascend with their numbers.
typedef struct {
    const Problem *problem;
    size_t count;
    size_t *first; // of the machines with each one's speed
    size_t *next;  // with its speed; `count` after the last
} Machines;

void machines_init(Machines *machines, const Problem *problem);
void machines_clear(Machines *machines);

// How long the machine takes for this work.
Amount machine_time(const Machines *machines, size_t machine, Amount load);

// Puts the loads of all schedules in the one order in which equal outcomes look alike.
void outcome_normalise(const Machines *machines, Amount *loads, size_t schedules);

// Raises one of a schedule's normalised loads, and keeps them normalised.
void outcome_raise(const Machines *machines, Amount *loads, size_t machine, Amount raised);

// The makespan or the cover of one schedule.
Amount outcome_value(const Machines *machines, const Amount *loads);

// The schedules take the jobs independently, so the loads that each can end with are listed apart.
typedef struct {
    const Machines *machines;
    size_t schedules;
    Rows *of_schedule;
} Outcomes;

void outcomes_init(Outcomes *outcomes, const Machines *machines, size_t schedules);
void outcomes_clear(Outcomes *outcomes);

// Lists where the jobs can take the normalised loads, without repeats, and without the schedules
// whose makespan is `drop_from` or more, unless that is null. False if they are too many, or past
// the cutoff.
bool outcomes_list(Outcomes *outcomes, const Amount *loads, const Numbers *jobs,
                   const Amount *drop_from);

// Writes one of the outcomes, normalised. False if there are only `index` of them or fewer.
bool outcomes_get(const Outcomes *outcomes, size_t index, Amount *loads);
