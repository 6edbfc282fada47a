// Playing a whole input: step by step while the recorded paths know the way, and otherwise in one
// call. The script's own run of the whole input is what defines the algorithm.
#include "algos/user/script/play.h"

#include "algos/user/quote.h"
#include "algos/user/script/expectation.h"
#include "core/budget.h"
#include "core/memory.h"
#include "core/tape.h"

#include <string.h>

void *script_open(const Algorithm *algorithm, Error *error) {
    ScriptPlayer *player = NEW(ScriptPlayer, 1);
    player->problem = &algorithm->problem;
    player->slot = NEW(int, algorithm->problem.machines);
    oracle_open(&player->oracle, algorithm->rule);
    board_init(&player->board, algorithm->problem.machines);
    return player;
}

void script_close(void *workspace) {
    ScriptPlayer *player = workspace;
    oracle_close(&player->oracle);
    board_clear(&player->board);
    bytes_clear(&player->memory);
    mixture_clear(&player->before);
    mixture_clear(&player->after);
    free(player->slot);
    free(player->rolls.at);
    free(player);
}

bool explain_whole(const ScriptPlayer *player, const Feed *feed, Error *error) {
    error_append_amounts(error, "\n  on the jobs", feed->size, feed->count);
    if (feed->release)
        error_append_amounts(error, ", released at", feed->release, feed->count);
    error_set(error, "%s, with %d machines", error->message, player->problem->machines);
    if (feed->setting.speed)
        error_append_amounts(error, " of speeds", feed->setting.speed,
                             (size_t)player->problem->machines);
    error_append_promises(error, player->problem, &feed->setting);
    return false;
}

bool refuse_hidden_draw(const ScriptPlayer *player, Error *error) {
    return FAIL(error, "%s: it draws by problem.choose, and must say so in those words",
                player->oracle.script->source.name);
}

Call pose_whole(ScriptPlayer *player, const Feed *feed) {
    const Setting *setting = &feed->setting;
    int speeds = setting->speed ? player->problem->machines : 0;
    int jobs = (int)feed->count, releases = feed->release ? jobs : 0;
    Call call = {.whole = true,
                 .exact = !setting->rough,
                 .jobs = jobs,
                 .input_count = INPUT_SPEEDS + speeds + jobs + releases,
                 .rolls = player->rolls.at,
                 .roll_count = player->rolls.count,
                 .seed = setting->samples ? setting->seed | UINT64_C(1) << 62 : 0};
    Word *to = oracle_inputs(&player->oracle, (size_t)call.input_count);
    to = put_numbers(to, (Amount[]){setting->known_opt, setting->known_sum}, NULL, 2, call.exact);
    to = put_numbers(to, setting->speed, NULL, speeds, call.exact);
    to = put_numbers(to, feed->size, NULL, jobs, call.exact);
    put_numbers(to, feed->release, NULL, releases, call.exact);
    return call;
}

static Word last_finish(const ScriptPlayer *player, const Feed *feed, const Reply *reply) {
    Word last = {0};
    for (size_t job = 0; job < feed->count; job++) {
        Word start = player->oracle.cells[reply->numbers[job]];
        Amount size = feed->size[job];
        Amount speed = feed->setting.speed ? feed->setting.speed[reply->machines[job]] : AMOUNT_ONE;
        if (feed->setting.rough)
            last.rough =
                MAX(last.rough, start.rough + amount_to_double(size) / amount_to_double(speed));
        else
            last.exact = amount_max(last.exact, amount_add(start.exact, amount_div(size, speed)));
    }
    return last;
}

Word whole_value(ScriptPlayer *player, const Feed *feed, const Reply *reply) {
    if (feed->release)
        return last_finish(player, feed, reply);
    Amount value = feed_value(feed, reply->machines, player->problem, player->board.load);
    return feed->setting.rough ? (Word){.rough = amount_to_double(value)} : (Word){.exact = value};
}

void take_schedule(const ScriptPlayer *player, const Feed *feed, const Reply *reply,
                   Outcome *outcome) {
    memcpy(outcome->machine, reply->machines, feed->count * sizeof(int));
    for (size_t job = 0; outcome->start && job < feed->count; job++)
        outcome->start[job] =
            feed->setting.rough ? AMOUNT_ZERO : player->oracle.cells[reply->numbers[job]].exact;
}

static bool play_whole(ScriptPlayer *player, const Feed *feed, Outcome *outcome, Error *error) {
    player->rolls.count = 0;
    Call call = pose_whole(player, feed);
    // An exact replay is seldom repeated, nor is a whole input that could not go step by step.
    bool may_repeat = player->oracle.script->function >= DISPATCH && feed->setting.rough;
    const Reply *reply = may_repeat || tape_is_recording()
                             ? oracle_ask(&player->oracle, &call, false, error)
                             : oracle_ask_script(&player->oracle, &call, error);
    if (!reply)
        return explain_whole(player, feed, error);
    if (reply->wants_roll)
        return refuse_hidden_draw(player, error);
    take_schedule(player, feed, reply, outcome);
    Word value = whole_value(player, feed, reply);
    outcome->value = call.exact ? value.exact : amount_from_double(value.rough);
    return true;
}

bool script_play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error) {
    ScriptPlayer *player = workspace;
    if (feed->count == 0) {
        outcome->value = AMOUNT_ZERO;
        return true;
    }
    if (algorithm->traits & ALGO_MIXTURE && !feed->setting.samples)
        return play_every_outcome(player, feed, outcome, error);
    if (algorithm->traits & ALGO_MIXTURE)
        return sample_in_steps(player, feed, outcome) || play_whole(player, feed, outcome, error);
    // A step that fails may only have had a memory that cannot be copied.
    bool in_steps =
        algorithm_places(algorithm) &&
        play_steps(player, feed, view_for(player, &feed->setting), true, outcome->machine, error);
    if (in_steps)
        outcome->value = board_value(&player->board, algorithm->problem.objective);
    return in_steps || play_whole(player, feed, outcome, error);
}
