// The numbers in an algorithm's rule: its parameters, and what `prepare` works out from them.
#pragma once

#include "algos/algorithm.h"

// A numeric parameter, which must lie in least..most (either may be null), and which is written
// back to the spec in lowest terms.
bool algorithm_parameter(Algorithm *algorithm, const char *key, const char *least, const char *most,
                         Factor *factor, Error *error);

// Copies that live as long as the algorithm.
Amount algorithm_constant(Algorithm *algorithm, Amount value);
Factor algorithm_factor(Algorithm *algorithm, Amount value);
void constants_free(struct Constant *constants);

static inline Factor factor_of(int64_t numerator, int64_t denominator) {
    return (Factor){amount_of(numerator), amount_of(denominator)};
}

static inline Amount factor_value(Factor factor) {
    return amount_div(factor.numerator, factor.denominator);
}

void factor_to_mpq(mpq_t number, Factor factor);
