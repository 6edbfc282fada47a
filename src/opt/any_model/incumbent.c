#include "opt/any_model/incumbent.h"

#include "core/rational.h"
#include "opt/any_model/time_bound.h"

Incumbent incumbent_new(Solver *solver, const AmountInstance *instance, int *machine) {
    Amount *rest = SCRATCH(solver, Amount, instance->count + 1);
    rest[instance->count] = AMOUNT_ZERO;
    for (int i = instance->count - 1; i >= 0; i--)
        rest[i] = amount_add(rest[i + 1], instance->size[instance->by_size[i]]);
    Incumbent incumbent = {solver, instance, machine, .rest = rest};
    incumbent.bound = time_bound(solver, instance, rest);
    incumbent.trial = timetable_new(solver, instance);
    incumbent.target = SCRATCH(solver, Amount, instance->machines);
    return incumbent;
}

void incumbent_clear(Incumbent *incumbent) {
    numbers_clear(&incumbent->store);
}

// The first whole amount of work past `best` on this machine: below it, or above it for cover.
static Amount target_for(Incumbent *incumbent, Time best, int machine) {
    bool cover = incumbent->instance->cover;
    size_t mark = amount_mark();
    Amount scaled = amount_mul(best.work, incumbent->instance->speed[machine]);
    Amount target;
    if (amount_is_small(scaled) && amount_is_small(best.speed) &&
        amount_small(scaled) < TOTAL_LIMIT) {
        int64_t work = amount_small(scaled);
        int64_t speed = amount_small(best.speed);
        target = amount_of(cover ? work / speed + 1 : (work + speed - 1) / speed - 1);
    } else {
        while (incumbent->store.count < (size_t)incumbent->instance->machines)
            numbers_push(&incumbent->store);
        mpq_ptr exact = incumbent->store.at[machine];
        amount_to_mpq(exact, amount_div(scaled, best.speed));
        rational_round(exact, !cover);
        (cover ? mpz_add_ui : mpz_sub_ui)(mpq_numref(exact), mpq_numref(exact), 1);
        target = amount_borrow(exact);
    }
    amount_release(mark);
    return target;
}

void incumbent_offer(Incumbent *incumbent, bool first) {
    const AmountInstance *instance = incumbent->instance;
    Timetable *trial = &incumbent->trial;
    timetable_improve(trial, incumbent->bound);
    for (int i = 0; i < instance->machines && !first; i++)
        if (misses_target(incumbent, trial->work[i], i))
            return;
    memcpy(incumbent->best, trial->machine, instance->count * sizeof(int));
    Time best = timetable_finish(trial, timetable_worst(trial));
    for (int i = 0; i < instance->machines; i++)
        incumbent->target[i] = target_for(incumbent, best, i);
    incumbent->time = time_to_double(best);
    incumbent->proved = !time_better(instance, incumbent->bound, best);
}
