// A result of kind "strategy": a graph that tells the adversary what to send after every reply.
#pragma once

#include "core/ratio.h"

// The adversary sends `jobs` in order. Every way to place them either reaches the ratio against
// `offline` or gives the `loads` of a node in `next`; the first such node counts.
typedef struct {
    Numbers loads; // one schedule after another; in any order among machines of one speed
    Numbers jobs;
    size_t *next;
    size_t next_count, next_capacity;
    Numbers *offline;     // the jobs of each machine: all that were sent, this node's included
    size_t offline_count; // 0 when the node has no offline schedule
} StrategyNode;

typedef struct {
    Problem problem;
    Ratio ratio;
    // A placement also leads to a node if it is no better for the algorithm, load by load in sorted
    // order among machines of one speed. Play goes on from the node's loads. For one schedule only.
    bool dominance;
    StrategyNode *nodes; // node 0 is the empty schedule
    size_t count, capacity;
} Strategy;

void strategy_init(Strategy *strategy);
void strategy_clear(Strategy *strategy);

// Appends an empty node and returns its index. Pointers to nodes do not survive it.
size_t strategy_add_node(Strategy *strategy);
void strategy_link(Strategy *strategy, size_t from, size_t to); // ignores a repeat

// Gives the node an offline schedule of so many empty machines, and returns them.
Numbers *strategy_node_open_offline(StrategyNode *node, size_t machines);

static inline int strategy_schedules(const Strategy *strategy) {
    return strategy->problem.schedules > 1 ? strategy->problem.schedules : 1;
}

// The common unit of all its jobs, and the largest of them. Both start at 0.
void strategy_span(const Strategy *strategy, mpq_t unit, mpq_t largest);

// Multiplies every load, job and promise.
void strategy_scale(Strategy *strategy, const mpq_t factor);

// Whether the graph is safe to walk: it has a node, every link leads to one, it has no cycle, and
// no path sends more than MAX_STRATEGY_DEPTH jobs. `depth`, unless null, gets the most that do.
bool strategy_check_shape(const Strategy *strategy, size_t *depth, Error *error);
