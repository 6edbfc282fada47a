#include "opt/any_model/time_bound.h"

static int by_speed(const void *a, const void *b) {
    Amount first = *(const Amount *)a;
    Amount second = *(const Amount *)b;
    return amount_lt(first, second) - amount_lt(second, first);
}

static void tighten(const AmountInstance *instance, Time *bound, Time candidate) {
    if (time_better(instance, *bound, candidate))
        *bound = candidate;
}

// Jobs released at time t or later start no sooner, alone on the fastest machine or spread on all.
static void bound_by_release(const AmountInstance *instance, Amount fastest, Amount all,
                             Time *bound) {
    Amount later = AMOUNT_ZERO;
    for (int i = 0; i < instance->count; i++) {
        int job = instance->by_release[i];
        Amount release = instance->release[job];
        later = amount_add(later, instance->size[job]);
        tighten(instance, bound, (Time){amount_add(amount_mul(release, all), later), all});
        tighten(instance, bound,
                (Time){amount_add(amount_mul(release, fastest), instance->size[job]), fastest});
    }
}

// On machines of speed 1, each waits for a job of its own among those released from some time on,
// at best one of the first m. One that runs none of them is charged a release, which the makespan
// exceeds.
static void bound_by_waiting(const AmountInstance *instance, Time *bound) {
    int machines = instance->machines;
    Amount sum = AMOUNT_ZERO;
    for (int i = 0; i < instance->count; i++) {
        int job = instance->by_release[i];
        sum = amount_add(sum, amount_add(instance->size[job], instance->release[job]));
        if (i >= machines)
            sum = amount_sub(sum, instance->release[instance->by_release[i - machines]]);
        if (i + 1 >= machines)
            tighten(instance, bound, (Time){sum, amount_of(machines)});
    }
    // Every finishing time is whole.
    if (amount_is_small(bound->work) && amount_small(bound->speed) > 1) {
        int64_t speed = amount_small(bound->speed);
        *bound = (Time){amount_of((amount_small(bound->work) + speed - 1) / speed), AMOUNT_ONE};
    }
}

// For makespan, the k largest jobs run on at most k machines, at best the fastest. For cover, at
// least m - k machines, at best the slowest, share the other jobs.
Time time_bound(Solver *solver, const AmountInstance *instance, const Amount *rest) {
    int machines = instance->machines;
    Amount *speed = SCRATCH(solver, Amount, machines);
    memcpy(speed, instance->speed, machines * sizeof *speed);
    qsort(speed, machines, sizeof *speed, by_speed);
    Amount all = AMOUNT_ZERO;
    for (int i = 0; i < machines; i++)
        all = amount_add(all, speed[i]);
    Time bound = {rest[0], all};
    if (instance->release && instance->cover) {
        // Idle time counts as cover, but ends with the last release.
        Amount idle = amount_mul(instance->release[instance->by_release[0]], all);
        return (Time){instance->count < machines ? AMOUNT_ZERO : amount_add(idle, bound.work), all};
    }
    Amount fast = AMOUNT_ZERO;
    for (int k = 1; k < machines && k <= instance->count; k++) {
        fast = amount_add(fast, speed[k - 1]);
        tighten(instance, &bound,
                instance->cover ? (Time){rest[k], amount_sub(all, fast)}
                                : (Time){amount_sub(rest[0], rest[k]), fast});
    }
    if (instance->release)
        bound_by_release(instance, speed[0], all, &bound);
    if (instance->release && amount_eq(speed[0], AMOUNT_ONE))
        bound_by_waiting(instance, &bound);
    return bound;
}
