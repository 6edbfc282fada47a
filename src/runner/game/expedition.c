#include "runner/game/expedition.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"
#include "runner/game/saved.h"
#include "runner/setup.h"
#include "verify/strategy.h"

#include <math.h>

static const double default_row_seconds = 10;
static const double first_slice = 0.02, longest_slice = 2, slice_share = 0.1; // of the time so far
static const double seconds_a_packed_job = 2.5e-6; // to export, check and write it
static const double search_per_export = 12;        // seconds for each of exporting
static const double checked_share = 0.5;           // of a row's time, at most, for the last export

// The row in hand.
typedef struct {
    Series *series;
    Standing *row;
    double began, next_export;
    uint64_t exported; // the explorer's improvements, when its best was last written
} Leg;

bool expedition_is_meant(const Options *options) {
    bool related = options->speeds.count > 0 || options->speeds_search;
    return options->free_sizes || options->start ||
           (related && !options->grid.count && !options->sizes.count);
}

static Explorer *make_explorer(const Options *options, int machines, double deadline,
                               Error *error) {
    Problem problem;
    problem_init(&problem, MAKESPAN, machines);
    ExplorerSettings settings = {{options->memory, options->threads, deadline, true},
                                 options->max_jobs,
                                 options->seed,
                                 options->has_target ? mpq_get_d(options->target.value) : 0};
    bool stated = setup_problem(&problem, options, machines, MAKESPAN, error);
    problem.schedules = problem.schedules > 1 ? problem.schedules : 0;
    Explorer *explorer = stated ? explorer_new(&problem, &settings, error) : NULL;
    problem_clear(&problem);
    return explorer;
}

bool expedition_check_options(const Options *options, Error *error) {
    if (options->grid.count || options->sizes.count)
        return FAIL(error, "%s means free sizes; leave out %s",
                    options->start ? "--start" : "--sizes free",
                    options->grid.count ? "--grid" : "--sizes");
    if (options->without)
        return FAIL(error, "--without is for a grid or a list of sizes");
    for (size_t row = 0; row < options->machines.count; row++) {
        Explorer *explorer = make_explorer(options, options->machines.at[row], 0, error);
        if (!explorer)
            return false;
        explorer_free(explorer);
    }
    return true;
}

// The search is trusted no more than any file: only what the checker passes is kept.
static bool offer(Leg *leg, const Strategy *strategy, const char *found_by, Error *error) {
    int order = mpq_cmp(strategy->ratio.value, leg->row->best);
    if (order < 0 || (order == 0 && strategy->count >= leg->row->nodes))
        return true;
    StrategyVerdict verdict = verify_strategy(strategy, leg->series->options->threads, error);
    if (verdict == STRATEGY_PROVED)
        series_keep(leg->series, strategy, found_by);
    return verdict != STRATEGY_REJECTED;
}

static bool export_best(Leg *leg, Error *error) {
    ExplorerReport report = explorer_report(leg->series->explorer);
    if (report.improvements == leg->exported || cluster_rank() != 0)
        return true;
    leg->exported = report.improvements;
    double began = clock_seconds();
    Strategy strategy;
    strategy_init(&strategy);
    bool sound = !explorer_export(leg->series->explorer, &strategy) ||
                 offer(leg, &strategy, report.found_by, error) ||
                 FAIL_AT(error, "internal error, please report it: the strategy is flawed");
    strategy_clear(&strategy);
    leg->next_export = clock_seconds() + search_per_export * (clock_seconds() - began);
    return sound;
}

static bool is_same_promise(bool made, const mpq_t value, bool other_made, const mpq_t other) {
    return made == other_made && (!made || !mpq_sgn(value) || mpq_equal(value, other));
}

// Then it is a result of this run as it stands, however the explorer fares with it.
static bool answers_row(const Strategy *strategy, const Options *options, int machines) {
    const Problem *its = &strategy->problem;
    Problem asked;
    problem_init(&asked, MAKESPAN, machines);
    Error unused;
    size_t depth = 0;
    bool answers =
        setup_problem(&asked, options, machines, MAKESPAN, &unused) && its->machines == machines &&
        its->objective == asked.objective && its->decreasing == asked.decreasing &&
        strategy_schedules(strategy) == 1 && !strategy->ratio.infinite &&
        is_same_promise(asked.knows_opt, asked.known_opt, its->knows_opt, its->known_opt) &&
        is_same_promise(asked.knows_sum, asked.known_sum, its->knows_sum, its->known_sum) &&
        (asked.speeds_open || asked.speeds.count == its->speeds.count) &&
        strategy_check_shape(strategy, &depth, &unused) &&
        (!options->max_jobs || depth <= (size_t)options->max_jobs);
    for (size_t i = 0; answers && i < asked.speeds.count; i++)
        answers = mpq_equal(asked.speeds.at[i], its->speeds.at[i]);
    problem_clear(&asked);
    return answers;
}

static bool take_start(Leg *leg, const StartFile *start, Error *error) {
    Series *series = leg->series;
    const Options *options = series->options;
    const Strategy *strategy = &start->strategy;
    int machines = series->sweep->rows[series->row].machines,
        stated = start_file_problem(start)->machines;
    if (strategy->count > 0 &&
        verify_strategy(strategy, options->threads, error) == STRATEGY_REJECTED)
        return FAIL_AT(error, "%s", file_name(options->start));
    if (strategy->count > 0 && past_cutoff())
        return true;
    if (strategy->count > 0 && cluster_rank() == 0 && answers_row(strategy, options, machines))
        offer(leg, strategy, "the start", error);
    bool proves = strategy->count > 0
                      ? explorer_start_from_strategy(series->explorer, strategy)
                      : explorer_start_from_jobs(series->explorer, &start->sequence.input.size,
                                                 stated ? stated : machines);
    if (!proves && (stated == machines || !stated) && !mpq_sgn(leg->row->best) &&
        cluster_rank() == 0 && !out_of_time(series->deadline))
        progress_warn("%s proves nothing in this game, so the search starts from scratch",
                      file_name(options->start));
    return true;
}

static void show_progress(const Leg *leg, const ExplorerReport *report) {
    Series *series = leg->series;
    char task[64], best[32];
    snprintf(task, sizeof task, "m=%d, free sizes", series->sweep->rows[series->row].machines);
    snprintf(best, sizeof best, "%.6f", floor(report->ratio * 1e6) / 1e6);
    double done = series->deadline > 0
                      ? (clock_seconds() - leg->began) / (series->deadline - leg->began)
                      : -1;
    session_progress(
        series->session,
        &(Progress){task, report->ratio > 0 ? best : NULL, "nodes", series_nodes(series),
                    done < 0 ? done
                             : ((double)series->row + fmin(done, 1)) / series->sweep->count});
}

// When the search must end, so that its best can still be written.
static double search_deadline(const Leg *leg, const ExplorerReport *report) {
    double deadline = leg->series->deadline;
    return deadline > 0 ? deadline - fmin((double)report->packed_jobs * seconds_a_packed_job,
                                          (deadline - leg->began) * checked_share)
                        : 0;
}

static bool has_target(const Leg *leg) {
    const Options *options = leg->series->options;
    return options->has_target && mpq_cmp(leg->row->best, options->target.value) >= 0;
}

static bool explore(Leg *leg, uint64_t node_limit, Error *error) {
    Series *series = leg->series;
    for (;;) {
        ExplorerReport report = explorer_report(series->explorer);
        double deadline = search_deadline(leg, &report);
        bool over = cluster_any(out_of_time(deadline) ||
                                (node_limit && series_nodes(series) >= node_limit));
        bool sound = !(over || report.has_target || clock_seconds() >= leg->next_export) ||
                     export_best(leg, error);
        if (cluster_any(!sound))
            return sound && FAIL(error, "the first process has failed");
        if (cluster_any(has_target(leg)) || over)
            return true;
        if (report.has_target) // by floats only
            explorer_pass_target(series->explorer);
        show_progress(leg, &report);
        if (session_wants_checkpoints(series->session) &&
            cluster_any(session_checkpoint_due(series->session)))
            series_save(series, false);
        double slice =
            fmin(first_slice + slice_share * (clock_seconds() - leg->began), longest_slice);
        explorer_run(series->explorer, slice, deadline,
                     node_limit ? node_limit - series_nodes(series) : UINT64_MAX);
        series_count_foreign_nodes(series);
    }
}

// Replaces the explorer of the row before.
static bool open_row(Leg *leg, const StartFile *start, Reader *saved, Error *error) {
    Series *series = leg->series;
    const Options *options = series->options;
    double end = session_deadline(series->session);
    series->deadline = end > 0          ? sweep_share(end, series->sweep->count - (int)series->row)
                       : options->evals ? 0
                                        : clock_seconds() + default_row_seconds;
    Explorer *explorer =
        make_explorer(options, series->sweep->rows[series->row].machines, series->deadline, error);
    if (explorer && series->explorer)
        explorer_inherit(explorer, series->explorer);
    series_end_attempt(series);
    series->explorer = explorer;
    if (explorer && saved->at != saved->end)
        return explorer_restore(explorer, saved) || FAIL(error, CHECKPOINT_MISFIT);
    return explorer && (!start || take_start(leg, start, error));
}

bool expedition_run(Series *series, const StartFile *start, Error *error) {
    Reader saved = {0};
    if (!series_restore(series, &saved, error))
        return false;
    uint64_t evals = series->options->evals;
    size_t rows = (size_t)series->sweep->count;
    for (series->row = MIN(series->row, rows - 1);; series->row++) {
        Leg leg = {series, &series->rows[series->row], .began = clock_seconds()};
        uint64_t spent = series_nodes(series), parts = rows - series->row;
        if (!open_row(&leg, start, &saved, error) ||
            !explore(&leg, evals ? spent + (evals - MIN(evals, spent) + parts - 1) / parts : 0,
                     error))
            return false;
        series_share_best(series);
        if (series->options->has_target ? has_target(&leg) : mpq_sgn(leg.row->best) > 0)
            leg.row->end = ROW_COMPLETE;
        if (parts == 1 || cluster_any(out_of_time(session_deadline(series->session))))
            break;
    }
    if (session_wants_checkpoints(series->session))
        series_save(series, true);
    return true;
}
