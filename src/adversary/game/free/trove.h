// What the threads of a search with free sizes have found. Any thread may call these.
#pragma once

#include "adversary/game/free/layers.h"

#include <omp.h>
#include <stdatomic.h>

typedef enum { BY_LAYERS, BY_EDITS, BY_GRIDS, BY_START, FINDER_COUNT } Finder;
enum { KEPT_SHAPES = 12, KEPT_PLANS = 6 };

typedef struct {
    omp_lock_t lock;
    double target; // 0 for none
    Shape best;    // with whole sizes
    Finder finder;
    _Atomic double ratio; // of the best
    uint64_t improvements;
    // To go on from, the best first, and no two with one ratio.
    Shape shapes[KEPT_SHAPES];
    LayerPlan plans[KEPT_PLANS];
    int shape_count, plan_count;
} Trove;

void trove_init(Trove *trove, double target);
void trove_clear(Trove *trove);
static inline bool trove_has_target(const Trove *trove) {
    return trove->target > 0 && trove->ratio >= trove->target * (1 - 1e-15);
}

// The shape has been measured.
void trove_offer_shape(Trove *trove, Desk *desk, const Shape *shape, Finder finder);
void trove_offer_plan(Trove *trove, const LayerPlan *plan);
// Each draws one, the better ones more often. False if there is none.
bool trove_draw_shape(Trove *trove, Pcg *pcg, Shape *shape);
bool trove_draw_plan(Trove *trove, Pcg *pcg, LayerPlan *plan);

// While no other thread works. Reading adds to what is there.
void trove_save(const Trove *trove, bool with_best, Bytes *bytes);
void trove_load(Trove *trove, Desk *desk, Reader *reader);
