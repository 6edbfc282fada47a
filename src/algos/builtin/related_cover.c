// The three rules of Azar and Epstein, section 4, for covering related machines. Where the paper
// says "an arbitrary machine" they take the least loaded.
#include "algos/builtin/factors.h"

static int place_slow_fast(const Algorithm *algorithm, void *workspace, const Board *board,
                           Amount job, Error *error) {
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

static int place_biased_greedy(const Algorithm *algorithm, void *workspace, const Board *board,
                               Amount job, Error *error) {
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

// Of equally fast machines it takes the fullest, and so covers one at a time, as the proof assumes.
static int place_next_cover(const Algorithm *algorithm, void *workspace, const Board *board,
                            Amount job, Error *error) {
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

static bool bound_of_m(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, algorithm->problem.machines, 1);
    return algorithm->problem.objective == COVER;
}

static bool bound_of_two(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, 2, 1);
    return algorithm->problem.objective == COVER;
}

const AlgorithmType algo_slow_fast = {
    .name = "slow-fast",
    .summary = "the fastest machine that the job lifts to 1/m of the optimum; else the slowest",
    .source = "Azar and Epstein",
    .guarantee = "m",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_OPT,
    .place = place_slow_fast,
    .proven_bound = bound_of_m,
};

const AlgorithmType algo_biased_greedy = {
    .name = "biased-greedy",
    .summary = "the least loaded machine; of several, the fastest",
    .source = "Azar and Epstein",
    .guarantee = "m",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_ORDER,
    .place = place_biased_greedy,
    .proven_bound = bound_of_m,
};

const AlgorithmType algo_next_cover = {
    .name = "next-cover",
    .summary = "the fastest machine that is not past half the optimum",
    .source = "Azar and Epstein",
    .guarantee = "2",
    .traits = ALGO_COVER | ALGO_RELATED | ALGO_NEEDS_OPT | ALGO_NEEDS_ORDER,
    .place = place_next_cover,
    .proven_bound = bound_of_two,
};
