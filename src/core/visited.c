#include "core/visited.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <string.h>

typedef struct Visit {
    uint64_t hash;
    size_t start, length, node; // the length is 0 in an empty slot
} Visit;

static void grow(Visited *visited) {
    size_t capacity = MAX(2 * visited->capacity, 64);
    Visit *slots = NEW(Visit, capacity);
    for (size_t i = 0; i < visited->capacity; i++) {
        size_t at = visited->slots[i].hash % capacity;
        while (visited->slots[i].length && slots[at].length)
            at = (at + 1) % capacity;
        if (visited->slots[i].length)
            slots[at] = visited->slots[i];
    }
    free(visited->slots);
    visited->slots = slots;
    visited->capacity = capacity;
}

size_t visited_intern(Visited *visited, const int *key, size_t length, size_t node) {
    if (2 * visited->count >= visited->capacity)
        grow(visited);
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = scramble(hash + key[i] + 1);
    size_t at = hash % visited->capacity;
    for (; visited->slots[at].length; at = (at + 1) % visited->capacity) {
        const Visit *visit = &visited->slots[at];
        if (visit->hash == hash && visit->length == length &&
            !memcmp(visited->keys + visit->start, key, length * sizeof(int)))
            return visit->node;
    }
    visited->slots[at] = (Visit){hash, visited->key_length, length, node};
    visited->count++;
    visited->keys =
        reserve(visited->keys, &visited->key_capacity, visited->key_length + length, sizeof(int));
    memcpy(visited->keys + visited->key_length, key, length * sizeof(int));
    visited->key_length += length;
    return node;
}

void visited_clear(Visited *visited) {
    free(visited->slots);
    free(visited->keys);
}
