#include "cli/game/campaign.h"

#include "cli/game/plan.h"
#include "cli/game/saved.h"
#include "cli/setup.h"
#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "verify/strategy.h"

enum { HELD_BYTES_PER_NODE = 2500 };

void campaign_init(Campaign *campaign, const Options *options, Session *session) {
    *campaign = (Campaign){options, session, plan_grids(options),
                           .rows = NEW(Row, options->machines.count)};
    for (size_t i = 0; i < options->machines.count; i++)
        mpq_init(campaign->rows[i].best);
    mpq_init(campaign->refuted);
}

static void end_attempt(Campaign *campaign) {
    if (!campaign->attempt)
        return;
    campaign->nodes += attempt_nodes(campaign->attempt);
    attempt_free(campaign->attempt);
    campaign->attempt = NULL;
    game_clear(&campaign->game);
}

void campaign_clear(Campaign *campaign) {
    end_attempt(campaign);
    for (size_t i = 0; i < campaign->options->machines.count; i++)
        mpq_clear(campaign->rows[i].best);
    mpq_clear(campaign->refuted);
    json_decref(campaign->result);
    free(campaign->rows);
    free(campaign->grids.at);
}

uint64_t campaign_nodes(const Campaign *campaign) {
    return campaign->nodes + (campaign->attempt ? attempt_nodes(campaign->attempt) : 0);
}

char *campaign_path(const Options *options, size_t row) {
    if (!options->output || options->machines.count == 1)
        return options->output ? copy_text(options->output) : NULL;
    return format_text("%s/m%d.json", options->output, options->machines.at[row]);
}

bool campaign_begin_attempt(Campaign *campaign, mpq_srcptr target) {
    const Options *options = campaign->options;
    const Row *row = &campaign->rows[campaign->row];
    int grid = campaign->grids.at[campaign->grid];
    Game *game = &campaign->game;
    Error refused; // plan_check has passed the largest game, so a smaller one is merely empty
    bool any = plan_game(game, options, options->machines.at[campaign->row], grid, &refused);
    if (target)
        mpq_set(game->target, target);
    else if (options->has_target)
        any = any && !mpq_sgn(row->best) && !mpq_sgn(campaign->refuted);
    else
        any = any && plan_next_target(game, row->best, campaign->refuted,
                                      mpq_sgn(row->best) && campaign->grid > 0);
    if (!any) {
        game_clear(game);
        return false;
    }
    size_t held = MIN(row->nodes * HELD_BYTES_PER_NODE, options->memory / 3);
    campaign->attempt = attempt_new(game, &(GameLimits){options->memory - held, options->threads,
                                                        session_deadline(campaign->session), true});
    return true;
}

static void show_progress(Campaign *campaign) {
    const Row *row = &campaign->rows[campaign->row];
    const Game *game = &campaign->game;
    char task[128], best[64];
    snprintf(task, sizeof task, "m=%d, %d sizes, target %.5f%s", game->problem.machines,
             game->size_count, mpq_get_d(game->target),
             attempt_is_restricted(campaign->attempt) ? ", restricted" : "");
    gmp_snprintf(best, sizeof best, "%Qd", row->best);
    session_progress(campaign->session,
                     &(Progress){task, mpq_sgn(row->best) ? best : NULL, "nodes",
                                 campaign_nodes(campaign), attempt_done(campaign->attempt)});
}

static void keep(Campaign *campaign, const Strategy *strategy) {
    const Options *options = campaign->options;
    json_decref(campaign->result);
    campaign->result = strategy_to_json(strategy);
    int grid = campaign->grids.at[campaign->grid];
    json_int_t nodes = (json_int_t)campaign_nodes(campaign);
    setup_stamp(campaign->result, options, json_pack("{s:I, s:i}", "nodes", nodes, "grid", grid));
    char *path = campaign_path(options, campaign->row);
    session_keep(campaign->session, path, campaign->result);
    free(path);
    session_log(campaign->session,
                json_pack("{s:i, s:i, s:O, s:O, s:I}", "machines", strategy->problem.machines,
                          "grid", grid, "ratio", json_object_get(campaign->result, "ratio"),
                          "ratio_decimal", json_object_get(campaign->result, "ratio_decimal"),
                          "nodes", nodes));
}

// On the first rank: builds the strategy, frees the engine, and has the checker pass the result.
// GAME_LOST stands for a contradiction.
static GameVerdict certify(Campaign *campaign, Row *row, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    GameVerdict verdict = attempt_certify(campaign->attempt, &strategy);
    error_set(error, "a won position was lost on a second look");
    if (verdict == GAME_WON && mpq_cmp(strategy.ratio.value, campaign->game.target) < 0)
        verdict = GAME_LOST;
    if (verdict == GAME_WON) {
        end_attempt(campaign);
        StrategyVerdict checked = verify_strategy(&strategy, error);
        if (checked != STRATEGY_PROVED)
            verdict = checked == STRATEGY_TOO_LARGE ? GAME_TOO_LARGE : GAME_LOST;
    }
    if (verdict == GAME_WON) {
        mpq_set(row->best, strategy.ratio.value);
        row->nodes = strategy.count;
        keep(campaign, &strategy);
    }
    strategy_clear(&strategy);
    return verdict;
}

static GameVerdict certify_everywhere(Campaign *campaign, Row *row, Error *error) {
    Bytes news = {0};
    if (cluster_rank() == 0) {
        bytes_put_int(&news, certify(campaign, row, error));
        saved_put_number(&news, row->best);
    }
    cluster_broadcast(&news);
    Reader reader = bytes_reader(&news);
    GameVerdict verdict = reader_int_in(&reader, GAME_UNDECIDED, GAME_TOO_LARGE);
    saved_take_number(&reader, row->best);
    bytes_clear(&news);
    if (verdict == GAME_WON)
        row->grid = campaign->grids.at[campaign->grid];
    return verdict;
}

static void next_grid(Campaign *campaign, RowEnd end_of_row) {
    Row *row = &campaign->rows[campaign->row];
    mpq_set_si(campaign->refuted, 0, 1);
    bool reached = campaign->options->has_target && mpq_sgn(row->best);
    if (end_of_row == ROW_COMPLETE && !reached && ++campaign->grid < campaign->grids.count)
        return;
    row->end = end_of_row;
    campaign->grid = 0;
    campaign->row++;
}

// A game that did not fit ends its row. If that is the last row, the attempt stays in the
// checkpoint, to be resumed with more memory.
static bool give_up(Campaign *campaign, RowEnd end) {
    campaign->rows[campaign->row].end = end;
    if (campaign->row + 1 == campaign->options->machines.count)
        return true;
    end_attempt(campaign);
    next_grid(campaign, end);
    return false;
}

bool campaign_run(Campaign *campaign, Error *error) {
    const Options *options = campaign->options;
    for (bool stop = false; !stop && campaign->row < options->machines.count;) {
        Row *row = &campaign->rows[campaign->row];
        if (!campaign->attempt && !campaign_begin_attempt(campaign, NULL)) {
            next_grid(campaign, ROW_COMPLETE);
            continue;
        }
        uint64_t spent = campaign_nodes(campaign);
        if (cluster_any(stop_requested() || out_of_time(session_deadline(campaign->session)) ||
                        (options->evals && spent >= options->evals)))
            break;
        GameVerdict verdict =
            attempt_run(campaign->attempt, options->evals ? options->evals - spent : UINT64_MAX);
        show_progress(campaign);
        if (verdict == GAME_TOO_LARGE) {
            stop = give_up(campaign, ROW_GAME_TOO_LARGE);
        } else if (verdict == GAME_LOST) {
            mpq_set(campaign->refuted, campaign->game.target);
            end_attempt(campaign);
        } else if (verdict == GAME_WON) {
            verdict = certify_everywhere(campaign, row, error);
            if (verdict == GAME_LOST)
                return FAIL_AT(error, "internal error, please report it: the strategy is flawed");
            if (verdict == GAME_WON)
                end_attempt(campaign);
            stop = verdict == GAME_TOO_LARGE && give_up(campaign, ROW_PROOF_TOO_LARGE);
        }
        if (session_wants_checkpoints(campaign->session) &&
            cluster_any(session_checkpoint_due(campaign->session)))
            campaign_save(campaign, false);
    }
    if (session_wants_checkpoints(campaign->session))
        campaign_save(campaign, true);
    return true;
}
