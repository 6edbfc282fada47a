// The checker for strategies. It tries every placement in exact arithmetic and searches nothing.
#pragma once

#include "core/strategy.h"

typedef enum {
    STRATEGY_PROVED,
    STRATEGY_REJECTED,   // the message names the node and the flaw
    STRATEGY_TOO_LARGE,  // a node has more placements than the checker will list
    STRATEGY_UNFINISHED, // the cutoff of core/budget.h came first; the message has TIME_RAN_OUT
} StrategyVerdict;

// Under a known optimum an offline schedule must be at least that good, and the ratio is taken
// against the promise. Under a known sum it must hold exactly that sum. Of several schedules the
// best counts. On related machines a load is work, in the order of the speeds. A node that no play
// reaches may be flawed. The verdict and its message are the same on any number of threads.
StrategyVerdict verify_strategy(const Strategy *strategy, int threads, Error *error);

// The same, and a strategy that is proved loses the links that no play follows. Each link that
// stays leads to a node that wins from its own loads, after the jobs that were sent up to there.
StrategyVerdict verify_strategy_and_trim(Strategy *strategy, int threads, Error *error);
