// Graham's List: each job goes to the least loaded machine.
#include "algos/builtin/list.h"

#include "algos/dispatcher.h"

int list_place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
               Error *error) {
    return board_least_loaded(board);
}

// In real time a job joins, on its release, the queue of the machine that will be idle first.
static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    Dispatcher *dispatcher = workspace;
    dispatcher_restart(dispatcher, feed, outcome);
    while (dispatcher->unreleased.count > 0) {
        size_t job = heap_pop(&dispatcher->unreleased);
        int machine = dispatcher_first_idle(dispatcher);
        Amount start = amount_max(dispatcher->idle_from[machine], feed->release[job]);
        dispatcher_start(dispatcher, job, machine, start);
    }
    return true;
}

bool list_bound(const Algorithm *algorithm, mpq_t bound) {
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

static const char *advice(const Algorithm *algorithm) {
    const Problem *problem = &algorithm->problem;
    if (!problem_is_related(problem) || problem->objective != MAKESPAN)
        return NULL;
    return "list takes the machine that is free first, however slow, so its ratio grows with the "
           "speeds. The textbook greedy for related machines is --algo earliest-finish";
}

const AlgorithmType algo_list = {
    .name = "list",
    .alias = "greedy",
    .summary = "the least loaded machine",
    .source = "Graham",
    .guarantee = "2-1/m; cover m; real time 2",
    .traits = ALGO_RELATED | ALGO_REALTIME,
    .open = dispatcher_open,
    .close = dispatcher_close,
    .place = list_place,
    .play = play,
    .proven_bound = list_bound,
    .advice = advice,
};
