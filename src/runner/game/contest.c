#include "runner/game/contest.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/strategy_json.h"
#include "runner/game/saved.h"
#include "runner/setup.h"
#include "verify/strategy.h"

static void show_progress(Series *series) {
    const Standing *row = &series->rows[series->row];
    const Game *game = &series->game;
    char task[128], best[64];
    snprintf(task, sizeof task, "m=%d, %d sizes, target %.5f%s", game->problem.machines,
             game->size_count, mpq_get_d(game->target),
             attempt_is_restricted(series->attempt) ? ", restricted" : "");
    gmp_snprintf(best, sizeof best, "%Qd", row->best);
    session_progress(series->session,
                     &(Progress){task, mpq_sgn(row->best) ? best : NULL, "nodes",
                                 series_nodes(series), attempt_done(series->attempt)});
}

// On the first rank: builds the strategy, frees the engine, and has the checker pass the result.
// GAME_LOST stands for a contradiction.
static GameVerdict certify(Series *series, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    GameVerdict verdict = attempt_certify(series->attempt, &strategy);
    error_set(error, "a won position was lost on a second look");
    if (verdict == GAME_WON && mpq_cmp(strategy.ratio.value, series->game.target) < 0)
        verdict = GAME_LOST;
    if (verdict == GAME_WON) {
        series_end_attempt(series);
        StrategyVerdict checked = verify_strategy(&strategy, series->options->threads, error);
        if (checked == STRATEGY_UNFINISHED)
            verdict = GAME_UNDECIDED;
        else if (checked != STRATEGY_PROVED)
            verdict = checked == STRATEGY_TOO_LARGE ? GAME_TOO_LARGE : GAME_LOST;
    }
    if (verdict == GAME_WON)
        series_keep(series, &strategy, NULL);
    strategy_clear(&strategy);
    return verdict;
}

static GameVerdict certify_everywhere(Series *series, Standing *row, Error *error) {
    GameVerdict verdict =
        cluster_broadcast_int(cluster_rank() == 0 ? (int)certify(series, error) : 0);
    series_share_best(series);
    if (verdict == GAME_WON)
        row->grid = series->grids.at[series->rows[series->row].grid_at];
    return verdict;
}

static void next_grid(Series *series, Standing *row) {
    mpq_set_si(row->refuted, 0, 1);
    bool reached = series->options->has_target && mpq_sgn(row->best);
    if (reached || row->grid_at + 1 == series->grids.count)
        row->end = ROW_COMPLETE;
    else
        row->grid_at++;
}

static bool is_spent(const Series *series, double deadline, uint64_t node_limit) {
    return cluster_any(out_of_time(deadline) || (node_limit && series_nodes(series) >= node_limit));
}

// Plays the row in hand until it ends or its turn does. An attempt that is cut short stays.
static bool play_row(Series *series, uint64_t node_limit, Error *error) {
    Standing *row = &series->rows[series->row];
    while (row->end == ROW_OPEN) {
        if (!series->attempt && !series_begin_attempt(series, NULL)) {
            next_grid(series, row);
            continue;
        }
        if (is_spent(series, series->deadline, node_limit))
            break;
        GameVerdict verdict = attempt_run(
            series->attempt, node_limit ? node_limit - series_nodes(series) : UINT64_MAX);
        series_count_foreign_nodes(series);
        show_progress(series);
        if (verdict == GAME_TOO_LARGE) {
            row->end = ROW_GAME_TOO_LARGE;
        } else if (verdict == GAME_LOST) {
            mpq_set(row->refuted, series->game.target);
            series_end_attempt(series);
        } else if (verdict == GAME_WON) {
            verdict = certify_everywhere(series, row, error);
            if (verdict == GAME_LOST)
                return FAIL_AT(error, "internal error, please report it: the strategy is flawed");
            series->is_proving = verdict == GAME_UNDECIDED;
            if (verdict == GAME_WON)
                series_end_attempt(series);
            if (verdict == GAME_TOO_LARGE)
                row->end = ROW_PROOF_TOO_LARGE;
        }
        if (session_wants_checkpoints(series->session) &&
            cluster_any(session_checkpoint_due(series->session)))
            series_save(series, false);
    }
    return true;
}

static int open_rows(const Series *series) {
    int open = 0;
    for (int row = 0; row < series->sweep->count; row++)
        open += series->rows[row].end == ROW_OPEN;
    return open;
}

// Each open row gets an even share of what is left. If some of that remains after a round, the rows
// that were cut short go on. The last attempt stays, for the checkpoint.
bool contest_run(Series *series, Error *error) {
    uint64_t evals = series->options->evals;
    double end = session_deadline(series->session);
    series->deadline = end;
    Reader saved = {0};
    if (!series_restore(series, &saved, error) || !series_restore_attempt(series, &saved, error))
        return false;
    int parts = 0;
    for (size_t row = series->row; open_rows(series) > 0; row++) {
        row %= (size_t)series->sweep->count;
        if (series->rows[row].end != ROW_OPEN)
            continue;
        if (row != series->row)
            series_end_attempt(series);
        series->row = row;
        parts = parts > 1 ? parts - 1 : MAX(open_rows(series), 1);
        uint64_t spent = series_nodes(series);
        series->deadline = sweep_share(end, parts);
        if (!play_row(series, evals ? spent + (evals - MIN(evals, spent) + parts - 1) / parts : 0,
                      error))
            return false;
        if (is_spent(series, end, evals))
            break;
    }
    if (session_wants_checkpoints(series->session))
        series_save(series, true);
    return true;
}
