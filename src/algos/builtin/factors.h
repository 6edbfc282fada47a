// Small things that many algorithms share.
#pragma once

#include "algos/algorithm.h"

static inline Factor factor_of(int64_t numerator, int64_t denominator) {
    return (Factor){amount_of(numerator), amount_of(denominator)};
}

static inline Amount factor_value(Factor factor) {
    return amount_div(factor.numerator, factor.denominator);
}

void factor_to_mpq(mpq_t number, Factor factor);

// algorithm_parameter, algorithm_constant and algorithm_factor, for rules that work in amounts.
bool rule_parameter(Algorithm *algorithm, const char *key, const char *least, const char *most,
                    Factor *factor, Error *error);
Amount rule_constant(Algorithm *algorithm, Amount value);
Factor rule_factor(Algorithm *algorithm, Amount value);

// For a rule that uses the shortest machine unless another stays within alpha times a lower bound
// on the optimum: its makespan ratio is at most the larger of alpha and List's 2-1/m.
bool rule_guarded_bound(const Algorithm *algorithm, Factor alpha, mpq_t bound);

// On identical machines every speed is 1.
static inline Amount board_speed(const Board *board, int slot) {
    return board->setting.speed ? board->setting.speed[slot] : AMOUNT_ONE;
}

// Whether the slot is faster than `other`, or there is no other (-1).
static inline bool board_is_faster(const Board *board, int slot, int other) {
    return other < 0 || amount_lt(board_speed(board, other), board_speed(board, slot));
}

// A built-in, deterministic algorithm inside another one, on `problem`; null on failure. Scripts
// and programs are refused, so that no file can hide a command in a parameter.
Algorithm *rule_member(const Algorithm *outer, const char *text, const Problem *problem,
                       Error *error);

// A copy of a parameter's text without the brackets around it. The caller frees it.
char *rule_unbracket(const char *text);
