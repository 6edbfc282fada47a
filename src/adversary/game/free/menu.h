// A game with given sizes, searched over multisets of jobs. Unlike the grid solver it pays nothing
// for large numbers, and takes speeds. The functions are those of game/attempt.h.
#pragma once

#include "adversary/game/game.h"
#include "adversary/game/verdict.h"
#include "core/bytes.h"
#include "core/strategy.h"

typedef struct Menu Menu;

Menu *menu_new(const Game *game, const GameLimits *limits);
void menu_free(Menu *menu);
GameVerdict menu_run(Menu *menu, uint64_t most_nodes);
GameVerdict menu_certify(Menu *menu, Strategy *strategy);
uint64_t menu_nodes(const Menu *menu);
bool menu_is_restricted(const Menu *menu);
void menu_save(const Menu *menu, Bytes *bytes);
bool menu_restore(Menu *menu, Reader *reader);
