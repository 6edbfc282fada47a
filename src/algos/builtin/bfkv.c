// The algorithm of Bartal, Fiat, Karloff and Vohra, as Karger, Phillips and Torng describe it.
#include "algos/builtin/imbalance.h"

enum { RANK_THOUSANDTHS = 445 };

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    int k = (RANK_THOUSANDTHS * board->machines + 500) / 1000;
    Amount below = board_sum(board, 0, k);
    Amount height = amount_add(board->load[k], job);
    return amount_le_times(amount_times(height, k), imbalance_alpha(algorithm), below) ? k : 0;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, imbalance_alpha(algorithm));
    if (algorithm->problem.objective == MAKESPAN && mpq_cmp_ui(bound, 139, 70) == 0)
        return true;
    return imbalance_bound(algorithm, bound);
}

const AlgorithmType algo_bfkv = {
    .name = "bfkv",
    .summary = "kpt, held to the shortest machine and the one of rank 0.445m",
    .source = "Bartal, Fiat, Karloff and Vohra",
    .guarantee = "2-1/70, which beats list from m = 71",
    .parameters = (const Parameter[]){IMBALANCE_PARAMETER("139/70"), {0}},
    .rule_size = sizeof(Factor),
    .prepare = imbalance_prepare,
    .place = place,
    .proven_bound = proven_bound,
};
