// The 5/3 rule of Azar and Regev for bin stretching. Of the machines that qualify it takes the
// fullest.
#include "algos/constants.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    Amount optimum = board->setting.known_opt;
    Factor low = factor_of(2, 3);
    for (int slot = board->machines - 1; slot >= 0; slot--)
        if (amount_le_times(amount_add(board->load[slot], job), low, optimum))
            return slot;
    for (int slot = board->machines - 1; slot > 0; slot--)
        if (amount_le_times(amount_add(board->load[slot], job), factor_of(5, 3), optimum))
            return amount_le_times(board->load[slot], low, optimum) ? 0 : slot;
    return 0;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, 5, 3);
    return algorithm->problem.objective == MAKESPAN;
}

const AlgorithmType algo_azar_regev = {
    .name = "azar-regev",
    .summary = "a machine that stays within 2/3 of the optimum; else one past that, up to 5/3",
    .source = "Azar and Regev",
    .guarantee = "5/3",
    .traits = ALGO_NEEDS_OPT | ALGO_RECALLED,
    .place = place,
    .proven_bound = proven_bound,
};
