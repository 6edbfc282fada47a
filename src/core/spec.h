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

// Reads NAME[:key=value,...]; commas inside brackets belong to the value. FILE.lua and FILE.py,
// which take parameters too, become the name "lua" or "python" with the key "file"; exec:COMMAND
// becomes the name "exec" with the key "command".
bool spec_parse(Spec *spec, const char *text, Error *error);

const char *spec_get(const Spec *spec, const char *key); // null when absent
void spec_set(Spec *spec, const char *key, const char *value);
void spec_copy(Spec *to, const Spec *from);
void spec_clear(Spec *spec);

// "script.lua" or "script.py"; null unless the spec is of a script.
const char *spec_default_file(const Spec *spec);
bool spec_is_scripts_own(const char *key); // one of its `parameters`, and no key of ours

char *spec_text(const Spec *spec); // what spec_parse reads; the caller frees it
