// Fixed pieces of work to time. Each counts the same work on every run.
#pragma once

#include "adversary/search/search.h"

typedef struct {
    uint64_t count; // scores or nodes
    double seconds;
    uint64_t work; // by the model of effort
    bool reached_target;
    size_t allocations;
} Measure;

// The inner loop of annealing, on one thread, on inputs of about `jobs` jobs.
bool bench_scores(const Algorithm *algorithm, int jobs, uint64_t scores, Measure *measure,
                  Error *error);

// A whole search from scratch, without the last shrinking. 0 is no limit.
bool bench_search(const Algorithm *algorithm, const SearchSettings *settings, uint64_t evals,
                  double seconds, Measure *measure, Error *error);
