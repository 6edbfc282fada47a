// Graham's List: each job goes to the least loaded machine.
#include "algos/algorithm.h"

static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    return board_least_loaded(board);
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    const Problem *problem = &algorithm->problem;
    int64_t m = problem->machines;
    if (problem->realtime)
        rational_set(bound, 2, 1);
    else if (problem->objective == MAKESPAN && problem->decreasing)
        rational_set(bound, 4 * m - 1, 3 * m);
    else if (problem->objective == MAKESPAN)
        rational_set(bound, 2 * m - 1, m);
    else if (problem->decreasing)
        rational_set(bound, 4 * m - 2, 3 * m - 1);
    else
        rational_set(bound, m, 1);
    return !problem_is_related(problem);
}

const AlgorithmType algo_list = {
    .name = "list",
    .alias = "greedy",
    .summary = "the least loaded machine",
    .source = "Graham",
    .guarantee = "2-1/m; cover m; real time 2",
    .traits = ALGO_RELATED,
    .place = place,
    .proven_bound = proven_bound,
};
