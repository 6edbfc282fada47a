#include "core/budget.h"

#include <stdatomic.h>
#include <time.h>

static const double seconds_after_stop = 1;

static atomic_bool stopping;
static _Atomic double stopped_at, cutoff_at;

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void request_stop(void) {
    if (!stop_requested())
        stopped_at = clock_seconds();
    stopping = true;
}

bool stop_requested(void) {
    return atomic_load_explicit(&stopping, memory_order_relaxed);
}

bool out_of_time(double deadline) {
    return stop_requested() || (deadline > 0 && clock_seconds() >= deadline);
}

void set_cutoff(double moment) {
    cutoff_at = moment;
}

double cutoff(void) {
    double planned = cutoff_at, stopped = stopping ? stopped_at + seconds_after_stop : 0;
    return planned > 0 && (stopped == 0 || planned < stopped) ? planned : stopped;
}

bool past_cutoff(void) {
    double moment = cutoff();
    return moment > 0 && clock_seconds() >= moment;
}

bool check_in_time(Error *error) {
    return !past_cutoff() || FAIL(error, TIME_RAN_OUT);
}
