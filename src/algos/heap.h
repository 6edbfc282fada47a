// A heap with the least key on top; of equal keys, the least id. Zeroed is empty.
#pragma once

#include "core/amount.h"
#include "core/memory.h"

typedef struct {
    Amount key;
    size_t id;
} HeapEntry;

typedef struct {
    HeapEntry *at;
    size_t count, capacity;
} Heap;

static inline bool heap_before(HeapEntry a, HeapEntry b) {
    return a.id < b.id ? amount_le(a.key, b.key) : amount_lt(a.key, b.key);
}

static inline void heap_push(Heap *heap, Amount key, size_t id) {
    if (heap->count == heap->capacity)
        heap->at = reserve(heap->at, &heap->capacity, heap->count + 1, sizeof *heap->at);
    HeapEntry entry = {key, id};
    size_t hole = heap->count++;
    for (; hole > 0 && heap_before(entry, heap->at[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap->at[hole] = heap->at[(hole - 1) / 2];
    heap->at[hole] = entry;
}

static inline void heap_replace_top(Heap *heap, HeapEntry entry) {
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; hole = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && heap_before(heap->at[child + 1], heap->at[child]);
        if (heap_before(entry, heap->at[child]))
            break;
        heap->at[hole] = heap->at[child];
    }
    heap->at[hole] = entry;
}

// These two return the id that was on top.
static inline size_t heap_pop(Heap *heap) {
    size_t id = heap->at[0].id;
    heap->count--;
    heap_replace_top(heap, heap->at[heap->count]);
    return id;
}

static inline size_t heap_raise_top(Heap *heap, Amount by) {
    size_t id = heap->at[0].id;
    heap_replace_top(heap, (HeapEntry){amount_add(heap->at[0].key, by), id});
    return id;
}
