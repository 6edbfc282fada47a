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

// The most whole units of work that take less than the job's window.
static Amount room_from(const Timed *job, Amount unit, mpq_t scratch) {
    amount_to_mpq(scratch, amount_div(job->window, unit));
    mpz_cdiv_q(mpq_numref(scratch), mpq_numref(scratch), mpq_denref(scratch));
    mpz_set_ui(mpq_denref(scratch), 1);
    return amount_mul(amount_sub(amount_from_mpq(scratch), AMOUNT_ONE), unit);
}

// On identical machines. Of the latest jobs, each machine holds no more than fits the window of its
// first one; and these first jobs are different ones, so at best they have the m widest windows.
static bool cannot_fit_identical(const Timetable *t, const Numbers *sizes) {
    mpq_t unit, scratch;
    mpq_inits(unit, scratch, NULL);
    numbers_refine_unit(unit, sizes);
    size_t m = (size_t)t->machines;
    Amount spare = AMOUNT_ZERO, step = amount_borrow(unit);
    bool overfull = false;
    for (size_t i = 0; !overfull && mpq_sgn(unit) > 0 && i < t->count; i++) {
        spare = amount_add(spare, amount_sub(room_from(&t->job[i], step, scratch), t->job[i].size));
        if (i >= m)
            spare = amount_sub(spare, room_from(&t->job[i - m], step, scratch));
        overfull = amount_lt(spare, AMOUNT_ZERO);
    }
    mpq_clears(unit, scratch, NULL);
    return overfull;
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
    if (!cannot_fit(&t) && (problem->speeds.count > 0 || !cannot_fit_identical(&t, &input->size)))
        found = t.count <= MOST_JOBS_SEARCHED ? extend(&t, 0) : TOO_LARGE_TO_SEARCH;
    free(t.work);
    free(t.speed);
    free(t.job);
    return found;
}
