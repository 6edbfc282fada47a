// One game with given sizes and one target, played by the solver that suits it. Each goes from
// restricted searches, which can only win, to the complete one.
#pragma once

#include "adversary/game/game.h"
#include "adversary/game/verdict.h"
#include "core/bytes.h"
#include "core/strategy.h"

typedef struct Attempt Attempt;

// The game must not change while the attempt lives.
Attempt *attempt_new(const Game *game, const GameLimits *limits);
void attempt_free(Attempt *attempt);

// Searches for a fraction of a second, and at most about so many nodes. Call it until it decides.
// GAME_LOST comes only from the complete search.
GameVerdict attempt_run(Attempt *attempt, uint64_t most_nodes);

// After a win. It works alone, even in a cluster.
GameVerdict attempt_certify(Attempt *attempt, Strategy *strategy);

uint64_t attempt_nodes(const Attempt *attempt); // searched by this process, since attempt_new
double attempt_done(const Attempt *attempt);    // a rough share of the current search
bool attempt_is_restricted(const Attempt *attempt);

// Saves the weightiest lemmas, up to about `most` bytes. Restoring reads to the reader's end.
void attempt_save(const Attempt *attempt, Bytes *bytes, size_t most);
bool attempt_restore(Attempt *attempt, Reader *reader);
