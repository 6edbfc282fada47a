// Is any schedule better than a given value? A small exact search that shares nothing with src/opt.
#pragma once

#include "core/schedule.h"

typedef enum {
    NONE_BETTER,
    BETTER_EXISTS,
    BETTER_UNKNOWN,      // the limits ended the search
    TOO_LARGE_TO_SEARCH, // the bounds decide nothing, and no time would help
} Optimality;

typedef struct {
    uint64_t steps;  // 0 for no limit
    double deadline; // see core/budget.h
} CheckLimits;

// The steps where no deadline is given. A claim gets more patience the more rests on it.
enum { REMARK_STEPS = 10000000, OPTIMUM_STEPS = 50000000, PROMISE_STEPS = 1000000000 };

enum { MOST_JOBS_SEARCHED = 5000 }; // beyond them only the bounds are tried

// Some schedule of the input is no better than `value`, which is not negative.
Optimality check_optimality(const Problem *problem, const Input *input, const mpq_t value,
                            const CheckLimits *limits);
