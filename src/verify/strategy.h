// The checker for strategies. It tries every placement in exact arithmetic and searches nothing.
#pragma once

#include "core/strategy.h"

typedef enum {
    STRATEGY_PROVED,
    STRATEGY_REJECTED,  // the message names the node and the flaw
    STRATEGY_TOO_LARGE, // a node has more placements than the checker will list
} StrategyVerdict;

// Under a known optimum an offline schedule must be at least that good, and the ratio is taken
// against the promise. Under a known sum it must hold exactly that sum. Of several schedules the
// best counts. On related machines a load is work, in the order of the speeds.
StrategyVerdict verify_strategy(const Strategy *strategy, Error *error);

// The same. `reached`, unless null, is set for each node that play reaches; no other is checked.
StrategyVerdict verify_strategy_reaching(const Strategy *strategy, bool *reached, Error *error);
