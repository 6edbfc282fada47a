// The part of a node's check that does not depend on the jobs that were sent before it.
#pragma once

#include "verify/strategy.h"
#include "verify/strategy_outcomes.h"

// Checks that every placement of the node's jobs stops with the ratio reached or goes on, if its
// offline schedule holds the right jobs. Sets `followed` for each entry of `next` at which one
// does.
StrategyVerdict verify_strategy_node(const Strategy *strategy, const Machines *machines, size_t at,
                                     bool *followed, Error *error);
