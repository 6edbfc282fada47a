#include "verify/schedule.h"

#include "core/memory.h"

typedef struct {
    const Problem *problem;
    const Input *input;
    const Schedule *schedule;
} Execution;

static Numbers zeros(int count) {
    Numbers numbers = {0};
    while (numbers.count < (size_t)count)
        numbers_push(&numbers);
    return numbers;
}

static int compare_speeds(const Problem *problem, int a, int b) {
    return problem->speeds.count > 0 ? mpq_cmp(problem->speeds.at[a], problem->speeds.at[b]) : 0;
}

// By start time, then size, then the speed of the machine.
static int compare_runs(const Execution *first, size_t a, const Execution *second, size_t b) {
    int order = mpq_cmp(first->schedule->start.at[a], second->schedule->start.at[b]);
    if (!order)
        order = mpq_cmp(first->input->size.at[a], second->input->size.at[b]);
    if (!order)
        order = compare_speeds(first->problem, first->schedule->machine[a],
                               second->schedule->machine[b]);
    return order;
}

static int by_run(const void *a, const void *b, void *execution) {
    return compare_runs(execution, *(const size_t *)a, execution, *(const size_t *)b);
}

// The jobs in the order in which they start. The caller frees it.
static size_t *running_order(Execution *execution) {
    size_t count = execution->input->size.count;
    size_t *order = NEW(size_t, count);
    for (size_t job = 0; job < count; job++)
        order[job] = job;
    if (execution->problem->realtime)
        qsort_r(order, count, sizeof *order, by_run, execution);
    return order;
}

static bool check_shape(const Execution *execution, Error *error) {
    const Schedule *schedule = execution->schedule;
    size_t count = execution->input->size.count;
    size_t times = execution->problem->realtime ? count : 0;
    if (schedule->count != count)
        return FAIL(error, "it places %zu jobs, but there are %zu", schedule->count, count);
    if (execution->input->release.count != times || schedule->start.count != times)
        return FAIL(error, "%zu release times and %zu start times are given; this problem has %zu",
                    execution->input->release.count, schedule->start.count, times);
    for (size_t job = 0; job < count; job++)
        if (schedule->machine[job] < 0 || schedule->machine[job] >= execution->problem->machines)
            return FAIL(error, "job %zu is on machine %d, but the machines are 0 to %d", job,
                        schedule->machine[job], execution->problem->machines - 1);
    return true;
}

static bool run_job(const Execution *execution, size_t job, Numbers *finish, mpq_t time,
                    Error *error) {
    int machine = execution->schedule->machine[job];
    mpq_ptr end = finish->at[machine];
    if (execution->problem->realtime) {
        mpq_srcptr start = execution->schedule->start.at[job];
        if (mpq_cmp(start, execution->input->release.at[job]) < 0)
            return FAIL(error, "job %zu starts before its release", job);
        if (mpq_cmp(start, end) < 0)
            return FAIL(error, "job %zu starts before machine %d is free", job, machine);
        mpq_set(end, start);
    }
    mpq_set(time, execution->input->size.at[job]);
    if (execution->problem->speeds.count > 0)
        mpq_div(time, time, execution->problem->speeds.at[machine]);
    mpq_add(end, end, time);
    return true;
}

bool verify_schedule(mpq_t value, const Problem *problem, const Input *input,
                     const Schedule *schedule, Error *error) {
    Execution execution = {problem, input, schedule};
    if (!check_shape(&execution, error))
        return false;
    size_t *order = running_order(&execution);
    Numbers finish = zeros(problem->machines);
    bool feasible = true;
    for (size_t i = 0; feasible && i < schedule->count; i++)
        feasible = run_job(&execution, order[i], &finish, value, error);
    mpq_set(value, finish.at[0]);
    for (size_t i = 1; i < finish.count; i++) {
        int later = mpq_cmp(finish.at[i], value);
        if (problem->objective == MAKESPAN ? later > 0 : later < 0)
            mpq_set(value, finish.at[i]);
    }
    numbers_clear(&finish);
    free(order);
    return feasible;
}

static bool same_starts(Execution *stated, Execution *replayed, Error *error) {
    size_t *mine = running_order(stated);
    size_t *theirs = running_order(replayed);
    bool same = true;
    for (size_t i = 0; same && i < stated->schedule->count; i++) {
        int order = compare_runs(stated, mine[i], replayed, theirs[i]);
        if (order != 0)
            same = FAIL(error, "job %zu does not run when and where the algorithm runs it",
                        order < 0 ? mine[i] : theirs[i]);
    }
    free(theirs);
    free(mine);
    return same;
}

bool verify_same_play(const Problem *problem, const Input *input, const Schedule *stated,
                      const Schedule *replayed, Error *error) {
    if (problem->realtime)
        return same_starts(&(Execution){problem, input, stated},
                           &(Execution){problem, input, replayed}, error);
    Numbers mine = zeros(problem->machines);
    Numbers theirs = zeros(problem->machines);
    bool same = true;
    for (size_t job = 0; same && job < stated->count; job++) {
        int a = stated->machine[job];
        int b = replayed->machine[job];
        if (!mpq_equal(mine.at[a], theirs.at[b]) || compare_speeds(problem, a, b) != 0)
            same = FAIL(error, "job %zu is on machine %d, where the algorithm does not put it", job,
                        a);
        mpq_add(mine.at[a], mine.at[a], input->size.at[job]);
        mpq_add(theirs.at[b], theirs.at[b], input->size.at[job]);
    }
    numbers_clear(&theirs);
    numbers_clear(&mine);
    return same;
}

bool verify_equal(const char *what, const mpq_t stated, const mpq_t actual, Error *error) {
    if (mpq_equal(stated, actual))
        return true;
    char *claim = rational_text(stated);
    char *truth = rational_text(actual);
    error_set(error, "%s is stated as %.200s, but it is %.200s", what, claim, truth);
    free(truth);
    free(claim);
    return false;
}
