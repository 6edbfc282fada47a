// What ALG_alpha shares with its relatives from section 2 of Karger, Phillips and Torng. Each uses
// the shortest machine unless a taller one stays within alpha times a lower bound on the optimum.
#pragma once

#include "algos/constants.h"

// These take a rule that is, or starts with, the factor alpha.
bool imbalance_prepare(Algorithm *algorithm, Error *error);

static inline Factor imbalance_alpha(const Algorithm *algorithm) {
    return *(const Factor *)algorithm->rule;
}

// The makespan ratio is at most the larger of alpha and List's 2-1/m.
bool imbalance_bound(const Algorithm *algorithm, mpq_t bound);

#define IMBALANCE_PARAMETER(fallback)                                                              \
    { "alpha", fallback, "the imbalance that it keeps" }
