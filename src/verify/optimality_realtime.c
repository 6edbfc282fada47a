// One machine does best to run its jobs in order of release. Read backwards in time, a job fits if
// it and all later ones on its machine can run between its release and the value.
#include "verify/optimality_realtime.h"

#include "core/amount.h"
#include "core/budget.h"
#include "core/memory.h"

typedef struct {
    Amount size, window; // the time from its release to the value
} Timed;

typedef struct {
    int machines;
    size_t count;
    Timed *job; // the latest first
    Amount *speed, *work;
    uint64_t steps;
    const CheckLimits *limits;
} Timetable;

static int latest_then_largest(const void *a, const void *b) {
    const Timed *first = a;
    const Timed *second = b;
    if (!amount_eq(first->window, second->window))
        return amount_lt(first->window, second->window) ? -1 : 1;
    return amount_lt(first->size, second->size) - amount_lt(second->size, first->size);
}

// No job may outlast its window on the fastest machine, nor the latest jobs on all together.
static bool cannot_fit(const Timetable *t) {
    Amount fastest = AMOUNT_ZERO;
    Amount capacity = AMOUNT_ZERO;
    for (int i = 0; i < t->machines; i++) {
        fastest = amount_max(fastest, t->speed[i]);
        capacity = amount_add(capacity, t->speed[i]);
    }
    Amount work = AMOUNT_ZERO;
    for (const Timed *job = t->job; job < t->job + t->count; job++) {
        work = amount_add(work, job->size);
        if (amount_le(amount_mul(job->window, fastest), job->size) ||
            amount_le(amount_mul(job->window, capacity), work))
            return true;
    }
    return false;
}

static bool repeats_a_machine(const Timetable *t, int machine) {
    for (int i = 0; i < machine; i++)
        if (amount_eq(t->work[i], t->work[machine]) && amount_eq(t->speed[i], t->speed[machine]))
            return true;
    return false;
}

static Optimality extend(Timetable *t, size_t next) {
    if (next == t->count)
        return BETTER_EXISTS;
    Optimality found = NONE_BETTER;
    for (int i = 0; found == NONE_BETTER && i < t->machines; i++) {
        t->steps += (uint64_t)t->machines;
        if ((t->limits->steps && t->steps > t->limits->steps) || out_of_time(t->limits->deadline))
            return BETTER_UNKNOWN;
        if (repeats_a_machine(t, i))
            continue;
        size_t mark = amount_mark();
        Amount before = t->work[i];
        t->work[i] = amount_add(before, t->job[next].size);
        if (amount_lt(t->work[i], amount_mul(t->job[next].window, t->speed[i])))
            found = extend(t, next + 1);
        t->work[i] = before;
        amount_release(mark);
    }
    return found;
}

Optimality check_realtime_optimality(const Problem *problem, const Input *input, const mpq_t value,
                                     const CheckLimits *limits) {
    Timetable t = {problem->machines, input->size.count, .limits = limits};
    t.job = NEW(Timed, t.count);
    t.speed = NEW(Amount, t.machines);
    t.work = NEW(Amount, t.machines);
    for (int i = 0; i < t.machines; i++)
        t.speed[i] = problem->speeds.count > 0 ? amount_borrow(problem->speeds.at[i]) : AMOUNT_ONE;
    for (size_t i = 0; i < t.count; i++)
        t.job[i] = (Timed){amount_borrow(input->size.at[i]),
                           amount_sub(amount_borrow(value), amount_borrow(input->release.at[i]))};
    qsort(t.job, t.count, sizeof *t.job, latest_then_largest);
    Optimality found = NONE_BETTER;
    if (!cannot_fit(&t))
        found = t.count <= MOST_JOBS_SEARCHED ? extend(&t, 0) : BETTER_UNKNOWN;
    free(t.work);
    free(t.speed);
    free(t.job);
    return found;
}
