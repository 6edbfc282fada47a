// Sleepy of Noga and Seiden: LPT on two machines, but a starting job locks the other machine.
#include "algos/constants.h"
#include "algos/dispatcher.h"

static bool prepare(Algorithm *algorithm, Error *error) {
    if (algorithm->problem.machines != 2)
        return FAIL(error, "sleepy is defined for two machines only; use -m 2");
    return algorithm_parameter(algorithm, "lock", "0", "1", algorithm->rule, error);
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    dispatcher_restart(workspace, feed, outcome);
    dispatcher_largest_first(workspace, algorithm->rule);
    return true;
}

// The theorem is for (3 - sqrt 5)/2 = 0.38196601..., so only its roundings up count.
static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    factor_to_mpq(bound, *(const Factor *)algorithm->rule);
    bool golden = mpq_cmp_ui(bound, 38196602, 100000000) >= 0 && mpq_cmp_ui(bound, 382, 1000) <= 0;
    rational_set(bound, 1382, 1000);
    return golden;
}

const AlgorithmType algo_sleepy = {
    .name = "sleepy",
    .summary = "lpt on two machines, but a starting job locks the other machine for a while",
    .source = "Noga and Seiden",
    .guarantee = "1.382",
    .traits = ALGO_NEEDS_REALTIME | ALGO_RECALLED,
    .parameters =
        (const Parameter[]){{"lock", "0.382", "the lock's length, as a share of the job"}, {0}},
    .rule_size = sizeof(Factor),
    .prepare = prepare,
    .open = dispatcher_open,
    .close = dispatcher_close,
    .play = play,
    .proven_bound = proven_bound,
};
