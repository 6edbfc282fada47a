// Fill of Azar and Epstein: knowing the optimum, it covers the machines one at a time.
#include "algos/constants.h"
#include "core/memory.h"

typedef struct {
    Factor beta;
} Fill;

static bool prepare(Algorithm *algorithm, Error *error) {
    int m = algorithm->problem.machines;
    if (!spec_get(&algorithm->spec, "beta")) {
        char *best = format_text("%d/%d", m, 2 * m - 1);
        spec_set(&algorithm->spec, "beta", best);
        free(best);
    }
    return algorithm_parameter(algorithm, "beta", "0", "1", &((Fill *)algorithm->rule)->beta,
                               error);
}

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    Factor beta = ((const Fill *)algorithm->rule)->beta;
    Amount optimum = board->setting.known_opt;
    if (!amount_le(board->load[0], AMOUNT_ZERO) || !amount_lt_times(job, beta, optimum))
        return 0;
    // While a machine is empty at most one is active, and it is the shortest of those in use.
    for (int slot = 1; slot < board->machines; slot++)
        if (!amount_le(board->load[slot], AMOUNT_ZERO))
            return amount_lt_times(board->load[slot], beta, optimum) ? slot : 0;
    return 0;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    Factor beta = ((const Fill *)algorithm->rule)->beta;
    unsigned long m = (unsigned long)algorithm->problem.machines;
    if (algorithm->problem.objective != COVER || beta.numerator.bits == 0)
        return false;
    factor_to_mpq(bound, (Factor){beta.denominator, beta.numerator});
    return mpq_cmp_ui(bound, 2 * m - 1, m) >= 0;
}

const AlgorithmType algo_fill = {
    .name = "fill",
    .summary = "fills one machine at a time to beta times the known optimum",
    .source = "Azar and Epstein",
    .guarantee = "1/beta, down to 2-1/m",
    .traits = ALGO_COVER | ALGO_NEEDS_OPT,
    .parameters =
        (const Parameter[]){{"beta", NULL, "the load of a full machine; m/(2m-1) by default"}, {0}},
    .rule_size = sizeof(Fill),
    .prepare = prepare,
    .place = place,
    .proven_bound = proven_bound,
};
