// The grid solver's searches for one game and target. The functions are those of game/attempt.h.
#pragma once

#include "adversary/game/game.h"
#include "adversary/game/verdict.h"
#include "core/bytes.h"
#include "core/strategy.h"

typedef struct Stages Stages;

Stages *stages_new(const Game *game, const GameLimits *limits);
void stages_free(Stages *stages);
GameVerdict stages_run(Stages *stages, uint64_t most_nodes);
GameVerdict stages_certify(Stages *stages, Strategy *strategy);
uint64_t stages_nodes(const Stages *stages);
double stages_done(const Stages *stages);
bool stages_is_restricted(const Stages *stages);
void stages_save(const Stages *stages, Bytes *bytes, size_t most);
bool stages_restore(Stages *stages, Reader *reader);
