// A run of `game`: for each machine count, the grids and the targets in turn.
#pragma once

#include "adversary/game/attempt.h"
#include "cli/session.h"

typedef enum {
    ROW_OPEN,            // not finished
    ROW_COMPLETE,        // the target is reached, or all that was asked is refuted
    ROW_GAME_TOO_LARGE,  // the game did not fit
    ROW_PROOF_TOO_LARGE, // a win was found, and its strategy did not fit
} RowEnd;

// What is known for one machine count.
typedef struct {
    RowEnd end;
    mpq_t best;   // 0 without a strategy
    int grid;     // of the best
    size_t nodes; // of its strategy
} Row;

typedef struct {
    const Options *options;
    Session *session;
    Range grids;
    Row *rows;
    size_t row, grid; // the ones in hand
    mpq_t refuted;    // the least target lost on this grid, or 0
    json_t *result;   // the best strategy of the row in hand, on the first rank
    Game game;        // initialised while there is an attempt
    Attempt *attempt;
    uint64_t nodes; // searched in the attempts that are over
} Campaign;

void campaign_init(Campaign *campaign, const Options *options, Session *session);
void campaign_clear(Campaign *campaign);

// Runs until all is decided or the budget ends. It fails only if the engine contradicts itself.
bool campaign_run(Campaign *campaign, Error *error);

// Starts the next attempt of the row in hand; false if its grid has none left.
bool campaign_begin_attempt(Campaign *campaign, mpq_srcptr target);

uint64_t campaign_nodes(const Campaign *campaign);

// Where a row's strategy goes: -o, or a file in that folder if there are several. May be null.
char *campaign_path(const Options *options, size_t row);
