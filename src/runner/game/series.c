#include "runner/game/series.h"

#include "core/cluster.h"
#include "core/memory.h"
#include "io/strategy_json.h"
#include "runner/game/grids.h"
#include "runner/setup.h"
#include "runner/table.h"

enum { HELD_BYTES_PER_NODE = 2500 };

void series_init(Series *series, const Options *options, const Sweep *sweep, Session *session,
                 bool free_sizes) {
    *series = (Series){options,
                       sweep,
                       session,
                       free_sizes ? (Range){NEW(int, 1), 1} : grids_to_play(options),
                       .free_sizes = free_sizes,
                       .rows = NEW(Standing, options->machines.count)};
    for (size_t i = 0; i < options->machines.count; i++)
        mpq_inits(series->rows[i].best, series->rows[i].refuted, NULL);
}

void series_end_attempt(Series *series) {
    series->nodes += series->explorer ? explorer_report(series->explorer).nodes : 0;
    explorer_free(series->explorer);
    series->explorer = NULL;
    if (!series->attempt)
        return;
    series->nodes += attempt_nodes(series->attempt);
    attempt_free(series->attempt);
    series->attempt = NULL;
    game_clear(&series->game);
}

void series_clear(Series *series) {
    series_end_attempt(series);
    for (size_t i = 0; i < series->options->machines.count; i++)
        mpq_clears(series->rows[i].best, series->rows[i].refuted, NULL);
    json_decref(series->result);
    free(series->rows);
    free(series->grids.at);
}

uint64_t series_nodes(const Series *series) {
    return series->nodes + series->foreign +
           (series->attempt ? attempt_nodes(series->attempt) : 0) +
           (series->explorer ? explorer_report(series->explorer).nodes : 0);
}

void series_count_foreign_nodes(Series *series) {
    Bytes mine = {0}, *all = NEW(Bytes, cluster_size());
    series->foreign = 0;
    bytes_put_int(&mine, (int64_t)series_nodes(series));
    cluster_exchange(&mine, all);
    for (int rank = 0; rank < cluster_size(); rank++) {
        Reader reader = bytes_reader(&all[rank]);
        series->foreign += rank == cluster_rank() ? 0 : reader_int(&reader);
        bytes_clear(&all[rank]);
    }
    bytes_clear(&mine);
    free(all);
}

void series_share_best(Series *series) {
    Standing *row = &series->rows[series->row];
    Bytes news = {0};
    if (cluster_rank() == 0)
        bytes_put_number(&news, row->best);
    cluster_broadcast(&news);
    Reader reader = bytes_reader(&news);
    reader_number(&reader, row->best);
    bytes_clear(&news);
}

void series_keep(Series *series, const Strategy *strategy, const char *found_by) {
    Standing *row = &series->rows[series->row];
    mpq_set(row->best, strategy->ratio.value);
    row->nodes = strategy->count;
    json_decref(series->result);
    series->result = strategy_to_json(strategy);
    int grid = series->grids.at[row->grid_at];
    json_int_t nodes = (json_int_t)series_nodes(series);
    setup_stamp(series->result, series->options,
                json_pack("{s:I, s:i, s:s*}", "nodes", nodes, "grid", grid, "found_by", found_by));
    session_keep(series->session, &series->sweep->rows[series->row], series->result);
    session_log(series->session,
                json_pack("{s:i, s:i, s:O, s:O, s:I, s:s*}", "machines", strategy->problem.machines,
                          "grid", grid, "ratio", json_object_get(series->result, "ratio"),
                          "ratio_decimal", json_object_get(series->result, "ratio_decimal"),
                          "nodes", nodes, "method", found_by));
}

bool series_begin_attempt(Series *series, mpq_srcptr target) {
    const Options *options = series->options;
    const Standing *row = &series->rows[series->row];
    int grid = series->grids.at[row->grid_at];
    Game *game = &series->game;
    Error refused; // grids_check_options has passed the largest game, so a smaller one is merely
                   // empty
    bool any = grid_game(game, options, options->machines.at[series->row], grid, &refused);
    if (target)
        mpq_set(game->target, target);
    else if (options->has_target)
        any = any && !mpq_sgn(row->best) && !mpq_sgn(row->refuted);
    else
        any = any && grid_next_target(game, row->best, row->refuted,
                                      mpq_sgn(row->best) && row->grid_at > 0);
    if (!any) {
        game_clear(game);
        return false;
    }
    size_t held = MIN(row->nodes * HELD_BYTES_PER_NODE, options->memory / 3);
    series->attempt = attempt_new(
        game, &(GameLimits){options->memory - held, options->threads, series->deadline, true});
    return true;
}

int series_grid_reached(const Series *series, size_t row) {
    const Standing *standing = &series->rows[row];
    return standing->end == ROW_COMPLETE ? 0 : series->grids.at[standing->grid_at];
}

const char *standing_verdict(const Standing *standing) {
    if (standing->end != ROW_COMPLETE)
        return "unfinished";
    return mpq_sgn(standing->best) ? "bound" : "none";
}

json_t *series_table(const Series *series) {
    json_t *table = json_array();
    bool any_cut_short = false;
    for (int at = 0; at < series->sweep->count; at++)
        any_cut_short |= series_grid_reached(series, at) > 0;
    for (int at = 0; at < series->sweep->count; at++) {
        const Standing *row = &series->rows[at];
        bool found = mpq_sgn(row->best);
        json_t *cells = table_add_row(table);
        table_put(cells, "machines", format_text("%d", series->sweep->rows[at].machines));
        table_put(cells, "verdict", copy_text(standing_verdict(row)));
        table_put(cells, "ratio", found ? rational_text(row->best) : NULL);
        table_put(cells, "decimal", found ? rational_decimal(row->best, 6) : NULL);
        table_put(cells, "grid", found && row->grid ? format_text("%d", row->grid) : NULL);
        table_put(cells, "nodes", found ? format_text("%zu", row->nodes) : NULL);
        int reached = series_grid_reached(series, at);
        if (any_cut_short)
            table_put(cells, "reached", reached ? format_text("%d", reached) : NULL);
    }
    return table;
}
