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
} TableEntry;

typedef struct {
    TableEntry *entries;
    size_t count;
} Table;

void table_init(Table *table, size_t bytes);
void table_clear(Table *table);

static inline TableEntry *table_entry(const Table *table, Key key) {
    return &table->entries[(size_t)((unsigned __int128)key.place * table->count >> 64)];
}

// 0 if absent.
static inline uint64_t table_get(const Table *table, Key key) {
    TableEntry *entry = table_entry(table, key);
    uint64_t data = atomic_load_explicit(&entry->data, memory_order_relaxed);
    uint64_t folded = atomic_load_explicit(&entry->folded_check, memory_order_relaxed);
    return (folded ^ data) == key.check ? data : 0;
}

static inline void table_put(Table *table, Key key, uint64_t data) {
    TableEntry *entry = table_entry(table, key);
    atomic_store_explicit(&entry->data, data, memory_order_relaxed);
    atomic_store_explicit(&entry->folded_check, key.check ^ data, memory_order_relaxed);
}
