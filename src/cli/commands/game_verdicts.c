#include "cli/commands/game_verdicts.h"

#include "cli/report.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"
#include "io/result.h"
#include "runner/game/grids.h"
#include "runner/table.h"

#include <inttypes.h>

static Status status_of(const Standing *row) {
    if (row->end != ROW_COMPLETE)
        return STATUS_UNFINISHED;
    return mpq_sgn(row->best) ? STATUS_DONE : STATUS_NO;
}

// It has no sizes.
static void free_game(Game *game, const Options *options, int machines) {
    Error ignored;
    *game = (Game){0};
    problem_init(&game->problem, MAKESPAN, machines);
    setup_problem(&game->problem, options, machines, MAKESPAN, &ignored);
    mpq_inits(game->unit, game->target, NULL);
    mpq_set(game->target, options->target.value);
}

// The game of a row's best strategy, or else its last, with the target that ended the row.
static void game_of(Game *game, const Series *series, size_t at, bool last) {
    const Standing *row = &series->rows[at];
    if (series->free_sizes) {
        free_game(game, series->options, series->options->machines.at[at]);
        return;
    }
    int grid = mpq_sgn(row->best) && !last ? row->grid : series->grids.at[series->grids.count - 1];
    Error ignored;
    grid_game(game, series->options, series->options->machines.at[at], grid, &ignored);
    mpq_t none;
    mpq_init(none);
    if (!series->options->has_target && game->size_count)
        grid_next_target(game, row->best, none, true);
    mpq_clear(none);
}

static char *scope_of(const Series *series, size_t at) {
    if (series->free_sizes)
        return copy_text("free sizes");
    Game game;
    game_of(&game, series, at, true);
    char *scope = game.size_count ? grid_scope(&game) : copy_text("no sizes");
    game_clear(&game);
    if (series->grids.count == 1)
        return scope;
    free(scope);
    const char *given = json_string_value(json_object_get(series->options->given, "grid"));
    char *grids = given ? copy_text(given)
                        : format_text("%d..%d", series->grids.at[0],
                                      series->grids.at[series->grids.count - 1]);
    int jobs = series->options->max_jobs;
    char *text = jobs ? format_text("the grids %s, at most %d jobs", grids, jobs)
                      : format_text("the grids %s", grids);
    free(grids);
    return text;
}

static void print_unfinished(const Series *series) {
    RowEnd end = series->rows->end;
    if (end == ROW_GAME_TOO_LARGE)
        printf("unfinished: the game is too large");
    else if (end == ROW_PROOF_TOO_LARGE)
        printf("unfinished: the search found a win, but its strategy does not fit in --memory, so "
               "nothing is proved by it");
    else
        printf("unfinished: %s before %s", stop_requested() ? "stopped" : "the budget ended",
               series->is_proving ? "the strategy for a win was built and checked" : "the verdict");
    if (series->grids.count > 1)
        printf(", on grid %d", series_grid_reached(series, 0));
    puts(end == ROW_GAME_TOO_LARGE ? "; give it more --memory, a smaller grid or fewer machines"
                                   : "");
}

static void print_free_ending(const Series *series) {
    const Standing *row = series->rows;
    const char *cause = stop_requested() ? "stopped" : "the budget ended";
    if (row->end != ROW_COMPLETE)
        printf("unfinished: %s before %s\n", cause,
               mpq_sgn(row->best) ? "the target was reached" : "any bound was found");
    else if (!series->options->has_target)
        puts("best:     of this search, with free sizes; more --time may find better");
}

static void print_ending(const Series *series, const Game *game) {
    const Standing *row = series->rows;
    char *scope = scope_of(series, 0);
    if (row->end != ROW_COMPLETE)
        print_unfinished(series);
    else if (!mpq_sgn(row->best) && (series->options->has_target || !game->promised))
        gmp_printf("no bound: no strategy reaches %Qd with %s\n", game->target, scope);
    else if (!mpq_sgn(row->best))
        printf("no bound: no strategy passes the ratio 1 with %s\n", scope);
    else if (!series->options->has_target)
        printf("best:     no strategy does better with %s\n", scope);
    if (row->end == ROW_COMPLETE && !(series->options->has_target && mpq_sgn(row->best)))
        puts("          (a complete search on exact keys, so no hash collision can affect it)");
    if (row->end == ROW_COMPLETE && series->grids.count > 1 && !series->options->grid.count &&
        !(series->options->has_target && mpq_sgn(row->best)))
        printf("further:  try --sizes free, or larger grids such as --grid %d..%d\n",
               series->grids.at[series->grids.count - 1] + 1,
               2 * series->grids.at[series->grids.count - 1]);
    free(scope);
}

static void print_summary(const Series *series) {
    const Standing *row = series->rows;
    Game game;
    game_of(&game, series, 0, false);
    Error none;
    if (series->free_sizes && series->result) // it has the speeds and the promised value
        problem_from_json(&game.problem, json_object_get(series->result, "problem"), &none);
    char *problem = problem_text(&game.problem);
    printf("game:     %s\n", problem);
    free(problem);
    if (mpq_sgn(row->best)) {
        printf("bound:    %s against every deterministic algorithm\n",
               numeral_of_ratio(row->best).text);
        printf("strategy: %zu nodes, verified\n", row->nodes);
    }
    if (series->free_sizes)
        print_free_ending(series);
    else
        print_ending(series, &game);
    game_clear(&game);
}

static json_t *verdicts_to_json(const Series *series) {
    const Options *options = series->options;
    json_t *result = result_new("games"), *rows = json_array();
    for (size_t at = 0; at < options->machines.count; at++) {
        const Standing *row = &series->rows[at];
        Game game;
        game_of(&game, series, at, false);
        char *scope = scope_of(series, at);
        json_array_append_new(
            rows,
            json_pack("{s:o, s:s, s:s, s:o*, s:o*}", "problem", problem_to_json(&game.problem),
                      "verdict", standing_verdict(row), "scope", scope, "ratio",
                      mpq_sgn(row->best) ? number_to_json(row->best) : NULL, "target",
                      options->has_target ? number_to_json(game.target) : NULL));
        if (series_grid_reached(series, at))
            json_object_set_new(json_array_get(rows, at), "reached",
                                json_integer(series_grid_reached(series, at)));
        free(scope);
        game_clear(&game);
    }
    json_object_set_new(result, "rows", rows);
    setup_stamp(result, options, json_pack("{s:I}", "nodes", (json_int_t)series_nodes(series)));
    return result;
}

// A failure to write while the game ran was only a warning, so now it is tried once more. A file is
// for a strategy, but a stream gets a document in any case.
static bool deliver(const Series *series, Error *error) {
    Options options = *series->options;
    const Sweep *sweep = series->sweep;
    if (sweep->count == 1 && series->result)
        return report_result(&options, series->result, error);
    const json_t *results = session_unwritten(series->session);
    json_t *verdicts = verdicts_to_json(series);
    if (sweep->streamed)
        json_object_set(verdicts, "results", (json_t *)results);
    if (options.output && !file_is_stream(options.output))
        options.output = NULL;
    bool ok = sweep->count == 1 ? report_result(&options, verdicts, error)
                                : report_rows(&options, sweep, verdicts, results, error);
    json_decref(verdicts);
    return ok;
}

Status verdicts_report(const Series *series, Error *error) {
    const Options *options = series->options;
    Status worst = STATUS_DONE;
    for (size_t at = 0; at < options->machines.count; at++)
        worst = MAX(worst, status_of(&series->rows[at]));
    if (cluster_rank() != 0)
        return worst;
    progress_erase();
    json_t *table = series_table(series);
    if (!options->json) {
        if (options->machines.count == 1)
            print_summary(series);
        else
            table_print(stdout, table);
        printf("work:     %" PRIu64 " nodes in %.2f s\n", series_nodes(series),
               session_elapsed(series->session));
    }
    bool ok = deliver(series, error);
    ok &= !options->csv || table_write_csv(options->csv, table, error);
    json_decref(table);
    return ok ? worst : STATUS_BAD_INPUT;
}
