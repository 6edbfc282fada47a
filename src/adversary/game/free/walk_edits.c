#include "adversary/game/free/edits.h"
#include "adversary/game/free/polish.h"
#include "adversary/game/free/seeds.h"
#include "adversary/game/free/walks.h"
#include "core/memory.h"

#include <math.h>

enum { MOST_SEEDS = 30, PATIENCE = 60, PATIENCE_NEAR_BEST = 400, FROM_TROVE = 2 };
enum { MOST_GROWTH = 4, SPARE_NODES = 60 }; // a shape that an edit has blown up is not polished
static const double least_heat = 1e-5, most_heat = 1e-2, near_best = 0.004, least_gain = 1e-6;

static void begin(EditWalk *walk, Desk *desk, Trove *trove) {
    shape_clear(&walk->shape);
    bool from_trove = (pcg_one_in(&desk->pcg, FROM_TROVE) || layers_apply(desk)) &&
                      trove_draw_shape(trove, &desk->pcg, &walk->shape);
    walk->seeds_left = from_trove ? 0 : (int)pcg_log_uniform(&desk->pcg, 1, MOST_SEEDS);
    walk->heat = pcg_log_uniform(&desk->pcg, least_heat, most_heat) / (from_trove ? 4 : 1);
    walk->record = walk->shape.ratio;
    walk->failures = 0;
}

// Nodes cost a little, or shapes would grow without end.
static double cost_of(const EditWalk *walk, const Shape *shape) {
    return walk->heat * log(MAX(shape->node_count, 1));
}

void walk_edits(EditWalk *walk, Desk *desk, Trove *trove) {
    int patience = walk->record > trove->ratio - near_best ? PATIENCE_NEAR_BEST : PATIENCE;
    if (walk->seeds_left == 0 && (walk->shape.node_count == 0 || walk->failures > patience))
        begin(walk, desk, trove);
    bool seeds = walk->seeds_left > 0;
    walk->seeds_left -= seeds;
    walk->failures += !seeds;
    Shape trial = {0};
    if (seeds ? seed_shape(desk, &trial)
              : edit_shape(&walk->shape, desk, &trial) &&
                    trial.node_count <= MOST_GROWTH * walk->shape.node_count + SPARE_NODES) {
        double rival = walk->shape.ratio - cost_of(walk, &walk->shape) + cost_of(walk, &trial) +
                       walk->heat * log(1 - pcg_unit(&desk->pcg));
        shape_polish(&trial, desk, rival);
        if (trial.ratio > rival)
            sweep_dust(&trial, desk);
        trove_offer_shape(trove, desk, &trial, BY_EDITS);
        if (trial.ratio > walk->record + least_gain)
            walk->failures = 0;
        if (trial.ratio > fmax(rival, 1) && isfinite(trial.ratio)) {
            walk->record = fmax(walk->record, trial.ratio);
            shape_copy(&walk->shape, &trial);
        }
    }
    shape_clear(&trial);
}
