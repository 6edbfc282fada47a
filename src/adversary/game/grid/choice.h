// Which job a strategy sends next, chosen from the lemmas to keep the certificate small.
#pragma once

#include "adversary/game/grid/front.h"

// Sets `move` to one that wins from every entry and makes the strategy smaller than a node for
// each would, or to -1; a lone entry always gets a move. `repeats` is how often to make it.
GameVerdict front_choose(Engine *engine, Minimax *thread, const Front *front, int *move,
                         int *repeats);
