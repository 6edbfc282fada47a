// A finished result on its way out: the file, the JSON or the summary.
#pragma once

#include "runner/setup.h"

// Writes -o, and prints the JSON under --json. Otherwise the summary is the caller's to print.
bool report_result(const Options *options, const json_t *result, Error *error);

void report_summary(const Sequence *sequence, const Algorithm *algorithm);

// The keys of `extra`, which is stolen and may be null, join the result.
bool report_sequence(const Options *options, const Sequence *sequence, const Algorithm *algorithm,
                     json_t *extra, Error *error);
