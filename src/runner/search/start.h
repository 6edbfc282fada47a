// --start: a job list, a sequence or a strategy as a starting point.
#pragma once

#include "adversary/search/search.h"
#include "runner/options.h"

bool start_from_file(Search *search, const Algorithm *algorithm, const Options *options,
                     Error *error);

// Its offline schedule comes along if it is a valid one for this many machines.
bool start_from_sequence(Search *search, const Algorithm *algorithm, const Sequence *sequence,
                         const char *origin, Error *error);
