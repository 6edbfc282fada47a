#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local size_t calls;

size_t allocations_made(void) {
    return calls;
}

static void *checked(void *block) {
    calls++;
    if (block)
        return block;
    fputs("adversary: out of memory; lower --memory or use a smaller input\n", stderr);
    _Exit(2);
}

void *allocate(size_t count, size_t size) {
    return checked(calloc(MAX(count, 1), MAX(size, 1)));
}

void *reallocate(void *block, size_t count, size_t size) {
    return checked(reallocarray(block, MAX(count, 1), MAX(size, 1)));
}

void *reserve(void *block, size_t *capacity, size_t needed, size_t size) {
    if (block && needed <= *capacity)
        return block;
    *capacity = MAX(needed, *capacity + *capacity / 2 + 8);
    return reallocate(block, *capacity, size);
}

char *copy_text(const char *text) {
    return checked(strdup(text));
}

char *format_text(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}
