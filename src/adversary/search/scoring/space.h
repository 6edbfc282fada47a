// The inputs that a search may use against one algorithm, as machine integers.
#pragma once

#include "algos/algorithm.h"

enum { MAX_SPEED = 1 << 20 }; // when the adversary picks the speeds

typedef struct {
    const Algorithm *algorithm;
    const Problem *problem;
    int machines;
    bool cover, related, realtime;

    int grid; // sizes are 1..grid, or 0
    int min_jobs, max_jobs;
    int64_t unit;    // the work that the fastest machine does in an optimal schedule, roughly
    int64_t largest; // size
    int64_t *speed;  // the given speeds as whole numbers, or null
    // On a grid a promised value binds the input; elsewhere the input is scaled to it. 0 if free.
    double fixed_opt, fixed_sum;

    bool stepwise;  // one schedule on identical machines, which can be read job by job
    bool has_floor; // see AIM_FLOOR
    bool polishable;
    uint64_t play_cost, job_cost; // in units of work, each about a nanosecond
    uint64_t reply_cost;          // of asking where one more job would go
} Space;

// `grid` and `max_jobs` may be 0. Clear the space afterwards, even on failure.
bool space_init(Space *space, const Algorithm *algorithm, int grid, int max_jobs, Error *error);
void space_set_cost(Space *space, Cost cost);
void space_clear(Space *space);
