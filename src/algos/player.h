// One thread's handle on an algorithm.
#pragma once

#include "algos/algorithm.h"
#include "core/schedule.h"

typedef struct {
    const Algorithm *algorithm;
    void *workspace;
    Board board;
} Player;

bool player_open(Player *player, const Algorithm *algorithm, Error *error);
void player_close(Player *player); // also after a failed open

// Plays a whole input. The outcome's amounts live until the caller's next amount_release.
bool player_play(Player *player, const Feed *feed, Outcome *outcome, Error *error);

// Where a memoryless algorithm would put the job: a slot, or -1 with an error.
static inline int player_choose(Player *player, const Board *board, Amount job, Error *error) {
    const Algorithm *algorithm = player->algorithm;
    return algorithm->type->place(algorithm, player->workspace, board, job, error);
}

// Plays an input in exact arithmetic, and audits the algorithm. `problem` is the algorithm's, with
// the speeds and the promised values filled in. `online` is initialised.
bool player_replay(Player *player, const Problem *problem, const Input *input, uint64_t seed,
                   Schedule *online, Error *error);
