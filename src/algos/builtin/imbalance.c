#include "algos/builtin/imbalance.h"

bool imbalance_prepare(Algorithm *algorithm, Error *error) {
    return algorithm_parameter(algorithm, "alpha", "1", NULL, algorithm->rule, error);
}

bool imbalance_bound(const Algorithm *algorithm, mpq_t bound) {
    int64_t m = algorithm->problem.machines;
    factor_to_mpq(bound, imbalance_alpha(algorithm));
    if (mpq_cmp_si(bound, 2 * m - 1, (unsigned long)m) < 0)
        rational_set(bound, 2 * m - 1, m);
    return algorithm->problem.objective == MAKESPAN;
}
