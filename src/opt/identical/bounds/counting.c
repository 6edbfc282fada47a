#include "opt/identical/bounds/counting.h"

// Among the largest k m + r jobs, the r machines that have the most hold at least r (k + 1), and
// those are at best the smallest.
static int64_t lift_makespan(const Jobs *jobs, int64_t bound) {
    int crowded = 0;
    int each = 2;
    for (int end = jobs->machines + 1; end <= jobs->count; end++) {
        if (++crowded > jobs->machines) {
            crowded = 1;
            each++;
        }
        int64_t sum = jobs_between(jobs, end - crowded * each, end);
        if (sum > (__int128)bound * crowded)
            bound = (sum + crowded - 1) / crowded;
    }
    return bound;
}

// Among the largest k m + r jobs, the m - r machines that have the fewest hold at most k (m - r).
// Those are at best the largest, and all the smaller jobs may join them.
static int64_t lift_cover(const Jobs *jobs, int64_t bound) {
    int sparse = jobs->machines;
    int each = 0;
    for (int end = 0; end <= jobs->count; end++) {
        int64_t sum = jobs_between(jobs, 0, sparse * each) + jobs_between(jobs, end, jobs->count);
        if (sum < (__int128)bound * sparse)
            bound = sum / sparse;
        if (--sparse == 0) {
            sparse = jobs->machines;
            each++;
        }
    }
    return bound;
}

int64_t bound_by_counting(const Solver *solver, const Jobs *jobs) {
    bool lifts = uses(solver, RULE_LIFTING);
    if (jobs->cover) {
        int64_t mean = jobs_total(jobs) / jobs->machines;
        return -(lifts ? lift_cover(jobs, mean) : mean);
    }
    int64_t bound = MAX(jobs->size[0], (jobs_total(jobs) + jobs->machines - 1) / jobs->machines);
    return lifts ? lift_makespan(jobs, bound) : bound;
}
