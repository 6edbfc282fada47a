// A finished result on its way out: the file, the JSON or the summary.
#pragma once

#include "runner/setup.h"
#include "runner/sweep.h"

// Keeps documents apart from talk. With -o on standard output the command runs as under --json.
// With
// --csv or --log there, `stdout` becomes standard error. With any on standard error, it is quiet.
void report_prepare(Options *options);

// Writes -o, and prints the JSON under --json. Otherwise the summary is the caller's to print.
bool report_result(const Options *options, const json_t *result, Error *error);

// In place of a result, so that the reader of a pipe does not wait for ever.
bool report_nothing(const Options *options, Error *error);

// For several rows: each of `results` goes to its row's file, and `document` to --json or a stream.
bool report_rows(const Options *options, const Sweep *sweep, const json_t *document,
                 const json_t *results, Error *error);

void report_summary(const Sequence *sequence, const Algorithm *algorithm);

// The keys of `extra`, which is stolen and may be null, join the result.
bool report_sequence(const Options *options, const Sequence *sequence, const Algorithm *algorithm,
                     json_t *extra, Error *error);
