// One thread's handle on an algorithm.
#pragma once

#include "algos/algorithm.h"
#include "core/budget.h"
#include "core/sequence.h"

typedef struct {
    const Algorithm *algorithm;
    void *workspace;
    Board board;
    Scrutiny scrutiny;   // of its replays; full unless it is changed after opening
    OnlineKind replayed; // what the last replay's value is; an estimate if it has yet to be sampled
} Player;

bool player_open(Player *player, const Algorithm *algorithm, Error *error);
void player_close(Player *player); // also after a failed open

// Plays a whole input. The outcome's amounts live until the caller's next amount_release.
bool player_play(Player *player, const Feed *feed, Outcome *outcome, Error *error);

// Where an algorithm that places would put the job: a slot, or -1 with an error.
static inline int player_choose(Player *player, const Board *board, Amount job, Error *error) {
    const Algorithm *algorithm = player->algorithm;
    return algorithm->type->place(algorithm, player->workspace, board, job, error);
}

// Puts a job where the last player_choose said, which must have been about this board and job if
// the algorithm has a memory. Exact numbers in the memory live until the next amount_release.
static inline int player_put(Player *player, Board *board, int slot, Amount job) {
    if (player->algorithm->traits & ALGO_MEMORY)
        bytes_copy(&board->memory, player->algorithm->type->memory(player->workspace));
    return board_put(board, slot, job);
}

// For a loop over the jobs: fails past the cutoff, and looks at the clock only now and then.
static inline bool player_may_go_on(size_t job, Error *error) {
    enum { JOBS_A_LOOK = 256 };
    return job % JOBS_A_LOOK != JOBS_A_LOOK - 1 || check_in_time(error);
}

// The objective's value with the jobs on these machines. `work` has room for each machine's.
Amount feed_value(const Feed *feed, const int *machine, const Problem *problem, Amount *work);

// Plays an input in exact arithmetic, and audits the algorithm. `problem` is the algorithm's, with
// the speeds and the promised values filled in. `online` is initialised. With a seed, an algorithm
// that may sample plays one outcome.
bool player_replay(Player *player, const Problem *problem, const Input *input, uint64_t seed,
                   Schedule *online, Error *error);
