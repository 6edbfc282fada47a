// Sets of packings, one bit each.
#pragma once

#include "core/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint64_t Word;

// A view of the words first..end-1 of a set; all others are zero.
typedef struct {
    const Word *word;
    int first, end;
} Set;

// Room to build a set in, indexed from word 0. Zeroed is empty.
typedef struct {
    Word *word;
    size_t capacity;
} Canvas;

// New words are zero.
static inline void canvas_grow(Canvas *canvas, size_t words) {
    size_t had = canvas->capacity;
    if (words <= had)
        return;
    canvas->word = reserve(canvas->word, &canvas->capacity, words, sizeof(Word));
    memset(canvas->word + had, 0, (canvas->capacity - had) * sizeof(Word));
}

static inline void canvas_wipe(Canvas *canvas, int first, int end) {
    canvas_grow(canvas, (size_t)end + 1);
    if (first < end)
        memset(canvas->word + first, 0, (size_t)(end - first) * sizeof(Word));
}

// Adds the part of the set that lies within first..end-1.
static inline void canvas_add(Canvas *canvas, Set set, int first, int end) {
    for (int i = MAX(first, set.first); i < MIN(end, set.end); i++)
        canvas->word[i] |= set.word[i - set.first];
}

static inline Set set_trimmed(Set set) {
    for (; set.first < set.end && !*set.word; set.first++)
        set.word++;
    while (set.first < set.end && !set.word[set.end - 1 - set.first])
        set.end--;
    return set;
}

static inline Set canvas_view(const Canvas *canvas, int first, int end) {
    return set_trimmed((Set){canvas->word + first, first, MAX(first, end)});
}

static inline bool set_is_empty(Set trimmed) {
    return trimmed.first == trimmed.end;
}

static inline bool sets_meet(Set a, Set b) {
    for (int i = MAX(a.first, b.first), end = MIN(a.end, b.end); i < end; i++)
        if (a.word[i - a.first] & b.word[i - b.first])
            return true;
    return false;
}
