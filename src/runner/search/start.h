// --start: a job list, a sequence, a program or a strategy as a starting point.
#pragma once

#include "adversary/search/search.h"
#include "runner/start_file.h"

#include <string.h>

// Whether the start's program is to be run as it stands, and nothing searched.
static inline bool start_is_all(const Options *options) {
    return !strcmp(options->method, "program");
}

// Reads the file into `start`, unless that has been done.
bool start_from_file(Search *search, const Algorithm *algorithm, const Options *options,
                     StartFile *start, Error *error);

// Its offline schedule comes along if it is a valid one for this many machines.
bool start_from_sequence(Search *search, const Algorithm *algorithm, const Sequence *sequence,
                         const char *origin, Error *error);
