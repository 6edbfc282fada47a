// A finished sequence on its way out: the file, the JSON or the summary.
#pragma once

#include "cli/setup.h"

void report_summary(const Sequence *sequence, const Algorithm *algorithm);

// The keys of `extra`, which is stolen and may be null, join the result.
bool report_sequence(const Options *options, const Sequence *sequence, const Algorithm *algorithm,
                     json_t *extra, Error *error);
