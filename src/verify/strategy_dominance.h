// Which placements of one job are no better for the algorithm than a node's loads. It takes one
// pass over the machines, where to write out and compare each placement would take one for each.
#pragma once

#include "verify/strategy_outcomes.h"

// The ways to place one job in one schedule.
typedef struct {
    const Machines *machines;
    const Amount *before; // normalised
    Amount *raised;       // each machine's load if it takes the job
    bool *answered;       // for each machine: the strategy has an answer if it does
} Placements;

// Marks as answered the placements that are at least the normalised loads `theirs`, load by load,
// or at most those for cover. Returns whether any of them was not answered yet.
bool placements_answer_by_node(Placements *placements, const Amount *theirs);
