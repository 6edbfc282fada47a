// ALG_alpha against the mean of the machines that are shorter once the job is in place.
#include "algos/builtin/imbalance.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    int shorter = board->machines; // counts machine k too, as does `below`
    Amount below = board->total;
    for (int k = board->machines - 1; k > 0; k--) {
        Amount height = amount_add(board->load[k], job);
        while (shorter > k + 1 && amount_le(height, board->load[shorter - 1]))
            below = amount_sub(below, board->load[--shorter]);
        if (amount_le_times(amount_times(height, shorter - 1), imbalance_alpha(algorithm),
                            amount_sub(below, board->load[k])))
            return k;
    }
    return 0;
}

const AlgorithmType algo_kpt_after = {
    .name = "kpt-after",
    .summary = "kpt, but against the machines that are shorter after the job is placed",
    .source = "Karger, Phillips and Torng",
    .guarantee = "no better than 2-1/m",
    .parameters = (const Parameter[]){IMBALANCE_PARAMETER("1.945"), {0}},
    .rule_size = sizeof(Factor),
    .prepare = imbalance_prepare,
    .place = place,
    .proven_bound = imbalance_bound,
};
