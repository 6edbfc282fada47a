#include "cli/report.h"

#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/result.h"
#include "io/summary.h"
#include "runner/signals.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static bool any_output_is(const Options *options, int descriptor) {
    const char *paths[] = {options->output, options->csv, options->log};
    for (size_t i = 0; i < LENGTH(paths); i++)
        if (paths[i] && file_is_descriptor(paths[i], descriptor))
            return true;
    return false;
}

static bool outputs_to_stdout(const Options *options) {
    return options->output && file_is_descriptor(options->output, STDOUT_FILENO);
}

void report_prepare(Options *options) {
    if (options->output) // a reader that leaves in the middle of the summary must not cost the file
        signal(SIGPIPE, SIG_IGN);
    options->json |= outputs_to_stdout(options);
    options->quiet |= any_output_is(options, STDERR_FILENO) && !isatty(STDERR_FILENO);
    if (any_output_is(options, STDOUT_FILENO))
        stdout = stderr; // as glibc allows; documents are written to the descriptor itself
}

bool report_result(const Options *options, const json_t *result, Error *error) {
    signals_end_at(0);
    if (cluster_rank() != 0)
        return true;
    bool written = !options->output || result_write(options->output, result, error);
    if (!options->json || outputs_to_stdout(options))
        return written;
    Error second;
    return result_write("-", result, written ? error : &second) && written;
}

bool report_nothing(const Options *options, Error *error) {
    return !options->output || !file_is_stream(options->output) ||
           file_write(options->output, "", 0, error);
}

bool report_rows(const Options *options, const Sweep *sweep, const json_t *document,
                 const json_t *results, Error *error) {
    Options whole = *options;
    whole.output = sweep->streamed ? options->output : NULL;
    bool ok = true;
    for (int row = 0; row < sweep->count; row++) {
        const json_t *result = json_array_get(results, (size_t)row);
        if (sweep->rows[row].path && json_is_object(result))
            ok &= result_write(sweep->rows[row].path, result, error);
    }
    return report_result(&whole, document, error) && ok;
}

void report_summary(const Sequence *sequence, const Algorithm *algorithm) {
    mpq_t bound;
    mpq_init(bound);
    summary_print_sequence(stdout, sequence,
                           algorithm_proven_bound(algorithm, bound) ? bound : NULL);
    mpq_clear(bound);
    const char *keep = spec_get(&algorithm->spec, "keep");
    if (algorithm->traits & ALGO_PARALLEL)
        printf("The best of %zu schedules counts%s.\n", algorithm->schedules,
               keep && keep[0] == 'f' ? "; guesses that cannot fit the optimum are left out" : "");
}

bool report_sequence(const Options *options, const Sequence *sequence, const Algorithm *algorithm,
                     json_t *extra, Error *error) {
    signals_end_at(0);
    if (!options->json)
        report_summary(sequence, algorithm);
    bool delivered = true;
    if (options->json || options->output) {
        json_t *result = sequence_to_json(sequence);
        if (extra)
            json_object_update(result, extra);
        setup_stamp(result, options, NULL);
        delivered = report_result(options, result, error);
        json_decref(result);
    }
    json_decref(extra);
    return delivered;
}
