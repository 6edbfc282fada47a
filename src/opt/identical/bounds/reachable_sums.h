// The sums that subsets of jobs can reach, as a bitset.
#pragma once

#include "opt/common/jobs.h"

static inline size_t sums_words(int64_t most) {
    return (size_t)(most / 64 + 1);
}

// Bitsets may take an eighth of the memory.
static inline size_t sums_most_words(const Solver *solver) {
    return solver->memory / 8 / sizeof(uint64_t);
}

// The work that adding so many jobs to a bitset takes.
static inline uint64_t sums_price(size_t words, int jobs) {
    return (uint64_t)MIN((__int128)(words / 32 + 1) * jobs / 4, INT64_MAX);
}

// Writes the sums of `from`, with and without `size`, to another bitset.
void sums_add(const Solver *solver, uint64_t *to, const uint64_t *from, size_t words, int64_t size);

// The least sum from `low` to `high`, or high + 1 if there is none.
static inline int64_t sums_first(const uint64_t *sums, int64_t low, int64_t high) {
    int64_t word = low / 64;
    uint64_t bits = sums[word] & UINT64_MAX << low % 64;
    while (!bits && word < high / 64)
        bits = sums[++word];
    return bits ? MIN(word * 64 + __builtin_ctzll(bits), high + 1) : high + 1;
}

// The least cost from `low` on that is some subset's sum, or `high` if there is none before that.
// It is a bound only if every cost below `low` is refuted: a limit need not be a sum to be met.
// Returns `low` if finding out would take more work or memory than is left.
int64_t sums_round_bound(Solver *solver, const Jobs *jobs, int64_t low, int64_t high);

// Passes the costs from `low` on that too few machines can reach, as nearly all jobs have one size.
int64_t sums_lift_by_remainders(Solver *solver, const Jobs *jobs, int64_t low, int64_t high);
