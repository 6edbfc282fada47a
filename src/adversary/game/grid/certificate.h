// From a won game to a strategy that needs no search to check.
#pragma once

#include "adversary/game/grid/engine.h"
#include "core/strategy.h"

// On all the engine's threads, fills a freshly initialised strategy, whose ratio may pass the
// target, and returns GAME_WON. Otherwise the time ran out or the strategy outgrew the memory.
GameVerdict certificate_build(Engine *engine, Strategy *strategy);
