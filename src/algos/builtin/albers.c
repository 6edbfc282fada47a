// M2 of Albers: the shortest machine while the lower half stays light enough; else the shortest of
// the upper half, unless that would set too high a makespan.
#include "algos/constants.h"

enum { C_THOUSANDTHS = 1923, HALF_J_THOUSANDTHS = 145 };

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    int64_t m = board->machines;
    int k = board->machines / 2;
    if (k == 0)
        return 0;
    // The k smallest loads, were the job on the shortest machine.
    Amount light = amount_min(amount_add(board->load[0], job), board->load[k]);
    light = amount_add(light, board_sum(board, 1, k));
    Amount total = amount_add(board->total, job);
    int64_t gain = C_THOUSANDTHS - 1000;
    Factor balance = factor_of(gain * k - HALF_J_THOUSANDTHS * m, gain * (m - k));
    if (amount_le_times(light, balance, amount_sub(total, light)))
        return 0;
    Amount height = amount_add(board->load[k], job);
    bool too_high = !amount_le_times(height, factor_of(C_THOUSANDTHS, 1000 * m), total) &&
                    amount_lt(board->load[m - 1], height);
    return too_high ? 0 : k;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, C_THOUSANDTHS, 1000);
    return algorithm->problem.objective == MAKESPAN;
}

const AlgorithmType algo_albers = {
    .name = "albers",
    .summary = "keeps the lower half of the machines light, using the shortest of either half",
    .source = "Albers",
    .guarantee = "1.923",
    .traits = ALGO_RECALLED,
    .place = place,
    .proven_bound = proven_bound,
};
