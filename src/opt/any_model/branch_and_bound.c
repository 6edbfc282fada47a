#include "opt/any_model/branch_and_bound.h"

typedef struct {
    Amount work, volume; // of the chosen machine before it took the job
    size_t mark;
} Undo;

typedef struct {
    Incumbent *incumbent;
    const AmountInstance *instance;
    Timetable timetable; // of the jobs above the node in hand
    Undo *undo;
} Branching;

// The jobs from `depth` on must fit in the gaps that can take the smallest of them, or for cover
// must be enough, in number and size, for the machines that fall short.
static bool is_hopeless(const Branching *branching, int depth) {
    const AmountInstance *instance = branching->instance;
    const Timetable *timetable = &branching->timetable;
    const Incumbent *incumbent = branching->incumbent;
    Amount smallest = instance->size[instance->by_size[instance->count - 1]];
    Amount sum = AMOUNT_ZERO;
    int short_of_target = 0;
    for (int i = 0; i < instance->machines; i++) {
        bool misses = misses_target(incumbent, timetable->work[i], i);
        if (instance->cover && misses) {
            short_of_target++;
            sum = amount_add(
                sum, amount_max(smallest, amount_sub(incumbent->target[i], timetable->work[i])));
        } else if (misses) {
            return true;
        } else if (!instance->cover) {
            Amount gap = amount_sub(incumbent->target[i], timetable->volume[i]);
            sum = amount_le(smallest, gap) ? amount_add(sum, gap) : sum;
        }
    }
    if (!instance->cover)
        return amount_lt(sum, incumbent->rest[depth]);
    return short_of_target > instance->count - depth ||
           (!instance->release && amount_lt(incumbent->rest[depth], sum));
}

// Machines of one speed are interchangeable if they are empty, or without release times if their
// loads are equal.
static bool repeats_earlier(const Branching *branching, int machine) {
    const AmountInstance *instance = branching->instance;
    const Timetable *timetable = &branching->timetable;
    if (instance->release && timetable->first[machine] >= 0)
        return false;
    for (int i = 0; i < machine; i++)
        if ((instance->release ? timetable->first[i] < 0
                               : amount_eq(timetable->work[i], timetable->work[machine])) &&
            amount_eq(instance->speed[i], instance->speed[machine]))
            return true;
    return false;
}

// The first machine from `from` on that is worth a try, or the machine count.
static int next_machine(const Branching *branching, int depth, int from) {
    const AmountInstance *instance = branching->instance;
    const Timetable *timetable = &branching->timetable;
    const Incumbent *incumbent = branching->incumbent;
    int job = instance->by_size[depth];
    // Equal jobs take machines in ascending order. Of all the ways to relabel a schedule, the one
    // that comes first in the search obeys this rule and the one above.
    int last = instance->by_size[MAX(depth - 1, 0)];
    if (depth > 0 && amount_eq(instance->size[last], instance->size[job]) &&
        (!instance->release || amount_eq(instance->release[last], instance->release[job])))
        from = MAX(from, timetable->machine[last]);
    // While a machine falls short, no job is needed on one that is covered.
    bool all_covered = instance->cover;
    for (int i = 0; i < instance->machines && all_covered; i++)
        all_covered = !misses_target(incumbent, timetable->work[i], i);
    for (int i = from; i < instance->machines; i++) {
        bool useful = instance->cover
                          ? all_covered || misses_target(incumbent, timetable->work[i], i)
                          : !misses_target(incumbent, timetable_work_if(timetable, i, job, -1), i);
        if (useful && !repeats_earlier(branching, i))
            return i;
    }
    return instance->machines;
}

static void leave(Branching *branching, int depth) {
    int job = branching->instance->by_size[depth];
    int machine = branching->timetable.machine[job];
    timetable_remove(&branching->timetable, job);
    branching->timetable.work[machine] = branching->undo[depth].work;
    branching->timetable.volume[machine] = branching->undo[depth].volume;
    amount_release(branching->undo[depth].mark);
}

void branch_and_bound(Incumbent *incumbent) {
    Solver *solver = incumbent->solver;
    const AmountInstance *instance = incumbent->instance;
    if (incumbent->proved)
        return;
    ScratchMark scratch = solver->top;
    Branching branching = {incumbent, instance, timetable_new(solver, instance),
                           .undo = SCRATCH(solver, Undo, instance->count)};
    Timetable *timetable = &branching.timetable;
    int depth = 0;
    int from = 0;
    while (!incumbent->proved && spend(solver, 1 + (uint64_t)instance->machines / 8)) {
        size_t mark = amount_mark();
        int machine = instance->machines;
        bool hopeless = is_hopeless(&branching, depth);
        if (!hopeless && depth == instance->count) {
            timetable_fill(&incumbent->trial, timetable->machine);
            incumbent_offer(incumbent, false);
            // A higher target can make a covered machine useful again, so cover starts afresh.
            while (instance->cover && depth > 0)
                leave(&branching, --depth);
            from = 0;
            if (instance->cover)
                continue;
        } else if (!hopeless) {
            machine = next_machine(&branching, depth, from);
        }
        amount_release(mark);
        if (machine < instance->machines) {
            branching.undo[depth] =
                (Undo){timetable->work[machine], timetable->volume[machine], mark};
            timetable_add(timetable, instance->by_size[depth++], machine);
            from = 0;
        } else if (depth == 0) {
            incumbent->proved = true;
        } else {
            leave(&branching, --depth);
            from = timetable->machine[instance->by_size[depth]] + 1;
        }
    }
    while (depth > 0)
        leave(&branching, --depth);
    solver->top = scratch;
}
