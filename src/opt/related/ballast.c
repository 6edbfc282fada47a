#include "opt/related/ballast.h"

#include "opt/identical/identical.h"

// For makespan no two ballasts fit together, so each machine has one. For cover, k machines may
// have none; then they hold 4k times the largest target, and at most 2k ballasts share a machine.
// No job counts for more than that target, so each of those can be covered with less than two.
static void unload(Solver *solver, const Instance *laden, const int64_t *target, const int *place,
                   int *machine) {
    int machines = laden->machines, count = laden->count - machines;
    int *owner = memset(SCRATCH(solver, int, machines), -1, machines * sizeof(int));
    int64_t *load = SCRATCH_ZEROS(solver, int64_t, machines);
    for (int i = 0; i < machines; i++)
        owner[place[count + i]] = i;
    for (int job = 0; job < count; job++) {
        machine[job] = owner[place[job]];
        if (machine[job] >= 0)
            load[machine[job]] += laden->size[job];
    }
    for (int job = 0, needy = 0; job < count; job++) {
        if (machine[job] >= 0)
            continue;
        while (needy + 1 < machines && load[needy] >= target[needy])
            needy++;
        machine[job] = needy;
        load[needy] += laden->size[job];
    }
}

OptAnswer related_decide(Solver *solver, const Instance *instance, const int64_t *target,
                         int *machine) {
    bool cover = instance->objective == COVER;
    int machines = instance->machines, count = instance->count;
    int64_t most = 1;
    for (int i = 0; i < machines; i++)
        most = MAX(most, target[i]);
    __int128 wide = cover ? (__int128)4 * most : (__int128)2 * most + 1, total = wide * machines;
    for (int job = 0; job < count; job++)
        total += instance->size[job];
    if (total >= TOTAL_LIMIT)
        return OPT_UNKNOWN;
    int64_t limit = (int64_t)wide;
    ScratchMark mark = solver->top;
    int64_t *size = SCRATCH(solver, int64_t, count + machines);
    int *place = SCRATCH(solver, int, count + machines);
    for (int job = 0; job < count; job++) {
        size[job] = cover ? MIN(instance->size[job], most) : instance->size[job];
        place[job] = machine[job];
    }
    for (int i = 0; i < machines; i++) {
        size[count + i] = limit - target[i];
        place[count + i] = i;
    }
    Instance laden = {instance->objective, machines, count + machines, .size = size};
    int64_t goal = cover ? -limit : limit, low = 0, cost = 0;
    bool met = identical_solve(solver, &laden, place, true, goal, goal + 1, &low, &cost);
    if (met)
        unload(solver, &laden, target, place, machine);
    solver->top = mark;
    return met ? OPT_YES : low > goal ? OPT_NO : OPT_UNKNOWN;
}
