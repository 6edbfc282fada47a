#include "opt/any_model/any_model.h"

#include "opt/any_model/branch_and_bound.h"
#include "opt/realtime/timeline.h"
#include "opt/related/slowest_first.h"

#include <math.h>

enum {
    FIRST_EFFORT = 2048,
    EFFORT_GROWTH = 3,     // from one turn to the next
    BRANCHING_DIVISOR = 8, // of the effort, for branch and bound beside a second search
    MOST_RECURSION = 1024, // the second searches recurse for each job and machine
};

// Machine integers on related machines, or on identical ones in real time, have a second search.
static bool has_second_search(const Incumbent *incumbent) {
    const AmountInstance *instance = incumbent->instance;
    Amount horizon = incumbent->rest[0];
    if (instance->release) {
        for (int i = 0; i < instance->machines; i++)
            if (!amount_eq(instance->speed[i], AMOUNT_ONE))
                return false;
        if (instance->cover || instance->machines > TIMELINE_MOST_MACHINES)
            return false;
        horizon = amount_add(horizon, instance->release[instance->by_release[0]]);
    }
    return uses(incumbent->solver, RULE_COMPLETE) && amount_lt(horizon, amount_of(TOTAL_LIMIT)) &&
           MAX(instance->count, instance->machines) <= MOST_RECURSION;
}

// The machine's target, or half of the way from there to the bound, and at most `most`.
static int64_t aim(const Incumbent *incumbent, int machine, bool halfway, int64_t most) {
    Amount exact = incumbent->target[machine];
    int64_t target = amount_le(exact, amount_of(most)) ? amount_small(exact) : most;
    double bound = amount_to_double(incumbent->bound.work) /
                   amount_to_double(incumbent->bound.speed) *
                   amount_to_double(incumbent->instance->speed[machine]);
    double way = fmin(bound, (double)most) - (double)target;
    return halfway && (way > 0) == incumbent->instance->cover ? MAX(target + (int64_t)(way / 2), 0)
                                                              : target;
}

static OptAnswer ask_related(Incumbent *incumbent, bool halfway, int *machine) {
    const AmountInstance *instance = incumbent->instance;
    Solver *solver = incumbent->solver;
    int64_t *size = SCRATCH(solver, int64_t, instance->count);
    int count = 0;
    for (int i = 0; i < instance->count; i++) {
        size[i] = amount_small(instance->size[instance->by_size[i]]);
        count += size[i] > 0;
    }
    Jobs jobs = jobs_of(solver, instance->cover, instance->machines, size, count);
    int64_t *target = SCRATCH(solver, int64_t, instance->machines);
    for (int i = 0; i < instance->machines; i++)
        target[i] = aim(incumbent, i, halfway, jobs_total(&jobs) + instance->cover);
    int *sorted = SCRATCH_ZEROS(solver, int, instance->count);
    OptAnswer answer = related_decide(solver, &jobs, target, sorted);
    for (int i = 0; i < instance->count; i++)
        machine[instance->by_size[i]] = sorted[i];
    return answer;
}

static OptAnswer ask_second_search(Incumbent *incumbent, bool halfway) {
    ScratchMark mark = incumbent->solver->top;
    size_t amounts = amount_mark();
    int *machine = incumbent->trial.machine;
    OptAnswer answer = incumbent->instance->release
                           ? timeline_decide(incumbent->solver, incumbent->instance,
                                             aim(incumbent, 0, halfway, TOTAL_LIMIT), machine)
                           : ask_related(incumbent, halfway, machine);
    if (answer == OPT_YES) {
        timetable_fill(&incumbent->trial, machine);
        incumbent_offer(incumbent, false);
    }
    amount_release(amounts);
    incumbent->solver->top = mark;
    return answer;
}

// Neither search knows beforehand how long it needs, so they take turns that get longer.
static void alternate(Incumbent *incumbent) {
    Solver *solver = incumbent->solver;
    for (uint64_t effort = FIRST_EFFORT; !incumbent->proved && spend(solver, 0);
         effort *= EFFORT_GROWTH) {
        uint64_t outer = work_narrow(solver, effort / BRANCHING_DIVISOR);
        branch_and_bound(incumbent);
        work_widen(solver, outer);
        OptAnswer answer = OPT_YES;
        for (bool halfway = true; !incumbent->proved && (answer == OPT_YES || !halfway);
             halfway = !halfway) {
            work_narrow(solver, halfway ? effort / 2 : effort);
            answer = ask_second_search(incumbent, halfway);
            incumbent->proved |= answer == OPT_NO && !halfway;
            work_widen(solver, outer);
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
