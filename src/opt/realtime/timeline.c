#include "opt/realtime/timeline.h"

#include "opt/common/failures.h"

typedef struct {
    Solver *solver;
    const AmountInstance *instance;
    int64_t limit;
    int64_t *rest, *smallest; // the sum and the least of the sizes of the last so many jobs
    int *machine;
    Failures failures;
} Timeline;

// When each machine is free, earliest first, and which machine that is. No job that is left can
// start before the next release, so earlier times are raised to it, which makes many states equal.
typedef struct {
    uint64_t *key; // the number of jobs left, then the times
    int *name;
} State;

static OptAnswer place(Timeline *timeline, State state, int left);

static OptAnswer try_rank(Timeline *timeline, State state, State next, int left, int rank) {
    const AmountInstance *instance = timeline->instance;
    int job = instance->by_release[left - 1];
    uint64_t end = state.key[1 + rank] + (uint64_t)amount_small(instance->size[job]);
    memcpy(next.key, state.key, (1 + instance->machines) * sizeof *next.key);
    memcpy(next.name, state.name, instance->machines * sizeof *next.name);
    int name = timeline->machine[job] = state.name[rank];
    for (; rank + 1 < instance->machines && next.key[2 + rank] < end; rank++) {
        next.key[1 + rank] = next.key[2 + rank];
        next.name[rank] = next.name[rank + 1];
    }
    next.key[1 + rank] = end;
    next.name[rank] = name;
    return place(timeline, next, left - 1);
}

static OptAnswer place(Timeline *timeline, State state, int left) {
    Solver *solver = timeline->solver;
    const AmountInstance *instance = timeline->instance;
    if (left == 0)
        return OPT_YES;
    if (!spend(solver, 1))
        return OPT_UNKNOWN;
    int job = instance->by_release[left - 1];
    int64_t *free_at = (int64_t *)state.key + 1;
    __int128 room = 0;
    for (int rank = 0; rank < instance->machines; rank++) {
        free_at[rank] = MAX(free_at[rank], amount_small(instance->release[job]));
        if (free_at[rank] + timeline->smallest[left] > timeline->limit)
            free_at[rank] = timeline->limit;
        room += timeline->limit - free_at[rank];
    }
    state.key[0] = (uint64_t)left;
    if (room < timeline->rest[left] || failures_has(&timeline->failures, state.key))
        return OPT_NO;
    ScratchMark mark = solver->top;
    State next = {SCRATCH(solver, uint64_t, 1 + instance->machines),
                  SCRATCH(solver, int, instance->machines)};
    int64_t latest = timeline->limit - amount_small(instance->size[job]);
    OptAnswer answer = OPT_NO;
    for (int rank = 0; rank < instance->machines && free_at[rank] <= latest && answer == OPT_NO;
         rank++)
        if (rank == 0 || free_at[rank] != free_at[rank - 1])
            answer = try_rank(timeline, state, next, left, rank);
    solver->top = mark;
    if (answer == OPT_NO && uses(solver, RULE_CACHE))
        failures_add(&timeline->failures, state.key);
    return answer;
}

OptAnswer timeline_decide(Solver *solver, const AmountInstance *instance, int64_t limit,
                          int *machine) {
    ScratchMark mark = solver->top;
    int count = instance->count;
    Timeline timeline = {solver,
                         instance,
                         limit,
                         SCRATCH_ZEROS(solver, int64_t, count + 1),
                         SCRATCH(solver, int64_t, count + 1),
                         machine,
                         failures_new(solver, 1 + instance->machines)};
    timeline.smallest[0] = INT64_MAX;
    for (int i = 0; i < count; i++) {
        int64_t size = amount_small(instance->size[instance->by_release[i]]);
        timeline.rest[i + 1] = timeline.rest[i] + size;
        timeline.smallest[i + 1] = MIN(timeline.smallest[i], size);
    }
    State start = {SCRATCH(solver, uint64_t, 1 + instance->machines),
                   SCRATCH(solver, int, instance->machines)};
    // If the last jobs alone cannot meet the limit, that is far cheaper to see without the others.
    OptAnswer answer = OPT_YES;
    for (int last = 0; last < count && answer == OPT_YES;) {
        last = MIN(count, last + 1 + last / 4);
        for (int i = 0; i < instance->machines; i++) {
            start.key[1 + i] = 0;
            start.name[i] = i;
        }
        answer = place(&timeline, start, last);
    }
    failures_free(&timeline.failures);
    solver->top = mark;
    return answer;
}
