// Three relatives of ALG_alpha from section 2 of Karger, Phillips and Torng. Each uses the shortest
// machine unless a taller one passes its test.
#include "algos/builtin/factors.h"

static bool prepare(Algorithm *algorithm, Error *error) {
    return rule_parameter(algorithm, "alpha", "1", NULL, algorithm->rule, error);
}

static Factor alpha_of(const Algorithm *algorithm) {
    return *(const Factor *)algorithm->rule;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    return rule_guarded_bound(algorithm, alpha_of(algorithm), bound);
}

// The mean is over the machines that are shorter once the job is in place.
static int place_after(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                       Error *error) {
    int shorter = board->machines; // counts machine k too, as does `below`
    Amount below = board->total;
    for (int k = board->machines - 1; k > 0; k--) {
        Amount height = amount_add(board->load[k], job);
        while (shorter > k + 1 && amount_le(height, board->load[shorter - 1]))
            below = amount_sub(below, board->load[--shorter]);
        if (amount_le_times(amount_times(height, shorter - 1), alpha_of(algorithm),
                            amount_sub(below, board->load[k])))
            return k;
    }
    return 0;
}

static int place_mean(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                      Error *error) {
    Amount total = amount_add(board->total, job);
    int k = board->machines - 1;
    while (k > 0 && !amount_le_times(amount_times(amount_add(board->load[k], job), board->machines),
                                     alpha_of(algorithm), total))
        k--;
    return k;
}

static int place_bfkv(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                      Error *error) {
    int k = (445 * board->machines + 500) / 1000;
    Amount below = AMOUNT_ZERO;
    for (int slot = 0; slot < k; slot++)
        below = amount_add(below, board->load[slot]);
    Amount height = amount_add(board->load[k], job);
    return amount_le_times(amount_times(height, k), alpha_of(algorithm), below) ? k : 0;
}

static bool bfkv_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, alpha_of(algorithm));
    if (algorithm->problem.objective == MAKESPAN && mpq_cmp_ui(bound, 139, 70) == 0)
        return true;
    return proven_bound(algorithm, bound);
}

static const Parameter IMBALANCE[] = {{"alpha", "1.945", "the imbalance that it keeps"}, {0}};

const AlgorithmType algo_kpt_after = {
    .name = "kpt-after",
    .summary = "kpt, but against the machines that are shorter after the job is placed",
    .source = "Karger, Phillips and Torng",
    .guarantee = "no better than 2-1/m",
    .parameters = IMBALANCE,
    .rule_size = sizeof(Factor),
    .prepare = prepare,
    .place = place_after,
    .proven_bound = proven_bound,
};

const AlgorithmType algo_kpt_mean = {
    .name = "kpt-mean",
    .summary = "kpt, but against the mean of all machines",
    .source = "Karger, Phillips and Torng",
    .guarantee = "no better than 2-1/m",
    .parameters = IMBALANCE,
    .rule_size = sizeof(Factor),
    .prepare = prepare,
    .place = place_mean,
    .proven_bound = proven_bound,
};

const AlgorithmType algo_bfkv = {
    .name = "bfkv",
    .summary = "kpt, held to the shortest machine and the one of rank 0.445m",
    .source = "Bartal, Fiat, Karloff and Vohra",
    .guarantee = "2-1/70, which beats list from m = 71",
    .parameters = (const Parameter[]){{"alpha", "139/70", "the imbalance that it keeps"}, {0}},
    .rule_size = sizeof(Factor),
    .prepare = prepare,
    .place = place_bfkv,
    .proven_bound = bfkv_bound,
};
