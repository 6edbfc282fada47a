// The most that the jobs of one machine can be worth, in exact integers.
//
// Give the jobs any worths: none negative for makespan, none positive for cover. If no machine that
// meets the limit can be worth more than `most`, and all jobs are worth more than m times that, the
// limit is out of reach. The linear program only suggests the worths, so rounding cannot mislead.
#pragma once

#include "opt/common/jobs.h"

enum { WORTH_TOTAL = 1 << 29 }; // the worths must sum to less, whatever their sign

typedef struct {
    Jobs jobs;
    int64_t limit;
    int32_t *worth; // of each job; equal for equal sizes
    int64_t most;
    // rows[j][c] is the best worth of jobs from j on with room c. Large sizes lose `shift` bits,
    // rounded in the machine's favour.
    int shift;
    int32_t **rows;
    uint64_t table_work;
    bool can_refine; // there is room for a table with more bits, and it would be more exact
} Knapsack;

// What is done with a pattern: ascending jobs, the first of its size each time.
typedef void PatternSink(void *context, const int *jobs, int count);

enum { KNAPSACK_FIRST_BITS = 10, KNAPSACK_REFINEMENT = 2 };

// Lays out a table of at most 2^bits columns on scratch; false if that is too large. The worths are
// the caller's to fill.
bool knapsack_init(Solver *solver, Knapsack *knapsack, const Jobs *jobs, int64_t limit, int bits);

// For each size, hands over the best pattern in which it is the largest, if that is worth more than
// `threshold`, and sets `most`. False if the work ran out, or a finer table would be quicker.
bool knapsack_solve(Solver *solver, Knapsack *knapsack, int64_t threshold, PatternSink *sink,
                    void *context);

// m times `most`, less the worth of all jobs: negative if the limit is out of reach.
int64_t knapsack_margin(const Knapsack *knapsack);

// No jobs from `job` on that fit in `room`, or for cover fill it, are worth more.
static inline int64_t knapsack_bound(const Knapsack *knapsack, int job, int64_t room) {
    if (knapsack->jobs.cover)
        return room <= 0 ? 0 : knapsack->rows[job][((room - 1) >> knapsack->shift) + 1];
    return knapsack->rows[job][room >> knapsack->shift];
}
