// Every way to place some jobs, for the strategy checker. An outcome is the loads of all schedules.
#pragma once

#include "core/problem.h"
#include "verify/rows.h"

// Puts the loads of all schedules in the one order in which equal outcomes look alike.
void outcome_normalise(const Problem *problem, Amount *loads, size_t schedules);

// The makespan or the cover of one schedule.
Amount outcome_value(const Problem *problem, const Amount *loads);

// The schedules take the jobs independently, so the loads that each can end with are listed apart.
typedef struct {
    const Problem *problem;
    size_t schedules;
    Rows *of_schedule;
} Outcomes;

void outcomes_init(Outcomes *outcomes, const Problem *problem, size_t schedules);
void outcomes_clear(Outcomes *outcomes);

// Lists where the jobs can take the normalised loads, without repeats, and without the schedules
// whose makespan is `drop_from` or more, unless that is null. False if they are too many.
bool outcomes_list(Outcomes *outcomes, const Amount *loads, const Numbers *jobs,
                   const Amount *drop_from);

// Writes one of the outcomes, normalised. False if there are only `index` of them or fewer.
bool outcomes_get(const Outcomes *outcomes, size_t index, Amount *loads);
