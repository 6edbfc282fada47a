// A JSON Lines file that never keeps half a line.
#pragma once

#include "core/error.h"

#include <jansson.h>

typedef struct {
    const char *path; // null when closed
    int file;
} Journal;

bool journal_open(Journal *journal, const char *path, bool append, Error *error);
bool journal_add(Journal *journal, const json_t *entry, Error *error);
void journal_close(Journal *journal);
