// ALG_alpha of Karger, Phillips and Torng (Definitions 2.2 and 7.1): the tallest machine k with
// h_k + job <= alpha * ((1 - phi) * A_k + phi * mean), where A_k is the mean of the k shorter ones.
#include "algos/builtin/imbalance.h"
#include "algos/builtin/kpt_ceiling.h"
#include "core/memory.h"

typedef struct {
    Factor alpha, phi;
} Kpt;

static bool prepare(Algorithm *algorithm, Error *error) {
    Kpt *kpt = algorithm->rule;
    return imbalance_prepare(algorithm, error) &&
           algorithm_parameter(algorithm, "phi", "0", "1", &kpt->phi, error);
}

// The test with both sides multiplied by k, m and phi's denominator.
static int place_blended(const Kpt *kpt, const Board *board, Amount job) {
    int m = board->machines;
    Amount own_weight = amount_times(amount_sub(kpt->phi.denominator, kpt->phi.numerator), m);
    Amount shared = amount_mul(amount_add(board->total, job), kpt->phi.numerator);
    Amount scale = amount_times(kpt->phi.denominator, m);
    Amount below = board->total;
    for (int k = m - 1; k > 0; k--) {
        below = amount_sub(below, board->load[k]);
        Amount height = amount_mul(amount_add(board->load[k], job), amount_times(scale, k));
        Amount blend = amount_add(amount_mul(below, own_weight), amount_times(shared, k));
        if (amount_le_times(height, kpt->alpha, blend))
            return k;
    }
    return 0;
}

// Whether the job on `slot` stays within alpha times the mean of the k shortest machines.
static inline bool fits(const Kpt *kpt, const Board *board, Amount job, int slot, int k,
                        Amount below) {
    return amount_le_times(amount_times(amount_add(board->load[slot], job), k), kpt->alpha, below);
}

// The same choice as `place`, in leaps. A_k falls with k, so where the job is too tall for the mean
// of a higher slot, it is too tall for that slot's own, and for that of every slot between.
static int place_among_many(const Kpt *kpt, const Board *board, Amount job) {
    enum { LEAST_LEAP = 16 };
    Amount below = board->total;
    for (int k = board->machines; k > 1;) {
        int leap = 0;
        for (int next = LEAST_LEAP; !fits(kpt, board, job, MAX(k - next, 1), k, below); next *= 2) {
            if (k - next <= 1)
                return 0;
            leap = next;
        }
        below = amount_sub(below, board_sum(board, k - leap, k));
        k -= leap;
        for (int steps = leap ? 0 : LEAST_LEAP; steps > 0 && k > 1; steps--) {
            below = amount_sub(below, board->load[--k]);
            if (fits(kpt, board, job, k, k, below))
                return k;
        }
    }
    return 0;
}

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    const Kpt *kpt = algorithm->rule;
    if (kpt->phi.numerator.bits != 0)
        return place_blended(kpt, board, job);
    // A tape must not see a shortcut, since its test would cut the cell in two.
    if (board->machines > FEW_SLOTS && amount_is_small(amount_add(board->total, job)))
        return place_among_many(kpt, board, job);
    // A_k is at most h_k, so a job that is too large for the tallest machine's own height fits
    // nowhere.
    Amount tallest = board->load[board->machines - 1];
    if (board->setting.rough && !amount_le_times(amount_add(tallest, job), kpt->alpha, tallest))
        return 0;
    Amount below = board->total;
    for (int k = board->machines - 1; k > 0; k--) {
        below = amount_sub(below, board->load[k]);
        if (fits(kpt, board, job, k, k, below))
            return k;
    }
    return 0;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    const Kpt *kpt = algorithm->rule;
    factor_to_mpq(bound, kpt->alpha);
    CeilingCase fixed = {.size = algorithm->problem.machines};
    if (algorithm->problem.objective == MAKESPAN && kpt->phi.numerator.bits == 0 &&
        mpq_get_d(bound) >= CEILING_LEAST_COVERED && ceiling_proves(fixed, mpq_get_d(bound)))
        return true;
    return imbalance_bound(algorithm, bound);
}

const AlgorithmType algo_kpt = {
    .name = "kpt",
    .summary = "the tallest machine that stays within alpha times the mean of the shorter ones",
    .source = "Karger, Phillips and Torng",
    .guarantee = "alpha, from the ceiling up",
    .parameters = (const Parameter[]){IMBALANCE_PARAMETER("1.945"),
                                      {"phi", "0", "the weight of the mean of all machines"},
                                      {0}},
    .rule_size = sizeof(Kpt),
    .prepare = prepare,
    .place = place,
    .proven_bound = proven_bound,
};
