#include "opt/any_model/timetable.h"

Timetable timetable_new(Solver *solver, const AmountInstance *instance) {
    Timetable timetable = {.solver = solver, .instance = instance};
    timetable.machine = SCRATCH(solver, int, instance->count);
    timetable.work = SCRATCH(solver, Amount, instance->machines);
    timetable.volume = SCRATCH(solver, Amount, instance->machines);
    timetable.first = SCRATCH(solver, int, instance->machines);
    if (instance->release) {
        timetable.next = SCRATCH(solver, int, instance->count);
        timetable.release_rank = SCRATCH(solver, int, instance->count);
        for (int i = 0; i < instance->count; i++)
            timetable.release_rank[instance->by_release[i]] = instance->count - i;
    }
    timetable_empty(&timetable);
    return timetable;
}

void timetable_empty(Timetable *timetable) {
    for (int i = 0; i < timetable->instance->machines; i++) {
        timetable->work[i] = timetable->volume[i] = AMOUNT_ZERO;
        timetable->first[i] = -1;
    }
}

static Amount work_in_real_time(const Timetable *timetable, int machine, int taken, int given) {
    Amount work = AMOUNT_ZERO;
    uint64_t steps = 0;
    for (int job = timetable->first[machine]; job >= 0; job = timetable->next[job], steps++) {
        if (taken >= 0 && timetable->release_rank[taken] < timetable->release_rank[job]) {
            work = work_after(timetable->instance, work, taken, machine);
            taken = -1;
        }
        if (job != given)
            work = work_after(timetable->instance, work, job, machine);
    }
    timetable->solver->nodes += steps / 16;
    return taken >= 0 ? work_after(timetable->instance, work, taken, machine) : work;
}

Amount timetable_work_if(const Timetable *timetable, int machine, int taken, int given) {
    const AmountInstance *instance = timetable->instance;
    if (instance->release) {
        size_t mark = amount_mark();
        Amount work = work_in_real_time(timetable, machine, taken, given);
        if (amount_is_small(work))
            amount_release(mark);
        return work;
    }
    Amount work = timetable->work[machine];
    if (taken >= 0)
        work = amount_add(work, instance->size[taken]);
    return given >= 0 ? amount_sub(work, instance->size[given]) : work;
}

// The link that points to the job, or would if it were on the machine.
static int *link_to(Timetable *timetable, int job, int machine) {
    int *link = &timetable->first[machine];
    while (*link >= 0 && timetable->release_rank[*link] < timetable->release_rank[job])
        link = &timetable->next[*link];
    return link;
}

static void enter(Timetable *timetable, int job, int machine) {
    timetable->machine[job] = machine;
    timetable->volume[machine] =
        amount_add(timetable->volume[machine], timetable->instance->size[job]);
    if (timetable->instance->release) {
        int *link = link_to(timetable, job, machine);
        timetable->next[job] = *link;
        *link = job;
    }
}

static void update_work(Timetable *timetable, int machine) {
    timetable->work[machine] = timetable->instance->release
                                   ? timetable_work_if(timetable, machine, -1, -1)
                                   : timetable->volume[machine];
}

void timetable_add(Timetable *timetable, int job, int machine) {
    enter(timetable, job, machine);
    update_work(timetable, machine);
}

void timetable_remove(Timetable *timetable, int job) {
    int machine = timetable->machine[job];
    timetable->volume[machine] =
        amount_sub(timetable->volume[machine], timetable->instance->size[job]);
    if (timetable->instance->release)
        *link_to(timetable, job, machine) = timetable->next[job];
    update_work(timetable, machine);
}

void timetable_fill(Timetable *timetable, const int *machine) {
    const AmountInstance *instance = timetable->instance;
    timetable_empty(timetable);
    for (int i = 0; i < instance->count; i++) {
        int job = instance->release ? instance->by_release[i] : i;
        enter(timetable, job, machine[job]);
    }
    for (int i = 0; i < instance->machines; i++)
        update_work(timetable, i);
    timetable->solver->nodes += 1 + (uint64_t)instance->count / 8;
}

int timetable_worst(const Timetable *timetable) {
    int worst = 0;
    for (int i = 1; i < timetable->instance->machines; i++)
        if (time_better(timetable->instance, timetable_finish(timetable, worst),
                        timetable_finish(timetable, i)))
            worst = i;
    return worst;
}
