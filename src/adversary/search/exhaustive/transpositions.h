// A transposition table of fixed size that threads share without locks. New entries evict old ones.
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

// Two independent hashes: one picks the place and the other, of 64 bits, confirms it.
typedef struct {
    uint64_t place, check;
} Key;

// An entry that two threads wrote at once fails its check, because the check is folded with the
// data.
typedef struct {
    _Atomic uint64_t folded_check, data;
} Transposition;

typedef struct {
    Transposition *entries;
    size_t count;
} Transpositions;

void transpositions_init(Transpositions *table, size_t bytes);
void transpositions_clear(Transpositions *table);

static inline Transposition *transpositions_entry(const Transpositions *table, Key key) {
    return &table->entries[(size_t)((unsigned __int128)key.place * table->count >> 64)];
}

// 0 if absent.
static inline uint64_t transpositions_get(const Transpositions *table, Key key) {
    Transposition *entry = transpositions_entry(table, key);
    uint64_t data = atomic_load_explicit(&entry->data, memory_order_relaxed);
    uint64_t folded = atomic_load_explicit(&entry->folded_check, memory_order_relaxed);
    return (folded ^ data) == key.check ? data : 0;
}

static inline void transpositions_put(Transpositions *table, Key key, uint64_t data) {
    Transposition *entry = transpositions_entry(table, key);
    atomic_store_explicit(&entry->data, data, memory_order_relaxed);
    atomic_store_explicit(&entry->folded_check, key.check ^ data, memory_order_relaxed);
}
