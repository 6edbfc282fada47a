// The functions of AlgorithmType for a script in any language.
#pragma once

#include "algos/player.h"
#include "algos/user/script/mixture.h"
#include "algos/user/script/oracle.h"

typedef struct {
    Oracle oracle;
    const Problem *problem;
    Board board;
    int *slot;    // the board's slot for each load that the script is shown
    Bytes memory; // what the last step left: a count of numbers, those, and the shape
    Indexes rolls;
    Mixture before, after; // a job, for a script that draws
} ScriptPlayer;

void *script_open(const Algorithm *algorithm, Error *error);
void script_close(void *workspace);
int script_place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
                 Error *error);
const Bytes *script_memory(void *workspace);
bool script_play(const Algorithm *algorithm, void *workspace, const Feed *feed, Outcome *outcome,
                 Error *error);
bool script_audit(const Algorithm *algorithm, void *workspace, const Feed *feed,
                  const Outcome *outcome, Scrutiny scrutiny, Error *error);
void script_study(Algorithm *algorithm, const Algorithm *like);

enum {
    SCRIPT_TRAITS =
        ALGO_RELATED | ALGO_REALTIME | ALGO_ABSOLUTE_SIZES | ALGO_SEES_PROMISES | ALGO_USERS
};

// clang-format off
#define SCRIPT_FUNCTIONS                                                                           \
    .rule_size = sizeof(Script), .dispose = script_dispose, .study = script_study,                 \
    .open = script_open, .close = script_close, .place = script_place, .memory = script_memory,    \
    .play = script_play, .audit = script_audit
// clang-format on

// For the files beside this one.

// In the given order, unless that is null. Returns the end.
static inline Word *put_numbers(Word *to, const Amount *from, const int *order, int count,
                                bool exact) {
    for (int i = 0; i < count; i++) {
        Amount number = from[order ? order[i] : i];
        if (exact)
            to[i].exact = number;
        else
            to[i].rough = amount_to_double(number);
    }
    return to + count;
}

View view_for(const ScriptPlayer *player, const Setting *setting);

// Whether the steps in this view build, job by job, the loads that the script does by itself.
bool view_holds(ScriptPlayer *player, const Feed *exact, View view);

// Job by job, into player->board. With `only_if_cheap` it may give up, with no error.
bool play_steps(ScriptPlayer *player, const Feed *feed, View view, bool only_if_cheap, int *machine,
                Error *error);

// One job, with player->rolls. Negative on failure, or if `wanted` has the weights of another draw.
int step_with_rolls(ScriptPlayer *player, const Board *board, Amount job, const Reply **wanted,
                    Error *error);
// Fills in a whole input's call, with player->rolls, and its numbers.
Call pose_whole(ScriptPlayer *player, const Feed *feed);

// From that call's reply: the schedule, and the objective's value.
void take_schedule(const ScriptPlayer *player, const Feed *feed, const Reply *reply,
                   Outcome *outcome);
Word whole_value(ScriptPlayer *player, const Feed *feed, const Reply *reply);

bool refuse_hidden_draw(const ScriptPlayer *player, Error *error);
// Adds the input to a failure's message, and is false.
bool explain_whole(const ScriptPlayer *player, const Feed *feed, Error *error);
