// Allocation that cannot return null: without memory the program says so and exits with status 2.
#pragma once

#include <stddef.h>
#include <stdlib.h>

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc)); // zeroed
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

// Returns `block` with room for `needed` items, growing it and `*capacity` geometrically.
void *reserve(void *block, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

char *copy_text(const char *text) __attribute__((returns_nonnull));
char *format_text(const char *format, ...) __attribute__((returns_nonnull, format(printf, 1, 2)));

// Left to themselves, GMP aborts, and Jansson leaves out what it cannot hold.
void memory_serve_libraries(void);
void *library_reallocate(void *block, size_t old_size, size_t size);

// For fopen and its like, where a lack of memory must not pass for a missing or damaged file.
void *unless_no_memory(void *result);
_Noreturn void out_of_memory(void);

size_t allocations_made(void); // by this thread, to show that an inner loop makes none

#define NEW(Type, count) ((Type *)allocate(count, sizeof(Type)))
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
