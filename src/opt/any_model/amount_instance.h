// An instance in any model and on numbers of any size: speeds, release times, or huge sizes.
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
} AmountInstance;

// The time work / speed, kept apart so that comparing needs no division.
typedef struct {
    Amount work, speed;
} Time;

static inline double time_to_double(Time time) {
    return amount_to_double(time.work) / amount_to_double(time.speed);
}

static inline bool time_before(Time a, Time b) {
    return !amount_scaled_le(b.work, a.speed, a.work, b.speed);
}

static inline bool time_better(const AmountInstance *instance, Time a, Time b) {
    return instance->cover ? time_before(b, a) : time_before(a, b);
}

// In real time, a machine's work once it has also waited for this job and run it.
static inline Amount work_after(const AmountInstance *instance, Amount work, int job, int machine) {
    Amount earliest = amount_mul(instance->release[job], instance->speed[machine]);
    return amount_add(amount_max(work, earliest), instance->size[job]);
}
