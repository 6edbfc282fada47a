// One small game solved in one call.
#pragma once

#include "core/strategy.h"

// Searches whole sizes 1..grid on one thread and fills a freshly initialised strategy, which has no
// dominance. Fails, with the reason, if none reaches the target.
bool game_prove(Strategy *strategy, const Problem *problem, int grid, const Ratio *target,
                Error *error);
