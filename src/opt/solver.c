#include "opt/solver.h"

#include "opt/any_model/any_model.h"
#include "opt/common/jobs.h"
#include "opt/identical/heuristics/repair.h"
#include "opt/identical/identical.h"

static const Amount *amounts_of(Solver *solver, const int64_t *numbers, int count) {
    Amount *amounts = SCRATCH(solver, Amount, count);
    for (int i = 0; i < count; i++)
        amounts[i] = numbers ? amount_of(numbers[i]) : AMOUNT_ONE;
    return amounts;
}

bool solver_optimise(Solver *solver, const Instance *instance, int *machine, bool warm,
                     uint64_t work) {
    int count = instance->count;
    work_start(solver, work, count);
    if (!instance->speed && !instance->release) {
        int64_t low = 0;
        int64_t cost = 0;
        identical_solve(solver, instance, machine, warm, INT64_MIN, INT64_MAX, &low, &cost);
        return cost <= low;
    }
    AmountInstance amounts = {instance->objective == COVER,
                              instance->machines,
                              count,
                              .size = amounts_of(solver, instance->size, count),
                              .speed = amounts_of(solver, instance->speed, instance->machines),
                              .by_size = order_descending(solver, instance->size, count)};
    if (instance->release) {
        amounts.release = amounts_of(solver, instance->release, count);
        amounts.by_release = order_descending(solver, instance->release, count);
    }
    return any_model_solve(solver, &amounts, machine, warm, NULL);
}

OptAnswer solver_decide(Solver *solver, const Instance *instance, int64_t limit, int *machine,
                        bool warm, uint64_t work) {
    work_start(solver, work, instance->count);
    solver->nodes++;
    bool cover = instance->objective == COVER;
    int64_t total = 0;
    int64_t largest = 0;
    for (int job = 0; job < instance->count; job++) {
        total += instance->size[job];
        largest = MAX(largest, instance->size[job]);
    }
    __int128 capacity = (__int128)limit * instance->machines;
    if (cover ? capacity > total : capacity < total || largest > limit)
        return OPT_NO;
    limit = MAX(MIN(limit, total), 0);

    if (warm) {
        int64_t *load = SCRATCH_ZEROS(solver, int64_t, instance->machines);
        for (int job = 0; job < instance->count; job++)
            load[machine[job]] += instance->size[job];
        if (loads_cost(cover, load, instance->machines) <= as_cost(cover, limit) ||
            repair(solver, instance, limit, load, machine))
            return OPT_YES;
    }
    int64_t goal = as_cost(cover, limit);
    int64_t low = 0;
    int64_t cost = 0;
    if (identical_solve(solver, instance, machine, warm, goal, goal + 1, &low, &cost))
        return OPT_YES;
    return low > goal ? OPT_NO : OPT_UNKNOWN;
}
