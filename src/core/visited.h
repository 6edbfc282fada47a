// The nodes of a graph under construction, by keys that are lists of whole numbers.
#pragma once

#include <stddef.h>

// Zeroed is empty.
typedef struct {
    struct Visit *slots;
    size_t count, capacity;
    int *keys;
    size_t key_length, key_capacity;
} Visited;

// The node already stored under this key; if there is none, stores `node` and returns it.
size_t visited_intern(Visited *visited, const int *key, size_t length, size_t node);
void visited_clear(Visited *visited);
