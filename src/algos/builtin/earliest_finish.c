// The textbook greedy for related machines: each job goes where it would finish first.
#include "algos/builtin/list.h"

int earliest_finish_place(const Algorithm *algorithm, void *workspace, const Board *board,
                          Amount job, Error *error) {
    const Amount *speed = board->setting.speed;
    int best = 0;
    for (int i = 1; speed && i < board->machines; i++)
        if (!amount_scaled_le(amount_add(board->load[best], job), speed[i],
                              amount_add(board->load[i], job), speed[best]))
            best = i;
    return best;
}

// On speeds 1 and s >= 1: min((2s+1)/(s+1), (s+1)/s), which is below the golden ratio.
static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    const Problem *problem = &algorithm->problem;
    if (problem->speeds.count != 2 || problem->objective != MAKESPAN)
        return list_bound(algorithm, bound);
    size_t mark = amount_mark();
    Amount slow = amount_borrow(numbers_extreme(&problem->speeds, -1));
    Amount fast = amount_borrow(numbers_extreme(&problem->speeds, 1));
    Amount excess = amount_min(amount_div(fast, amount_add(slow, fast)), amount_div(slow, fast));
    amount_to_mpq(bound, amount_add(AMOUNT_ONE, excess));
    amount_release(mark);
    return true;
}

const AlgorithmType algo_earliest_finish = {
    .name = "earliest-finish",
    .summary = "the machine on which the job would finish first; the textbook greedy with speeds",
    .source = "Cho and Sahni",
    .guarantee = "2-1/m; on speeds 1 and s, min((2s+1)/(s+1), (s+1)/s)",
    .traits = ALGO_RELATED | ALGO_RECALLED,
    .place = earliest_finish_place,
    .proven_bound = proven_bound,
};
