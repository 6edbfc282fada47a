#include "algos/dispatcher.h"

void *dispatcher_open(const Algorithm *algorithm, Error *error) {
    Dispatcher *dispatcher = NEW(Dispatcher, 1);
    dispatcher->machines = algorithm->problem.machines;
    dispatcher->idle_from = NEW(Amount, dispatcher->machines);
    return dispatcher;
}

void dispatcher_close(void *workspace) {
    Dispatcher *dispatcher = workspace;
    free(dispatcher->idle_from);
    free(dispatcher->unreleased.at);
    free(dispatcher->waiting.at);
    free(dispatcher);
}

void dispatcher_restart(Dispatcher *dispatcher, const Feed *feed, Outcome *outcome) {
    dispatcher->feed = feed;
    dispatcher->outcome = outcome;
    outcome->value = AMOUNT_ZERO;
    for (int i = 0; i < dispatcher->machines; i++)
        dispatcher->idle_from[i] = AMOUNT_ZERO;
    dispatcher->unreleased.count = dispatcher->waiting.count = 0;
    for (size_t job = 0; job < feed->count; job++)
        heap_push(&dispatcher->unreleased, feed->release[job], job);
}

int dispatcher_first_idle(const Dispatcher *dispatcher) {
    const Amount *idle = dispatcher->idle_from;
    bool related = dispatcher->feed->setting.speed != NULL;
    int first = 0;
    for (int i = 1; i < dispatcher->machines; i++)
        if (related ? amount_lt(idle[i], idle[first]) : !amount_sorts_before(idle[first], idle[i]))
            first = i;
    return first;
}

void dispatcher_start(Dispatcher *dispatcher, size_t job, int machine, Amount time) {
    const Feed *feed = dispatcher->feed;
    Outcome *outcome = dispatcher->outcome;
    const Amount *speed = feed->setting.speed;
    Amount length = speed ? amount_div(feed->size[job], speed[machine]) : feed->size[job];
    dispatcher->idle_from[machine] = amount_add(time, length);
    outcome->value = amount_max(outcome->value, dispatcher->idle_from[machine]);
    outcome->machine[job] = machine;
    outcome->start[job] = time;
}

static int fastest_idle(const Dispatcher *dispatcher, int idle, Amount now) {
    const Amount *speed = dispatcher->feed->setting.speed;
    for (int i = 0; speed && i < dispatcher->machines; i++)
        if (amount_lt(speed[idle], speed[i]) && amount_le(dispatcher->idle_from[i], now))
            idle = i;
    return idle;
}

void dispatcher_largest_first(Dispatcher *dispatcher, const Factor *lock) {
    const Amount *size = dispatcher->feed->size;
    Heap *unreleased = &dispatcher->unreleased;
    Amount earliest = AMOUNT_ZERO;
    while (unreleased->count + dispatcher->waiting.count > 0) {
        int machine = dispatcher_first_idle(dispatcher);
        Amount now = amount_max(earliest, dispatcher->idle_from[machine]);
        if (dispatcher->waiting.count == 0)
            now = amount_max(now, unreleased->at[0].key);
        while (unreleased->count > 0 && amount_le(unreleased->at[0].key, now)) {
            size_t released = heap_pop(unreleased);
            heap_push(&dispatcher->waiting, amount_sub(AMOUNT_ZERO, size[released]), released);
        }
        size_t job = heap_pop(&dispatcher->waiting);
        dispatcher_start(dispatcher, job, fastest_idle(dispatcher, machine, now), now);
        earliest = now;
        if (lock)
            earliest = amount_add(
                now, amount_div(amount_mul(size[job], lock->numerator), lock->denominator));
    }
}
