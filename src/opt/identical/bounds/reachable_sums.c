#include "opt/identical/bounds/reachable_sums.h"

#include "opt/identical/vectors.h"

KERNEL void shift_in(uint64_t *restrict to, const uint64_t *restrict from, size_t words,
                     int64_t size) {
    size_t skip = MIN((size_t)size / 64, words);
    int bits = (int)(size % 64);
    memcpy(to, from, skip * sizeof *to);
    if (skip == words)
        return;
    to[skip] = from[skip] | from[0] << bits;
    for (size_t i = skip + 1; i < words; i++)
        to[i] = from[i] | from[i - skip] << bits | from[i - skip - 1] >> 1 >> (63 - bits);
}

WITH_VECTORS static void shift_in_wide(uint64_t *restrict to, const uint64_t *restrict from,
                                       size_t words, int64_t size) {
    shift_in(to, from, words, size);
}

void sums_add(const Solver *solver, uint64_t *to, const uint64_t *from, size_t words,
              int64_t size) {
    if (HAS_VECTORS(solver))
        shift_in_wide(to, from, words, size);
    else
        shift_in(to, from, words, size);
}

// A machine holds a multiple of `step`, and beyond it no more than what its jobs have over such
// multiples; for cover, what they lack. So few odd jobs cannot fill many machines to an odd limit.
static bool remainders_suffice(const Jobs *jobs, int64_t step, int64_t limit) {
    int64_t odd = (as_cost(jobs->cover, limit) % step + step) % step;
    __int128 unfilled = (__int128)odd * jobs->machines;
    for (int job = 0; job < jobs->count && unfilled > 0; job++)
        unfilled -= MIN(odd, (as_cost(jobs->cover, jobs->size[job]) % step + step) % step);
    return unfilled <= jobs_slack(jobs, limit);
}

static int64_t commonest_size(const Jobs *jobs) {
    int commonest = 0, most = 0;
    for (int job = 0, end; job < jobs->count; job = end) {
        end = jobs_first_within(jobs, job, jobs->size[job] - 1);
        commonest = end - job >= most ? job : commonest;
        most = MAX(most, end - job);
    }
    return jobs->size[commonest];
}

int64_t sums_lift_by_remainders(Solver *solver, const Jobs *jobs, int64_t low, int64_t high) {
    int64_t step = commonest_size(jobs);
    while (low < high && spend(solver, 1 + (uint64_t)jobs->count / 4) &&
           !remainders_suffice(jobs, step, as_cost(jobs->cover, low)))
        low++;
    return low;
}

int64_t sums_round_bound(Solver *solver, const Jobs *jobs, int64_t low, int64_t high) {
    size_t words = sums_words(jobs->cover ? -low : high);
    uint64_t price = sums_price(words, jobs->count);
    if (price > work_left(solver) || words > sums_most_words(solver))
        return low;
    ScratchMark mark = solver->top;
    uint64_t *sums = SCRATCH_ZEROS(solver, uint64_t, words);
    uint64_t *spare = SCRATCH(solver, uint64_t, words);
    sums[0] = 1;
    int job = 0;
    for (; job < jobs->count && spend(solver, job % 4 ? 0 : sums_price(words, 4)); job++) {
        uint64_t *old = sums;
        sums_add(solver, spare, old, words, jobs->size[job]);
        sums = spare;
        spare = old;
    }
    while (job == jobs->count && low < high && !(sums[labs(low) / 64] >> labs(low) % 64 & 1))
        low++;
    solver->top = mark;
    return low;
}
