// Is any schedule better than a given value? A small exact search that shares nothing with src/opt.
#pragma once

#include "core/schedule.h"

typedef enum { NONE_BETTER, BETTER_EXISTS, BETTER_UNKNOWN } Optimality;

typedef struct {
    uint64_t steps;  // 0 for no limit
    double deadline; // see core/budget.h
} CheckLimits;

enum { MOST_JOBS_SEARCHED = 5000 }; // beyond them only the bounds are tried

// `value` is that of some schedule of the input.
Optimality check_optimality(const Problem *problem, const Input *input, const mpq_t value,
                            const CheckLimits *limits);
