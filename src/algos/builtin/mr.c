// MR of Fleischer and Wahl: the i-th tallest machine while the schedule is flat and the job is not
// dangerous; else the shortest.
#include "algos/constants.h"

typedef struct {
    int i, k;
    Factor c;
    Factor danger;    // c / m
    Factor steepness; // 2(c-1)/(2c-3), over the number of light machines
} Mr;

// i = ceil((5c - 2c^2 - 1) / c * m) - 1, which is m(5 - 2c - 1/c) rounded up, less one.
static int heavy_machines(Amount c, int m) {
    Amount share =
        amount_sub(amount_sub(amount_of(5), amount_times(c, 2)), amount_div(AMOUNT_ONE, c));
    mpq_t count;
    mpq_init(count);
    amount_to_mpq(count, amount_times(share, m));
    mpz_cdiv_q(mpq_numref(count), mpq_numref(count), mpq_denref(count));
    int i = (int)mpz_get_si(mpq_numref(count)) - 1;
    mpq_clear(count);
    return i;
}

static bool derive(Algorithm *algorithm, Error *error) {
    Mr *mr = algorithm->rule;
    int m = algorithm->problem.machines;
    Amount c = factor_value(mr->c);
    mr->i = heavy_machines(c, m);
    mr->k = 2 * mr->i - m;
    if (mr->k < 1)
        return FAIL(error,
                    "mr is not defined for %d machines: its index k = 2i - m is %d, below 1. "
                    "With the default c it needs m = 5 or m >= 7",
                    m, mr->k);
    if (mr->i >= m)
        return FAIL(error, "mr is not defined for this c: no machine is light. Raise c");
    mr->danger = algorithm_factor(algorithm, amount_div(c, amount_of(m)));
    Amount twice = amount_times(c, 2);
    Amount divisor = amount_times(amount_sub(twice, amount_of(3)), m - mr->i);
    mr->steepness =
        algorithm_factor(algorithm, amount_div(amount_sub(twice, amount_of(2)), divisor));
    return true;
}

static bool prepare(Algorithm *algorithm, Error *error) {
    size_t mark = amount_mark();
    Mr *mr = algorithm->rule;
    bool valid =
        algorithm_parameter(algorithm, "c", "1.6", "2", &mr->c, error) && derive(algorithm, error);
    amount_release(mark);
    return valid;
}

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    const Mr *mr = algorithm->rule;
    int m = board->machines;
    Amount height = amount_add(board->load[m - mr->i], job);
    if (!amount_le_times(height, mr->danger, amount_add(board->total, job)))
        return 0;
    Amount light = board_sum(board, 0, m - mr->i);
    return amount_lt_times(board->load[m - mr->k], mr->steepness, light) ? m - mr->i : 0;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, ((const Mr *)algorithm->rule)->c);
    return algorithm->problem.objective == MAKESPAN && mpq_cmp_ui(bound, 19201, 10000) >= 0;
}

const AlgorithmType algo_mr = {
    .name = "mr",
    .summary = "a middle machine while the schedule is flat and that is safe; else the shortest",
    .source = "Fleischer and Wahl",
    .guarantee = "c, from 1.9201 up",
    .parameters = (const Parameter[]){{"c", "1.9201", "the ratio that it aims at"}, {0}},
    .rule_size = sizeof(Mr),
    .prepare = prepare,
    .place = place,
    .proven_bound = proven_bound,
};
