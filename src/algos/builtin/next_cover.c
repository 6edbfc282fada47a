// Next-Cover of Azar and Epstein, section 4, for covering related machines. Where the paper says
// "an arbitrary machine" it takes the least loaded.
#include "algos/algorithm.h"

// Of equally fast machines it takes the fullest, and so covers one at a time, as the proof assumes.
static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    Factor half = {board->setting.known_opt, amount_of(2)};
    int fastest = -1;
    for (int i = 0; i < board->machines; i++) {
        int slot = board->setting.speed ? i : board->machines - 1 - i;
        if (board_is_faster(board, slot, fastest) &&
            amount_le_times(board->load[slot], half, board_speed(board, slot)))
            fastest = slot;
    }
    return fastest >= 0 ? fastest : board_least_loaded(board);
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, 2, 1);
    return algorithm->problem.objective == COVER;
}

const AlgorithmType algo_next_cover = {
    .name = "next-cover",
    .summary = "the fastest machine that is not past half the optimum",
    .source = "Azar and Epstein",
    .guarantee = "2",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_OPT | ALGO_NEEDS_ORDER,
    .place = place,
    .proven_bound = proven_bound,
};
