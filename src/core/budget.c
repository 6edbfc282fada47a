#include "core/budget.h"

#include <stdatomic.h>
#include <time.h>

static atomic_bool stopping;

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void request_stop(void) {
    atomic_store_explicit(&stopping, true, memory_order_relaxed);
}

bool stop_requested(void) {
    return atomic_load_explicit(&stopping, memory_order_relaxed);
}

bool out_of_time(double deadline) {
    return stop_requested() || (deadline > 0 && clock_seconds() >= deadline);
}
