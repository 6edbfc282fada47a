// A string that is built by printing to it.
#pragma once

#include <stdio.h>

// It must stay where it is while it is open.
typedef struct {
    FILE *out;
    char *data;
    size_t size, capacity;
    char buffer[256];
} Text;

void text_open(Text *text);
char *text_close(Text *text); // the caller frees the string; `size` is its length
