#include "runner/search/record.h"

#include "core/memory.h"
#include "io/program_json.h"
#include "io/result.h"
#include "runner/search/start.h"
#include "runner/setup.h"
#include "runner/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { VERSION = 1 };

static uint64_t all_evals(const Campaign *campaign, const SearchReport *report) {
    return campaign->evals_before + report->evals;
}

// Under --refute a result is one that has refuted, however it was found.
static bool is_scant(const Campaign *campaign, const SearchReport *report) {
    return report->evals < MEANINGFUL_EVALS && report->done < 0 && !report->reached_target &&
           !report->reached_bound && !campaign->options->refute && !start_is_all(campaign->options);
}

static json_t *describe_work(const Campaign *campaign, const SearchReport *report) {
    json_t *work = json_pack("{s:I, s:f, s:s}", "evals", (json_int_t)all_evals(campaign, report),
                             "seconds", round(session_elapsed(campaign->session) * 100) / 100,
                             "found_by", report->found_by);
    if (report->program && report->program_is_unrun && !report->reached_target &&
        !report->reached_bound)
        json_object_set_new(work, "note",
                            json_sprintf("the result's program scored about %.3f on %d machines, "
                                         "and has not been run on all of them",
                                         report->program->ratio, report->program->machines));
    else if (is_scant(campaign, report))
        json_object_set_new(
            work, "note",
            json_sprintf("only %" PRIu64
                         " inputs were scored, too few to tell how good the algorithm is",
                         report->evals));
    if (report->done >= 0)
        json_object_set_new(work, "exhaustive",
                            json_pack("{s:i, s:i, s:b}", "grid", campaign->options->grid.at[0],
                                      "max_jobs", report->max_jobs, "complete", report->complete));
    return work;
}

void record_result(Campaign *campaign) {
    SearchReport report = search_report(campaign->search);
    campaign->improvements_kept = report.improvements;
    const Climb *climb = &campaign->climb;
    if (!report.best ||
        (campaign->options->refute &&
         (!climb_is_refuted_by(climb, &report.best->ratio) || climb->trying < climb->refuted)))
        return;
    json_t *result = sequence_to_json(report.best);
    mpq_t bound;
    mpq_init(bound);
    if (algorithm_proven_bound(campaign->algorithm, bound))
        json_object_set_new(result, "upper_bound", number_to_json(bound));
    mpq_clear(bound);
    if (report.program)
        json_object_set_new(result, "program",
                            program_to_json(report.program, report.best->problem.objective));
    setup_stamp(result, campaign->options, describe_work(campaign, &report));
    session_keep(campaign->session, &campaign->sweep->rows[campaign->row], result);
    json_array_set_new(campaign->results, (size_t)campaign->row, result);
}

static void log_improvement(Campaign *campaign, const SearchReport *report) {
    const Ratio *ratio = &report->best->ratio;
    json_t *entry = json_pack("{s:o, s:o, s:I, s:s, s:i, s:o, s:I}", "ratio",
                              json_from_owned(ratio_text(ratio)), "ratio_decimal",
                              ratio->infinite ? json_null() : json_real(ratio_to_double(ratio)),
                              "work", (json_int_t)all_evals(campaign, report), "method",
                              report->found_by, "machines", report->best->problem.machines,
                              "algorithm", json_from_owned(spec_text(&report->best->algorithm)),
                              "jobs", (json_int_t)report->best->input.size.count);
    session_log(campaign->session, entry);
}

static void show_progress(Campaign *campaign, const SearchReport *report) {
    const Options *options = campaign->options;
    const Sweep *sweep = campaign->sweep;
    const Row *row = &sweep->rows[campaign->row];
    char *value = options->refute ? climb_text(campaign->climb.trying)
                                  : copy_text(row->value ? row->value : "");
    char *task = sweep->key ? format_text("m=%d %s=%s", row->machines, sweep->key, value)
                            : format_text("m=%d", row->machines);
    char *best = report->best ? ratio_decimal(&report->best->ratio) : NULL;
    Progress progress = {task, best, report->done >= 0 ? "nodes" : "scores",
                         all_evals(campaign, report), -1};
    if (report->done >= 0)
        progress.done = (campaign->row + report->done) / sweep->count;
    else if (options->evals > 0)
        progress.done = (double)progress.work / (double)options->evals;
    else if (options->seconds > 0)
        progress.done = MIN(1, session_elapsed(campaign->session) / options->seconds);
    session_progress(campaign->session, &progress);
    free(value);
    free(task);
    free(best);
}

void record_tick(void *context) {
    Campaign *campaign = context;
    SearchReport report = search_report(campaign->search);
    if (report.best && report.improvements != campaign->improvements_kept) {
        record_result(campaign);
        log_improvement(campaign, &report);
    }
    show_progress(campaign, &report);
    if (session_checkpoint_due(campaign->session))
        record_checkpoint(campaign);
}

static char *number_at(const json_t *object, const char *key) {
    mpq_t number;
    mpq_init(number);
    Error absent;
    const json_t *value = json_object_get(object, key);
    bool found = value && number_from_json(number, value, &absent);
    char *text = found ? sweep_value_text(number) : NULL;
    mpq_clear(number);
    return text;
}

// The value that varies comes first.
static void fill_row(json_t *cells, const char *key, const Row *row, const json_t *result) {
    if (row->value)
        table_put(cells, key, copy_text(row->value));
    table_put(cells, "machines", format_text("%d", row->machines));
    if (key && !row->value)
        table_put(cells, key, number_at(json_object_get(result, "algorithm"), key));
    Ratio ratio;
    ratio_init(&ratio);
    Error absent;
    bool found = json_is_object(result) &&
                 ratio_from_json(&ratio, json_object_get(result, "ratio"), &absent);
    table_put(cells, "ratio", found ? ratio_text(&ratio) : NULL);
    table_put(cells, "ratio_decimal", found ? ratio_decimal(&ratio) : NULL);
    table_put(cells, "upper_bound", number_at(result, "upper_bound"));
    table_put(cells, "jobs",
              found ? format_text("%zu", json_array_size(json_object_get(result, "jobs"))) : NULL);
    table_put(cells, "file", found && row->path ? copy_text(row->path) : NULL);
    ratio_clear(&ratio);
}

const char *record_note(const json_t *result) {
    const json_t *work = json_object_get(json_object_get(result, "made"), "work");
    return json_string_value(json_is_string(result) ? result : json_object_get(work, "note"));
}

// Without the parameter that varies.
static char *algorithm_of(const Opponents *opponents) {
    const Spec *spec = &opponents->spec;
    const char *varied = opponents->sweep.key;
    Spec fixed = {.name = copy_text(spec->name)};
    for (size_t i = 0; i < spec->count; i++)
        if (!varied || strcmp(spec->entries[i].key, varied) != 0)
            spec_set(&fixed, spec->entries[i].key, spec->entries[i].value);
    char *text = spec_text(&fixed);
    spec_clear(&fixed);
    return text;
}

json_t *record_table(const Campaign *campaign) {
    const Sweep *sweep = campaign->sweep;
    size_t rows = json_array_size(campaign->results), notes = 0;
    for (size_t i = 0; i < rows; i++)
        notes += record_note(json_array_get(campaign->results, i)) != NULL;
    json_t *table = json_array();
    for (size_t i = 0; i < rows; i++) {
        const json_t *result = json_array_get(campaign->results, i);
        json_t *cells = table_add_row(table);
        fill_row(cells, sweep->key, &sweep->rows[i], result);
        if (notes > 0)
            table_put(cells, "note", record_note(result) ? copy_text(record_note(result)) : NULL);
        table_put(cells, "algorithm", algorithm_of(campaign->opponents));
    }
    return table;
}

void record_checkpoint(Campaign *campaign) {
    if (!session_wants_checkpoints(campaign->session))
        return;
    Bytes bytes = {0};
    const Climb *climb = &campaign->climb;
    const int64_t counters[] = {VERSION,
                                campaign->row,
                                campaign->leg,
                                climb->trying,
                                climb->refuted,
                                climb->descent,
                                (int64_t)campaign->evals_before,
                                (int64_t)campaign->leg_evals_began};
    for (size_t i = 0; i < LENGTH(counters); i++)
        bytes_put_int(&bytes, counters[i]);
    char *results = json_dumps(campaign->results, JSON_COMPACT);
    bytes_put_text(&bytes, results);
    free(results);
    search_save(campaign->search, &bytes);
    session_checkpoint(campaign->session, &bytes);
    bytes_clear(&bytes);
}

bool record_restore(Campaign *campaign, Reader *reader, Error *error) {
    reader_int_in(reader, VERSION, VERSION);
    campaign->row = reader_int_in(reader, 0, campaign->sweep->count - 1);
    campaign->leg = reader_int_in(reader, 0, CLIMB_LEGS);
    campaign->climb.trying = reader_int(reader);
    campaign->climb.refuted = reader_int(reader);
    campaign->climb.descent = reader_int(reader);
    campaign->evals_before = (uint64_t)reader_int(reader);
    campaign->leg_evals_began = (uint64_t)reader_int(reader);
    char *results = reader_text(reader);
    json_decref(campaign->results);
    campaign->results = json_loads(results, 0, NULL);
    free(results);
    while (json_array_size(campaign->results) > (size_t)campaign->row + 1) // rows that were not run
        json_array_remove(campaign->results, (size_t)campaign->row + 1);
    return (!reader->failed && json_array_size(campaign->results) == (size_t)campaign->row + 1) ||
           FAIL(error, "the checkpoint does not match its options, or is from a later release");
}

void record_recall(Campaign *campaign) {
    const json_t *recalled = session_recalled(campaign->session);
    Sequence sequence;
    sequence_init(&sequence);
    Error foreign;
    if (recalled && sequence_from_json(&sequence, recalled, &foreign) &&
        sequence.problem.machines == campaign->algorithm->problem.machines)
        start_from_sequence(campaign->search, campaign->algorithm, &sequence, "a start", &foreign);
    sequence_clear(&sequence);
}
