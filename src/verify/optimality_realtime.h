// check_optimality for jobs with release times.
#pragma once

#include "verify/optimality.h"

Optimality check_realtime_optimality(const Problem *problem, const Input *input, const mpq_t value,
                                     const CheckLimits *limits);
