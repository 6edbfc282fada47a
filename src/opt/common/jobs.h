// Jobs on machine integers, in the form that the bounds and searches expect.
#pragma once

#include "opt/common/workspace.h"

typedef struct {
    bool cover;
    int machines, count;
    const int64_t *size;   // positive and descending
    const int64_t *before; // count + 1 running sums; only their differences have a meaning
} Jobs;

// The total size of jobs `from` up to but not including `to`.
static inline int64_t jobs_between(const Jobs *jobs, int from, int to) {
    return jobs->before[to] - jobs->before[from];
}

static inline int64_t jobs_total(const Jobs *jobs) {
    return jobs_between(jobs, 0, jobs->count);
}

// The first job from `from` on that is no larger than `size`.
static inline int jobs_first_within(const Jobs *jobs, int from, int64_t size) {
    for (int length = jobs->count - from; length > 0;) {
        int half = length / 2;
        bool larger = jobs->size[from + half] > size;
        from += larger ? half + 1 : 0;
        length = larger ? length - half - 1 : half;
    }
    return from;
}

// A cost is a makespan, or minus a cover, so that less is better for both. This converts both ways.
static inline int64_t as_cost(bool cover, int64_t value) {
    return cover ? -value : value;
}

// By how much the loads may in all fall short of the limit (makespan) or pass it (cover). It is
// negative if the limit is out of reach.
static inline int64_t jobs_slack(const Jobs *jobs, int64_t limit) {
    __int128 excess = (__int128)limit * jobs->machines - jobs_total(jobs);
    return jobs->cover ? (int64_t)MAX(-excess, -1) : (int64_t)MIN(excess, MOST_SLACK);
}

// The indices of `count` non-negative keys, largest key first and equal ones in order; on scratch.
int *order_descending(Solver *solver, const int64_t *key, int count);

// The indices from 0 to count - 1; on scratch.
int *order_as_given(Solver *solver, int count);

// Adds the running sums, on scratch, to sizes that are in order.
Jobs jobs_of(Solver *solver, bool cover, int machines, const int64_t *size, int count);

// The same without its first `count` jobs and as many machines.
Jobs jobs_without_largest(const Jobs *jobs, int count);

// What is left, on scratch, once one more machine is filled. `placed` has a bit for each name, and
// `*name` goes from the names of `jobs` to those of the jobs returned.
Jobs jobs_unplaced(Solver *solver, const Jobs *jobs, const uint64_t *placed, const int **name);

// The jobs that decide whether `limit` can be met. Those before `*first` take a machine each, and
// those after the returned ones may then go to the least loaded machine, in order.
Jobs jobs_that_matter(const Solver *solver, const Jobs *jobs, int64_t limit, int *first);

// Sums the first `count` jobs into `load`.
void jobs_loads(const Jobs *jobs, const int *machine, int count, int64_t *load);

int64_t loads_cost(bool cover, const int64_t *load, int machines);
int64_t jobs_cost(Solver *solver, const Jobs *jobs, const int *machine);
