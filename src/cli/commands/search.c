#include "cli/command.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/result.h"
#include "runner/inherited.h"
#include "runner/search/record.h"
#include "runner/search/start.h"
#include "runner/setup.h"
#include "runner/table.h"

#include <inttypes.h>
#include <string.h>

static bool check_options(const Options *options, Error *error) {
    if (options->grid.count > 1)
        return FAIL(error, "search takes one --grid, not a range");
    if (options->from_scratch && options->start)
        return FAIL(error, "--from-scratch uses no stored input; drop it or drop --start");
    if (!options->start && (options->input_format || options->release_column))
        return FAIL(error, "--input-format and --release-column are for the file of --start");
    if (start_is_all(options) && (!options->start || options->refute))
        return FAIL(error,
                    "--method program runs the program of --start FILE, and takes no --refute");
    if (options->refute && options->has_target)
        return FAIL(error, "--refute sets its own targets; drop --target");
    return true;
}

static Status status_of(const Options *options, const json_t *result) {
    // A row for which the algorithm is not defined has said so, and is no failure of the rest.
    if (json_is_string(result) && strcmp(json_string_value(result), NO_TIME_LEFT) != 0)
        return STATUS_DONE;
    if (!json_is_object(result))
        return STATUS_UNFINISHED;
    const json_t *work = json_object_get(json_object_get(result, "made"), "work");
    const json_t *exhaustive = json_object_get(work, "exhaustive");
    bool complete = json_is_true(json_object_get(exhaustive, "complete"));
    if (!options->has_target)
        return exhaustive && !complete ? STATUS_UNFINISHED : STATUS_DONE;
    Ratio ratio;
    ratio_init(&ratio);
    Error absent;
    bool reached = ratio_from_json(&ratio, json_object_get(result, "ratio"), &absent) &&
                   ratio_compare(&ratio, &options->target) >= 0;
    bool impossible =
        complete || (ratio_from_json(&ratio, json_object_get(result, "upper_bound"), &absent) &&
                     ratio_compare(&ratio, &options->target) < 0);
    ratio_clear(&ratio);
    if (reached)
        return STATUS_DONE;
    return impossible ? STATUS_NO : STATUS_UNFINISHED;
}

static void print_verdict(const Campaign *campaign, Status status) {
    const Options *options = campaign->options;
    SearchReport report = search_report(campaign->search);
    if (!start_is_all(options))
        printf("Found by %s; %" PRIu64 " %s in %.1f s.\n", report.found_by, report.evals,
               report.done >= 0 ? "nodes" : "scores", session_elapsed(campaign->session));
    if (report.complete)
        printf("This is the exact worst case for whole sizes up to %d and up to %d jobs.\n",
               options->grid.at[0], report.max_jobs);
    else if (report.done >= 0 && !report.reached_target)
        printf("The grid was searched to %.1f%% only.\n", 100 * report.done);
    if (report.reached_bound)
        puts("No input does better: this meets the proven bound.");
    if (options->has_target && status == STATUS_NO)
        printf("No input %sreaches the target.\n", report.complete ? "on this grid " : "");
    else if (options->has_target && status == STATUS_UNFINISHED && !start_is_all(options))
        puts("The target was not reached; allow more --time.");
}

static bool deliver_one(const Campaign *campaign, Status status, Error *error) {
    const Options *options = campaign->options;
    const json_t *result = json_array_get(campaign->results, 0);
    if (!json_is_object(result)) {
        SearchReport report = search_report(campaign->search);
        bool in_vain = report.complete || report.evals >= MEANINGFUL_EVALS;
        fputs(past_cutoff() || (out_of_time(campaign->deadline) && !in_vain)
                  ? "The time ran out before any input had been scored and checked.\n"
                  : "No input was found that fits the limits and the promises.\n",
              options->json ? stderr : stdout);
        return report_nothing(options, error);
    }
    if (record_note(result) && options->json && !options->quiet)
        progress_warn("%s", record_note(result));
    if (!options->json) {
        report_summary(search_report(campaign->search).best, campaign->algorithm);
        print_verdict(campaign, status);
        if (record_note(result))
            printf("Beware: %s. Allow a larger budget.\n", record_note(result));
    }
    return report_result(options, result, error);
}

static bool deliver_table(const Campaign *campaign, const json_t *table, Error *error) {
    const Options *options = campaign->options;
    const Sweep *sweep = campaign->sweep;
    if (!options->json)
        table_print(stdout, table);
    const json_t *only = json_array_get(campaign->results, 0);
    if (sweep->count == 1)
        return json_is_object(only) ? report_result(options, only, error)
                                    : report_nothing(options, error);
    json_t *document = result_new("sweep");
    json_object_set(document, "rows", (json_t *)table);
    json_t *results = json_array(), *result;
    size_t row;
    json_array_foreach(campaign->results, row, result) {
        json_array_append(results, json_is_object(result) ? result : json_null());
    }
    json_object_set_new(document, "results", results);
    // Written once more, because a failure while the search ran was only a warning.
    bool delivered = report_rows(options, sweep, document, campaign->results, error);
    json_decref(document);
    return delivered;
}

static Status conclude(const Campaign *campaign, Error *error) {
    const Sweep *sweep = campaign->sweep;
    Status status = STATUS_DONE;
    for (int row = 0; row < sweep->count; row++) {
        Status of_row =
            status_of(campaign->options, json_array_get(campaign->results, (size_t)row));
        status = MAX(status, of_row);
    }
    SearchReport report = search_report(campaign->search);
    if (sweep->count == 1 && report.complete && !report.best)
        status = STATUS_NO;
    if (cluster_rank() != 0)
        return status;
    progress_erase();
    json_t *table = record_table(campaign);
    bool delivered = sweep->count > 1 || campaign->options->refute
                         ? deliver_table(campaign, table, error)
                         : deliver_one(campaign, status, error);
    delivered &= !sweep->csv_path || table_write_csv(sweep->csv_path, table, error);
    json_decref(table);
    return delivered ? status : STATUS_BAD_INPUT;
}

static Status run_campaign(const Options *options, StartFile *start, const Spec *stored,
                           Error *error) {
    Opponents opponents;
    Campaign campaign = {
        .options = options, .opponents = &opponents, .sweep = &opponents.sweep, .start = start};
    if (opponents_init(&opponents, options, stored, error))
        campaign.session = session_open(options, campaign.sweep, error);
    Status status = STATUS_BAD_INPUT;
    if (campaign.session && campaign_run(&campaign, error))
        status = conclude(&campaign, error);
    campaign_clear(&campaign);
    session_close(campaign.session);
    opponents_clear(&opponents);
    return status;
}

// Without --algo, the result that --start names gives the algorithm and the problem.
static Status continue_result(const Options *options, StartFile *start, Error *error) {
    const Spec *stored = &start->sequence.algorithm;
    if (stored->name && setup_is_outside(stored)) {
        error_set(error, "%s: code or a command in a file is never run; name it with --algo",
                  file_name(options->start));
        return STATUS_BAD_INPUT;
    }
    Options own = options_inherited(options, start);
    own.realtime |= start->sequence.problem.realtime;
    own.schedules = own.schedules ? own.schedules : start->sequence.problem.schedules;
    Spec chosen = {0};
    if (stored->name)
        algorithm_drop_defaults(&chosen, stored, &start->sequence.problem);
    Status status = run_campaign(&own, start, stored->name ? &chosen : NULL, error);
    spec_clear(&chosen);
    options_inherited_clear(&own);
    return status;
}

// With --algo, it gives at most the machine count.
static Status attack_on_its_machines(const Options *options, StartFile *start, Error *error) {
    int machines = start->states_problem ? start_file_problem(start)->machines : 0;
    Options own = *options;
    own.machines = (Range){&machines, machines > 0};
    return run_campaign(&own, start, NULL, error);
}

static Status search_from(const Options *options, StartFile *start, Error *error) {
    bool counts_machines = options->machines.count > 0 || options->speeds.count > 0;
    if (!options->start || (options->algo && counts_machines))
        return run_campaign(options, start, NULL, error);
    if (!start_file_read(start, options, options->realtime, error))
        return STATUS_BAD_INPUT;
    return options->algo ? attack_on_its_machines(options, start, error)
                         : continue_result(options, start, error);
}

static Status search(const Options *options, Error *error) {
    if (!check_options(options, error))
        return STATUS_BAD_INPUT;
    StartFile start = {0};
    Status status = search_from(options, &start, error);
    start_file_clear(&start);
    return status;
}

const Command command_search = {
    .name = "search",
    .usage = "[CONFIG] --algo A -m M",
    .summary = "find a bad input for one algorithm",
    .details = "Searches on every core, for 10s unless --time or --evals says otherwise, and stops "
               "early at --target or at the algorithm's proven bound. The ratio is replayed in "
               "exact arithmetic. --method exhaustive with --grid gives the exact worst case on "
               "that grid. A range of machine counts, of one parameter (alpha=1.8..1.9:0.01) "
               "or of one speed (--speeds 1,s=1..3:0.1) "
               "makes a sweep: the rows share the budget, and -o names a folder.",
    .flags =
        "algo offline machines speeds objective known-opt known-sum order arrival schedules method "
        "grid max-jobs target from-scratch start input-format column release-column refute time "
        "evals memory threads seed checkpoint checkpoint-every output csv log json quiet",
    .examples = "adversary search --algo kpt:alpha=1.75 -m 4 --target 7/4 -o result.json\n"
                "adversary search --algo list -m 3 --method exhaustive --grid 4 --max-jobs 8\n"
                "adversary search --algo mr -m 7..10 --time 1m -o sweep\n"
                "adversary search --algo kpt:alpha=1.9 -m 20 --refute alpha --time 10m\n"
                "adversary search --start result.json -m 10,100,1000 --method program\n"
                "adversary search --algo mine.lua -m 50 --time 8h --checkpoint night -o best.json",
    .takes_config = true,
    .run = search,
};
