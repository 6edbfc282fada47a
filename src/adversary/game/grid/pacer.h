// What the threads of one search share besides their tables: memory in use, and when to pause.
//
// The search runs in slices. To pause, every thread unwinds; its finished work is in the tables,
// so the next slice is soon back where this one ended. Tables change shape only between slices.
#pragma once

#include "core/budget.h"

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

// Keeps what a thread writes at every node off the cache lines that the others read.
typedef char Gap[64];

// About what each kind of work takes, in nanoseconds.
enum { NODE_COST = 3000, STEPPED_WORD_COST = 100, TABLE_BYTE_COST = 5, RELAXED_NODE_COST = 1000 };

typedef struct {
    size_t limit;
    double slice_end, deadline; // the first by pacer_time
    // A search that resumes may take another way. So that a lone thread always takes the same, its
    // slices are measured in work.
    bool alone;
    uint64_t work;
    bool in_slice; // results that end in a pause are thrown away, so they may be cut short
    atomic_bool pause, too_large;
    Gap before;
    atomic_size_t used;
    Gap after;
} Pacer;

static inline bool pacer_paused(const Pacer *pacer) {
    return atomic_load_explicit(&pacer->pause, memory_order_relaxed);
}

static inline void pacer_pause(Pacer *pacer) {
    atomic_store_explicit(&pacer->pause, true, memory_order_relaxed);
}

static inline void pacer_give_up(Pacer *pacer) {
    pacer->too_large = true;
    pacer_pause(pacer);
}

static inline void pacer_charge(Pacer *pacer, size_t bytes) {
    if (atomic_fetch_add_explicit(&pacer->used, bytes, memory_order_relaxed) + bytes > pacer->limit)
        pacer_pause(pacer);
}

static inline void pacer_refund(Pacer *pacer, size_t bytes) {
    atomic_fetch_sub_explicit(&pacer->used, bytes, memory_order_relaxed);
}

static inline void pacer_count(Pacer *pacer, uint64_t work) {
    if (pacer->alone)
        pacer->work += work;
}

static inline double pacer_time(const Pacer *pacer) {
    return pacer->alone ? (double)pacer->work * 1e-9 : clock_seconds();
}

// A slice ends only after progress, or short slices could repeat the same descent for ever.
static inline void pacer_check_clock(Pacer *pacer, bool progressed) {
    if ((progressed && pacer_time(pacer) > pacer->slice_end) || out_of_time(pacer->deadline))
        pacer_pause(pacer);
}
