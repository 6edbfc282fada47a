// An algorithm's name and parameters, as text. Zeroed is empty.
#pragma once

#include "core/error.h"

#include <stddef.h>

typedef struct {
    char *key, *value;
} SpecEntry;

typedef struct {
    char *name;
    SpecEntry *entries;
    size_t count;
} Spec;

// Reads NAME[:key=value,...]; commas inside brackets belong to the value. FILE.lua becomes the name
// "lua" with the key "file", and exec:COMMAND the name "exec" with the key "command".
bool spec_parse(Spec *spec, const char *text, Error *error);

const char *spec_get(const Spec *spec, const char *key); // null when absent
void spec_set(Spec *spec, const char *key, const char *value);
void spec_copy(Spec *to, const Spec *from);
void spec_clear(Spec *spec);

char *spec_text(const Spec *spec); // what spec_parse reads; the caller frees it
