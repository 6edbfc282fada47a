// From the flags of `game` to the games that it plays and the targets that it tries.
#pragma once

#include "adversary/game/game.h"
#include "runner/options.h"

// The grids to play in turn, without those that a later one contains; one entry, 0, if the sizes
// come from --sizes or the promise, and a default range if nothing gives them. The caller frees
// `at`.
Range grids_to_play(const Options *options);

// Clear the game afterwards, even on failure.
bool grid_game(Game *game, const Options *options, int machines, int grid, Error *error);

// Refuses flags that do not describe a game.
bool grids_check_options(const Options *options, Error *error);

// Sets game->target to the next ratio to try above `best` and below `refuted`; either is 0 while
// there is none. False if the game has no ratio between them. `inherited` says that earlier grids
// have had their turn, so that this one is unlikely to gain much.
bool grid_next_target(Game *game, const mpq_t best, const mpq_t refuted, bool inherited);

// "sizes 1..14" and the other limits that a verdict covers. The caller frees it.
char *grid_scope(const Game *game);
