// Job lists as people save them, the instance formats of the field, and our own results.
#pragma once

#include "core/schedule.h"

#define JOBLIST_FORMATS "list table json log swf instance bpplib"

typedef struct {
    const char *format;                  // one of JOBLIST_FORMATS; null to tell it by the content
    const char *column, *release_column; // a name or a number from 1; null to find it
    bool realtime;                       // each job comes with a release time
    // No machine count was given. Only then is a file of one number a line taken for an instance
    // (M, N, the sizes), since 1, 1, 2 is also three jobs.
    bool needs_machines;
    bool quiet; // no notes on standard error, but for those on lines that are not read as jobs
} JoblistOptions;

// `machines` is what the file says, or 0. Sizes may be zero; release times are read where given.
bool joblist_read(const char *path, const JoblistOptions *options, Input *input, int *machines,
                  Error *error);

// The same for text in memory, which it changes. `name` is for messages.
bool joblist_parse(const char *name, char *text, const JoblistOptions *options, Input *input,
                   int *machines, Error *error);
