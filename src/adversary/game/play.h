// A strategy played against one algorithm.
#pragma once

#include "algos/algorithm.h"
#include "core/schedule.h"
#include "core/strategy.h"

// Fills an empty input with the jobs that the strategy sends to this algorithm, adjusted at the end
// so that a promised optimum holds exactly. Sizes are scaled to the algorithm's promised value, if
// it has one. Fails if the algorithm is randomised or plays another game, or the strategy is wrong.
bool strategy_play(const Strategy *strategy, const Algorithm *algorithm, Input *input,
                   Error *error);
