// From a finished sketch to a strategy: its links, its offline schedules and its ratio.
#pragma once

#include "adversary/game/grid/sketch.h"
#include "adversary/game/verdict.h"
#include "core/strategy.h"

// Fills a freshly initialised strategy. False if the cutoff came first.
bool transcript_write(Sketch *sketch, const GameLimits *limits, Strategy *strategy);
