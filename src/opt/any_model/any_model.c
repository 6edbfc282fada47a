#include "opt/any_model/any_model.h"

#include "opt/any_model/branch_and_bound.h"
#include "opt/realtime/timeline.h"
#include "opt/related/ballast.h"

#include <math.h>

enum {
    FIRST_EFFORT = 2048,
    LAST_RELATED_EFFORT = 100000,
    EFFORT_GROWTH = 3,     // from one turn to the next
    BRANCHING_DIVISOR = 8, // of the effort, for branch and bound beside a second search
    MOST_RECURSION = 1024, // the timeline recurses for each job
};

// Machine integers on related machines, or on identical ones in real time, have a second search.
static bool has_second_search(const Incumbent *incumbent) {
    const AmountInstance *instance = incumbent->instance;
    Amount horizon = incumbent->rest[0];
    if (instance->release) {
        for (int i = 0; i < instance->machines; i++)
            if (!amount_eq(instance->speed[i], AMOUNT_ONE))
                return false;
        if (instance->cover || instance->machines > TIMELINE_MOST_MACHINES ||
            instance->count > MOST_RECURSION)
            return false;
        horizon = amount_add(horizon, instance->release[instance->by_release[0]]);
    }
    return uses(incumbent->solver, RULE_COMPLETE) && amount_lt(horizon, amount_of(TOTAL_LIMIT));
}

// The machine's target, or if `time` is not 0 its work by then, as far as that asks for more. It is
// at most `most`.
static int64_t aim(const Incumbent *incumbent, int machine, double time, int64_t most) {
    Amount exact = incumbent->target[machine];
    int64_t target = amount_le(exact, amount_of(most)) ? amount_small(exact) : most;
    double work = fmin(time * amount_to_double(incumbent->instance->speed[machine]), (double)most);
    if (incumbent->instance->cover)
        return MAX(target, MIN((int64_t)ceil(work), most));
    return time > 0 ? MIN(target, (int64_t)work) : target;
}

static OptAnswer ask_related(Incumbent *incumbent, double time, int *machine) {
    const AmountInstance *instance = incumbent->instance;
    Solver *solver = incumbent->solver;
    int64_t *size = SCRATCH(solver, int64_t, instance->count);
    for (int job = 0; job < instance->count; job++)
        size[job] = amount_small(instance->size[job]);
    int64_t *target = SCRATCH(solver, int64_t, instance->machines);
    for (int i = 0; i < instance->machines; i++)
        target[i] = aim(incumbent, i, time, amount_small(incumbent->rest[0]) + instance->cover);
    memcpy(machine, incumbent->best, instance->count * sizeof(int));
    Instance plain = {instance->cover ? COVER : MAKESPAN, instance->machines, instance->count,
                      .size = size};
    return related_decide(solver, &plain, target, machine);
}

// Whether the best can be beaten; and if `time` is not 0, whether that can be met too.
static OptAnswer ask_second_search(Incumbent *incumbent, double time, uint64_t effort) {
    uint64_t outer = work_narrow(incumbent->solver, effort);
    ScratchMark mark = incumbent->solver->top;
    size_t amounts = amount_mark();
    int *machine = incumbent->trial.machine;
    OptAnswer answer = incumbent->instance->release
                           ? timeline_decide(incumbent->solver, incumbent->instance,
                                             aim(incumbent, 0, time, TOTAL_LIMIT), machine)
                           : ask_related(incumbent, time, machine);
    work_widen(incumbent->solver, outer);
    if (answer == OPT_YES) {
        timetable_fill(&incumbent->trial, machine);
        incumbent_offer(incumbent, false);
    }
    amount_release(amounts);
    incumbent->solver->top = mark;
    return answer;
}

// Neither search knows beforehand how long it needs, so they take turns that get longer. Bisection
// crosses a wide gap, and asking for anything better than the best is what ends it.
static void alternate(Incumbent *incumbent) {
    Solver *solver = incumbent->solver;
    double refuted = time_to_double(incumbent->bound); // steers the bisection, and proves nothing
    for (uint64_t effort = FIRST_EFFORT; !incumbent->proved && spend(solver, 0);
         effort *= EFFORT_GROWTH) {
        uint64_t outer = work_narrow(solver, effort / BRANCHING_DIVISOR);
        branch_and_bound(incumbent);
        work_widen(solver, outer);
        // On related machines the second search takes turns of its own, which a stop would undo.
        bool is_last_round = !incumbent->instance->release && effort > LAST_RELATED_EFFORT;
        double hard = refuted;
        while (!incumbent->proved) {
            OptAnswer answer = ask_second_search(incumbent, 0, is_last_round ? UINT64_MAX : effort);
            incumbent->proved |= answer == OPT_NO;
            if (answer != OPT_YES || incumbent->proved)
                break;
            double halfway = (hard + incumbent->time) / 2;
            OptAnswer leap = ask_second_search(incumbent, halfway, effort / 2);
            hard = leap == OPT_YES ? hard : halfway;
            refuted = leap == OPT_NO ? halfway : refuted;
        }
    }
}

bool any_model_solve(Solver *solver, const AmountInstance *instance, int *machine, bool warm,
                     mpq_ptr bound) {
    if (instance->count == 0)
        return true;
    size_t mark = amount_mark();
    Incumbent incumbent = incumbent_new(solver, instance, machine);
    if (bound)
        amount_to_mpq(bound, amount_div(incumbent.bound.work, incumbent.bound.speed));

    if (warm) {
        timetable_fill(&incumbent.trial, machine);
        incumbent_offer(&incumbent, true);
        timetable_empty(&incumbent.trial);
    }
    if (!warm || (!incumbent.proved && spend(solver, 0))) {
        timetable_fill_greedily(&incumbent.trial);
        incumbent_offer(&incumbent, !warm);
    }
    if (has_second_search(&incumbent))
        alternate(&incumbent);
    else
        branch_and_bound(&incumbent);
    incumbent_clear(&incumbent);
    amount_release(mark);
    return incumbent.proved;
}
