// A cache of the states from which one search has failed. Keys are kept whole, so it cannot err.
#pragma once

#include "opt/common/workspace.h"

typedef struct {
    uint64_t *slots;
    int words; // in a key; no key is all zeros
    size_t capacity, stored, most_bytes;
    bool on_heap;
} Failures;

// Starts small, on scratch. It grows within the solver's memory, and then overwrites.
Failures failures_new(Solver *solver, int words);
void failures_free(Failures *failures);

bool failures_has(const Failures *failures, const uint64_t *key);
void failures_add(Failures *failures, const uint64_t *key);

uint64_t key_hash(const uint64_t *key, int words);
