// ALG_alpha against the mean of all machines.
#include "algos/builtin/imbalance.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    Amount total = amount_add(board->total, job);
    int k = board->machines - 1;
    while (k > 0 && !amount_le_times(amount_times(amount_add(board->load[k], job), board->machines),
                                     imbalance_alpha(algorithm), total))
        k--;
    return k;
}

const AlgorithmType algo_kpt_mean = {
    .name = "kpt-mean",
    .summary = "kpt, but against the mean of all machines",
    .source = "Karger, Phillips and Torng",
    .guarantee = "no better than 2-1/m",
    .parameters = (const Parameter[]){IMBALANCE_PARAMETER("1.945"), {0}},
    .rule_size = sizeof(Factor),
    .prepare = imbalance_prepare,
    .place = place,
    .proven_bound = imbalance_bound,
};
