#include "opt/any_model/timetable.h"

static int by_speed(const void *a, const void *b) {
    Amount first = *(const Amount *)a;
    Amount second = *(const Amount *)b;
    return amount_lt(first, second) - amount_lt(second, first);
}

static void tighten(const General *general, Time *bound, Time candidate) {
    if (time_better(general, *bound, candidate))
        *bound = candidate;
}

// Jobs released at time t or later start no sooner, alone on the fastest machine or spread on all.
static void bound_by_release(const General *general, Amount fastest, Amount all, Time *bound) {
    Amount later = AMOUNT_ZERO;
    for (int i = 0; i < general->count; i++) {
        int job = general->by_release[i];
        Amount release = general->release[job];
        later = amount_add(later, general->size[job]);
        tighten(general, bound, (Time){amount_add(amount_mul(release, all), later), all});
        tighten(general, bound,
                (Time){amount_add(amount_mul(release, fastest), general->size[job]), fastest});
    }
}

// On machines of speed 1, each waits for a job of its own among those released from some time on,
// at best one of the first m. One that runs none of them is charged a release, which the makespan
// exceeds.
static void bound_by_waiting(const General *general, Time *bound) {
    int machines = general->machines;
    Amount sum = AMOUNT_ZERO;
    for (int i = 0; i < general->count; i++) {
        int job = general->by_release[i];
        sum = amount_add(sum, amount_add(general->size[job], general->release[job]));
        if (i >= machines)
            sum = amount_sub(sum, general->release[general->by_release[i - machines]]);
        if (i + 1 >= machines)
            tighten(general, bound, (Time){sum, amount_of(machines)});
    }
    // Every finishing time is whole.
    if (amount_is_small(bound->work) && amount_small(bound->speed) > 1) {
        int64_t speed = amount_small(bound->speed);
        *bound = (Time){amount_of((amount_small(bound->work) + speed - 1) / speed), AMOUNT_ONE};
    }
}

// For makespan, the k largest jobs run on at most k machines, at best the fastest. For cover, at
// least m - k machines, at best the slowest, share the other jobs.
Time shop_bound(const Shop *shop, const Amount *rest) {
    const General *general = shop->general;
    int machines = general->machines;
    Amount *speed = SCRATCH(shop->solver, Amount, machines);
    memcpy(speed, general->speed, machines * sizeof *speed);
    qsort(speed, machines, sizeof *speed, by_speed);
    Amount all = AMOUNT_ZERO;
    for (int i = 0; i < machines; i++)
        all = amount_add(all, speed[i]);
    Time bound = {rest[0], all};
    if (general->release && general->cover) {
        // Idle time counts as cover, but ends with the last release.
        Amount idle = amount_mul(general->release[general->by_release[0]], all);
        return (Time){general->count < machines ? AMOUNT_ZERO : amount_add(idle, bound.work), all};
    }
    Amount fast = AMOUNT_ZERO;
    for (int k = 1; k < machines && k <= general->count; k++) {
        fast = amount_add(fast, speed[k - 1]);
        tighten(general, &bound,
                general->cover ? (Time){rest[k], amount_sub(all, fast)}
                               : (Time){amount_sub(rest[0], rest[k]), fast});
    }
    if (general->release)
        bound_by_release(general, speed[0], all, &bound);
    if (general->release && amount_eq(speed[0], AMOUNT_ONE))
        bound_by_waiting(general, &bound);
    return bound;
}
