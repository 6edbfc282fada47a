// A strategy with fewer nodes, and then with smaller numbers.
#pragma once

#include "core/strategy.h"

// Replaces a proved strategy for one schedule by a simpler one with at least this ratio, if it
// finds one within the deadline and so many nodes; 0 is no limit. That one is not yet checked.
bool strategy_simplify(Strategy *strategy, const mpq_t least, uint64_t seed, double deadline,
                       uint64_t most_nodes);
// The sum over its nodes.
size_t strategy_count_jobs(const Strategy *strategy);
