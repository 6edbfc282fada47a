// Biased-Greedy of Azar and Epstein, section 4, for covering related machines.
#include "algos/algorithm.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    const Amount *load = board->load;
    const Amount *speed = board->setting.speed;
    int best = 0;
    for (int slot = 1; speed && slot < board->machines; slot++) {
        bool wins = board_is_faster(board, slot, best)
                        ? amount_scaled_le(load[slot], speed[best], load[best], speed[slot])
                        : !amount_scaled_le(load[best], speed[slot], load[slot], speed[best]);
        if (wins)
            best = slot;
    }
    return best;
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, algorithm->problem.machines, 1);
    return algorithm->problem.objective == COVER;
}

const AlgorithmType algo_biased_greedy = {
    .name = "biased-greedy",
    .summary = "the least loaded machine; of several, the fastest",
    .source = "Azar and Epstein",
    .guarantee = "m",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_ORDER,
    .place = place,
    .proven_bound = proven_bound,
};
