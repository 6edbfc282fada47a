// The methods of a search with free sizes. Each thread has its own walk of each kind, which it
// takes up for one short step at a time. A zeroed walk has not begun.
#pragma once

#include "adversary/game/attempt.h"
#include "adversary/game/free/trove.h"

enum { MOST_RUNGS = 12, MOST_WALKED_GRID = 400 };

// Anneals a plan of layers. On many machines a new plan is first tuned on a half, a quarter, and so
// on, where a try costs far less.
typedef struct {
    LayerPlan plan;
    int rung;                 // how often the machine count is halved
    int failures;             // since the record
    double record;            // of this plan on this rung
    double bests[MOST_RUNGS]; // of any plan on each
    int most_layers;          // set by the owner
} LayerWalk;

void walk_layers(LayerWalk *walk, Desk *desk, Trove *trove);

// Anneals a shape by edits, from a seed or from the trove.
typedef struct {
    Shape shape;
    int seeds_left, failures;
    double heat, record;
} EditWalk;

void walk_edits(EditWalk *walk, Desk *desk, Trove *trove);

// Plays small grids at targets near the best, and polishes what they win.
typedef struct {
    Game game; // initialised while there is an attempt
    Attempt *attempt;
    int grid, widest; // in hand; and that has been decided in time
    double seconds, all_seconds;
    double refuted[MOST_WALKED_GRID + 1]; // the least target that each grid has lost, or 0
    size_t memory;                        // set by the owner
} GridWalk;

void walk_grids(GridWalk *walk, Desk *desk, Trove *trove);
void grid_walk_clear(GridWalk *walk);
