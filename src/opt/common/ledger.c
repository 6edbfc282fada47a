#include "opt/common/ledger.h"

#include "opt/common/failures.h"

#include <limits.h>

enum {
    MOST_SLOTS = 1 << 20,
    PROBES = 8,
    MARKS = 1 << 12,
    LEAST_COST = 1000, // of a state worth keeping. It doubles with each sixteenth of the slots.
    DOUBLINGS = 16,
};
enum { EMPTY, WRITING, LEAST_TAG };

// A slot is written once, and its tag last, so reading needs no lock. Keys are kept whole.
struct Ledger {
    size_t capacity;
    int stride; // the topic, and then the key
    _Atomic uint64_t *tags;
    uint64_t *slots;
    atomic_size_t stored;
    atomic_int fewest_machines; // of any costly state; the states below are not looked up
    _Atomic uint64_t marks[MARKS];
};

Ledger *ledger_new(int words, size_t memory) {
    Ledger *ledger = NEW(Ledger, 1);
    ledger->stride = 1 + words;
    ledger->capacity = MOST_SLOTS;
    while (ledger->capacity > DOUBLINGS &&
           ledger->capacity * (1 + ledger->stride) * sizeof(uint64_t) > memory)
        ledger->capacity /= 2;
    ledger->tags = NEW(_Atomic uint64_t, ledger->capacity);
    ledger->slots = NEW(uint64_t, ledger->capacity * ledger->stride);
    ledger->fewest_machines = INT_MAX;
    return ledger;
}

void ledger_free(Ledger *ledger) {
    if (!ledger)
        return;
    free(ledger->tags);
    free(ledger->slots);
    free(ledger);
}

static uint64_t tag_of(const Visit *visit) {
    return MAX(scramble(key_hash(visit->key, visit->words) + (uint64_t)visit->topic), LEAST_TAG);
}

static bool has_failed(const Visit *visit) {
    const Ledger *ledger = visit->ledger;
    for (size_t probe = 0; probe < PROBES; probe++) {
        size_t at = (visit->tag + probe) & (ledger->capacity - 1);
        uint64_t tag = atomic_load_explicit(&ledger->tags[at], memory_order_acquire);
        const uint64_t *slot = ledger->slots + at * ledger->stride;
        if (tag == EMPTY)
            return false;
        if (tag == visit->tag && slot[0] == (uint64_t)visit->topic &&
            memcmp(slot + 1, visit->key, visit->words * sizeof *slot) == 0)
            return true;
    }
    return false;
}

static void store(const Visit *visit) {
    Ledger *ledger = visit->ledger;
    uint64_t tag = tag_of(visit);
    for (size_t probe = 0; probe < PROBES; probe++) {
        size_t at = (tag + probe) & (ledger->capacity - 1);
        uint64_t found = EMPTY, *slot = ledger->slots + at * ledger->stride;
        if (atomic_compare_exchange_strong(&ledger->tags[at], &found, WRITING)) {
            slot[0] = (uint64_t)visit->topic;
            memcpy(slot + 1, visit->key, visit->words * sizeof *slot);
            atomic_store_explicit(&ledger->tags[at], tag, memory_order_release);
            ledger->stored++;
        }
        if (found == EMPTY || found == tag)
            return;
    }
}

static _Atomic uint64_t *mark_of(const Visit *visit) {
    return &visit->ledger->marks[(visit->tag >> 32) % MARKS];
}

// A mark that is lost or stale only changes the order of the search.
Admittance ledger_enter(Visit *visit, const Solver *solver, bool may_wait) {
    visit->entered_at = solver->nodes;
    visit->tag = EMPTY;
    if (!visit->ledger || visit->machines < atomic_load_explicit(&visit->ledger->fewest_machines,
                                                                 memory_order_relaxed))
        return VISIT_ENTERED;
    visit->tag = tag_of(visit);
    if (has_failed(visit))
        return VISIT_FAILS;
    if (may_wait && atomic_load_explicit(mark_of(visit), memory_order_relaxed) == visit->tag)
        return VISIT_TAKEN;
    atomic_store_explicit(mark_of(visit), visit->tag, memory_order_relaxed);
    return VISIT_ENTERED;
}

void ledger_leave(const Visit *visit, const Solver *solver, bool failed) {
    Ledger *ledger = visit->ledger;
    if (visit->tag != EMPTY)
        atomic_store_explicit(mark_of(visit), EMPTY, memory_order_relaxed);
    uint64_t cost = solver->nodes - visit->entered_at;
    if (!ledger || cost < LEAST_COST ||
        cost < (uint64_t)LEAST_COST << ledger->stored * DOUBLINGS / ledger->capacity)
        return;
    if (visit->machines < ledger->fewest_machines)
        ledger->fewest_machines = visit->machines;
    if (failed)
        store(visit);
}
