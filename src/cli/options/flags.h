// The one table of flags, from which parsing, --help, the man page and completion all come.
#pragma once

#include "runner/options.h"

enum { MAX_THREADS = 1024 };

typedef struct Flag Flag;

struct Flag {
    const char *name;
    char letter;       // 0 for none
    const char *value; // what to call its value; null for a switch
    bool (*parse)(const Flag *flag, const char *text, Options *options, Error *error);
    size_t field; // the offset in Options that `parse` fills
    const char *help;
    int64_t least, most; // for whole numbers
    const char *words;   // the choices, or the words to complete, separated by spaces
};

extern const Flag flag_table[]; // ends with a null name
