// Slow-Fast of Azar and Epstein, section 4, for covering related machines. Where the paper says
// "an arbitrary machine" it takes the least loaded.
#include "algos/algorithm.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    Factor level = {board->setting.known_opt, amount_of(board->machines)};
    int lifted = -1;
    int slowest = -1;
    for (int slot = 0; slot < board->machines; slot++) {
        Amount speed = board_speed(board, slot);
        if (!amount_lt_times(board->load[slot], level, speed))
            continue;
        if (slowest < 0 || board_is_faster(board, slowest, slot))
            slowest = slot;
        if (board_is_faster(board, slot, lifted) &&
            !amount_lt_times(amount_add(board->load[slot], job), level, speed))
            lifted = slot;
    }
    if (lifted >= 0)
        return lifted;
    return slowest >= 0 ? slowest : board_least_loaded(board);
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, algorithm->problem.machines, 1);
    return algorithm->problem.objective == COVER;
}

const AlgorithmType algo_slow_fast = {
    .name = "slow-fast",
    .summary = "the fastest machine that the job lifts to 1/m of the optimum; else the slowest",
    .source = "Azar and Epstein",
    .guarantee = "m",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_OPT,
    .place = place,
    .proven_bound = proven_bound,
};
