// JSON Lines, to a stream or to a file that never keeps half a line.
#pragma once

#include "io/file/compression.h"

#include <jansson.h>

typedef struct {
    const char *path; // null when closed
    int file;
    bool is_stream;
    Compression compression; // each line is packed on its own, so the file is whole after each
} Journal;

// A stream is always appended to.
bool journal_open(Journal *journal, const char *path, bool append, Error *error);
bool journal_add(Journal *journal, const json_t *entry, Error *error);
void journal_close(Journal *journal);
