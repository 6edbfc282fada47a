// Layered lines, for makespan on identical machines with no promise.
//
// A layer is one job for each machine, none smaller than its first. The sizes are such that two
// jobs of a layer on one machine reach the ratio at once, so the algorithm can only spread each
// layer evenly. A last job then falls on the sum of the layers' first jobs.
//
// Those first sizes are all that a search has to guess. Every later job is made as small as it can
// be while the offline schedule stays short enough to punish a pair.
#pragma once

#include "adversary/game/free/shape.h"

enum { MOST_LAYERS = 20 };

typedef struct {
    int count;
    double first[MOST_LAYERS]; // ascending; the last job is about 1
    double ratio;              // that was reached, or that is to be aimed at
} LayerPlan;

// Equal jobs of one layer. The last job is a layer of its own.
typedef struct {
    int layer, count;
    int end;      // jobs so far, with its own
    int *machine; // of each of them, offline
} Block;

// Zeroed is empty.
typedef struct {
    int machines, layer_count, block_count;
    Block *blocks;
    double *size; // of each block; then room for the speeds, as fit.h asks
    size_t room;
    int first[MOST_LAYERS + 1]; // each layer's first block
    double ratio;
} Layers;

static inline bool layers_apply(const Desk *desk) {
    return desk->sign > 0 && !desk->related && !desk->promised && !desk->problem->decreasing &&
           desk->machines > 1 && desk->machines < desk->max_jobs;
}

// Fills empty layers with the line for the plan's ratio, and polishes it unless `rival` is out of
// reach. It may have fewer machines than the desk.
void layers_build(Layers *layers, Desk *desk, const LayerPlan *plan, int machines, double rival);
void layers_clear(Layers *layers);
LayerPlan layers_plan(const Layers *layers);
void layers_shape(const Layers *layers, const Desk *desk, Shape *shape);
