#include "opt/common/failures.h"

enum { FIRST_CAPACITY = 128, LAST_ON_SCRATCH = 2048, GROWTH = 4 };

Failures failures_new(Solver *solver, int words) {
    Failures failures = {.words = words, .most_bytes = solver->memory / 4};
    failures.capacity = work_left(solver) < 4 * LAST_ON_SCRATCH ? FIRST_CAPACITY : LAST_ON_SCRATCH;
    failures.slots = SCRATCH_ZEROS(solver, uint64_t, failures.capacity * words);
    if (failures.capacity == FIRST_CAPACITY)
        failures.most_bytes = 0;
    return failures;
}

void failures_free(Failures *failures) {
    if (failures->on_heap)
        free(failures->slots);
}

uint64_t key_hash(const uint64_t *key, int words) {
    uint64_t hash = 0;
    for (int i = 0; i < words; i++)
        hash = scramble(hash + key[i]);
    return hash;
}

static uint64_t *slot_of(const Failures *failures, const uint64_t *key) {
    size_t index = key_hash(key, failures->words) & (failures->capacity - 1);
    return failures->slots + index * failures->words;
}

bool failures_has(const Failures *failures, const uint64_t *key) {
    return memcmp(slot_of(failures, key), key, failures->words * sizeof *key) == 0;
}

static void grow(Failures *failures) {
    Failures old = *failures;
    failures->capacity *= GROWTH;
    failures->slots = NEW(uint64_t, failures->capacity * old.words);
    failures->on_heap = true;
    for (size_t i = 0; i < old.capacity; i++) {
        const uint64_t *key = old.slots + i * old.words;
        memcpy(slot_of(failures, key), key, old.words * sizeof *key);
    }
    failures_free(&old);
}

void failures_add(Failures *failures, const uint64_t *key) {
    size_t key_bytes = failures->words * sizeof *key;
    if (++failures->stored > failures->capacity / 2 &&
        failures->capacity * GROWTH * key_bytes <= failures->most_bytes)
        grow(failures);
    memcpy(slot_of(failures, key), key, key_bytes);
}
