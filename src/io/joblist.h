// Job lists as people save them, the two instance formats of the field, and our own results.
#pragma once

#include "core/schedule.h"

typedef struct {
    const char *column; // a name or a number from 1; null to find it
    bool realtime;      // each job comes with a release time
} JoblistOptions;

// `machines` is what the file says, or 0. Sizes may be zero; release times are read where given.
bool joblist_read(const char *path, const JoblistOptions *options, Input *input, int *machines,
                  Error *error);
