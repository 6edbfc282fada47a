// A result of kind "sequence": an input, both schedules, and the ratio between them.
#pragma once

#include "core/ratio.h"
#include "core/schedule.h"
#include "core/spec.h"

// What online.value is. Unless it is one schedule's value, `online` shows one outcome of many.
typedef enum {
    ONLINE_SCHEDULE,    // the value of `online`: the only schedule, or the best of those kept
    ONLINE_EXPECTATION, // the exact expectation of a finite mixture
    ONLINE_ESTIMATE,    // a sample mean: no proof
} OnlineKind;

typedef struct {
    uint64_t samples, seed;
    double confidence;
    mpq_t low, high; // an interval for the expected online value, which may be of any size
} Estimate;

void estimate_init(Estimate *estimate);
void estimate_copy(Estimate *to, const Estimate *from);
void estimate_clear(Estimate *estimate);

typedef struct {
    Problem problem;
    Spec algorithm;
    Input input;
    Schedule online, offline;
    Ratio ratio;
    OnlineKind online_kind;
    bool unreplayed; // `online` is a file's word for what the algorithm does
    Estimate estimate;
    Ratio limit; // the unattained supremum over inputs that are played alike; 0 when there is none
} Sequence;

void sequence_init(Sequence *sequence);
void sequence_copy(Sequence *to, const Sequence *from);
void sequence_clear(Sequence *sequence);
