// LPT: an idle machine starts the largest waiting job. On a sorted list, a job goes where it would
// finish first.
#include "algos/builtin/list.h"
#include "algos/dispatcher.h"

static bool prepare(Algorithm *algorithm, Error *error) {
    if (!algorithm->problem.decreasing)
        algorithm->traits |= ALGO_NEEDS_REALTIME;
    if (!algorithm->problem.decreasing && algorithm->problem.objective == COVER)
        return FAIL(error, "lpt covers machines only when the jobs are sorted; add --order "
                           "decreasing");
    return true;
}

static bool play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    dispatcher_restart(workspace, feed, outcome);
    dispatcher_largest_first(workspace, NULL);
    return true;
}

// To cover, it is the machine that is furthest behind that needs the job.
static int place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error) {
    return (algorithm->problem.objective == COVER ? list_place : earliest_finish_place)(
        algorithm, workspace, board, job, error);
}

static bool proven_bound(const Algorithm *algorithm, mpq_t bound) {
    rational_set(bound, 3, 2);
    return !problem_is_related(&algorithm->problem) &&
           (algorithm->problem.realtime || list_bound(algorithm, bound));
}

const AlgorithmType algo_lpt = {
    .name = "lpt",
    .summary = "the largest waiting job; in real time unless --order decreasing is given",
    .source = "Graham; scheduling notes 2.2",
    .guarantee = "real time 3/2; sorted 4/3-1/(3m), cover (4m-2)/(3m-1)",
    .traits = ALGO_REALTIME | ALGO_RELATED,
    .prepare = prepare,
    .open = dispatcher_open,
    .close = dispatcher_close,
    .place = place,
    .play = play,
    .proven_bound = proven_bound,
};
