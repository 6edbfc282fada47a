#include "cli/report.h"

#include "core/cluster.h"
#include "io/result.h"
#include "io/summary.h"

#include <stdlib.h>

bool report_result(const Options *options, const json_t *result, Error *error) {
    if (cluster_rank() != 0)
        return true;
    if (options->json) {
        char *text = result_text(result);
        fputs(text, stdout);
        free(text);
    }
    return !options->output || result_write(options->output, result, error);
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
