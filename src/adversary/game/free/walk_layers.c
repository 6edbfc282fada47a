#include "adversary/game/free/walks.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { FEWEST_RUNG_MACHINES = 16, PATIENCE = 40, PATIENCE_NEAR_BEST = 160, KEPT_TOP_LAYERS = 2 };
// Chances, as one in so many.
enum { FROM_TROVE = 2, NEW_PACE = 6, NEW_FOOT = 3, FREE_SUM = 4 };
static const double heat = 1e-4, least_gain = 1e-6;
static const double near_best = 4e-4, worth_lifting = 1.5e-3;
static const double aim_spread = 0.002; // of the ratio that a line is built for
static const double least_step = 0.002, most_step = 0.2, least_first = 1e-14, repeat_noise = 0.05;

// Polishing shrinks the layers that are in its way to nothing, and new ones may as well be tried.
static const double widest_gap = 30;

static int machines_on(const Desk *desk, int rung) {
    return desk->machines >> rung;
}

static void draw_below(LayerPlan *plan, int layer, Desk *desk) {
    for (; layer > 0; layer--)
        plan->first[layer - 1] =
            plan->first[layer] / pcg_log_uniform(&desk->pcg, 2, pcg_coin(&desk->pcg) ? 5 : 14);
}

static void begin(LayerWalk *walk, Desk *desk, Trove *trove) {
    Pcg *pcg = &desk->pcg;
    LayerPlan *plan = &walk->plan;
    walk->rung = 0;
    if (!(pcg_one_in(pcg, FROM_TROVE) || walk->bests[0] == 0) ||
        !trove_draw_plan(trove, pcg, plan)) {
        while (machines_on(desk, walk->rung + 1) >= FEWEST_RUNG_MACHINES)
            walk->rung++;
        // Two jobs of the last layer just fit beside nothing else on an offline machine.
        plan->count = MIN(3 + pcg_below(pcg, 4), walk->most_layers);
        plan->first[plan->count - 1] = 0.5 - 0.1 * pcg_unit(pcg) * pcg_coin(pcg);
        if (plan->count > 1)
            plan->first[plan->count - 2] = 0.17 + 0.17 * pcg_unit(pcg);
        draw_below(plan, plan->count - 2, desk);
        plan->ratio = walk->bests[walk->rung] > 0 ? walk->bests[walk->rung]
                                                  : 1.88 - 0.66 / machines_on(desk, walk->rung);
    }
    walk->record = 0;
    walk->failures = 0;
}

static void drop_foot(LayerPlan *plan) {
    memmove(plan->first, plan->first + 1, (size_t)--plan->count * sizeof(double));
}

// New layers often repeat the proportions of those above them.
static void change_foot(LayerPlan *plan, int most_layers, Desk *desk) {
    for (int dropped = pcg_below(&desk->pcg, 4) - 1; dropped > 0 && plan->count > 1; dropped--)
        drop_foot(plan);
    int period = pcg_below(&desk->pcg, 3);
    double *first = plan->first;
    for (int added = pcg_below(&desk->pcg, 3); added > 0 && plan->count < most_layers; added--) {
        memmove(first + 1, first, (size_t)plan->count++ * sizeof(double));
        if (period > 0 && period + 1 < plan->count)
            first[0] = first[1] * first[period] / first[period + 1] *
                       exp(pcg_gaussian(&desk->pcg) * repeat_noise);
        else
            draw_below(plan, 1, desk);
    }
}

// Each layer is a slightly smaller share of the load than the one below, and the smaller those
// steps, the higher the ratio. This takes the same way in another number of steps.
static void change_pace(LayerPlan *plan, int count) {
    double share[MOST_LAYERS], load = 0;
    for (int layer = 0; layer < plan->count; layer++) {
        load += plan->first[layer];
        share[layer] = plan->first[layer] / load;
    }
    int old_top = plan->count - KEPT_TOP_LAYERS, top = count - KEPT_TOP_LAYERS;
    for (int layer = count - 1; layer >= 0; layer--) {
        double at = layer >= top ? layer - top + old_top
                    : layer      ? 1 + (layer - 1.0) * (old_top - 1) / (top - 1)
                                 : 0;
        int below = (int)at, above = MIN(below + 1, plan->count - 1);
        plan->first[layer] = load * (share[below] + (at - below) * (share[above] - share[below]));
        load -= plan->first[layer];
    }
    plan->count = count;
}

// What the top layers see of those below them is mainly their sum, so a change does best to keep
// it.
static void keep_sum(LayerPlan *plan, const LayerPlan *old, int top_layers) {
    double sum = 0, old_sum = 0;
    for (int layer = 0; layer < plan->count - top_layers; layer++)
        sum += plan->first[layer];
    for (int layer = 0; layer < old->count - top_layers; layer++)
        old_sum += old->first[layer];
    for (int layer = 0; layer < plan->count - top_layers; layer++)
        plan->first[layer] *= old_sum / sum;
}

static void perturb(LayerPlan *plan, const LayerWalk *walk, Desk *desk) {
    Pcg *pcg = &desk->pcg;
    int layer = pcg_below(pcg, plan->count);
    bool repaces = plan->count > KEPT_TOP_LAYERS + 1 && plan->count < walk->most_layers &&
                   pcg_one_in(pcg, NEW_PACE);
    if (repaces) {
        int added = 1 + pcg_below(pcg, 2);
        change_pace(plan, MIN(plan->count + added, walk->most_layers));
    } else if (pcg_one_in(pcg, NEW_FOOT)) {
        change_foot(plan, walk->most_layers, desk);
    } else {
        // The lower a layer, the less its size matters.
        double step = pcg_log_uniform(&desk->pcg, least_step, most_step) *
                      (1 + (plan->count - 1 - layer) / 2.0);
        double factor = exp(pcg_gaussian(pcg) * step);
        for (int each = pcg_coin(pcg) ? layer : 0; each <= layer; each++)
            plan->first[each] *= factor;
    }
    if (!repaces && !pcg_one_in(pcg, FREE_SUM))
        keep_sum(plan, &walk->plan, pcg_below(pcg, MIN(plan->count, walk->plan.count)));
    plan->ratio = fmax(plan->ratio, walk->record - aim_spread) +
                  pcg_gaussian(pcg) * aim_spread * pcg_unit(pcg);
}

static void publish(const Layers *layers, Desk *desk, Trove *trove) {
    LayerPlan plan = layers_plan(layers);
    trove_offer_plan(trove, &plan);
    if (layers->ratio <= trove->ratio + least_gain / 10)
        return;
    Shape shape = {0};
    layers_shape(layers, desk, &shape);
    trove_offer_shape(trove, desk, &shape, BY_LAYERS);
    shape_clear(&shape);
}

// A plan that has stopped gaining goes up a rung if it is among the best, and else gives way.
static void move_on(LayerWalk *walk, Desk *desk, Trove *trove) {
    double lag = walk->bests[walk->rung] - walk->record;
    // The first plan hurries to the top, so that there soon is a result.
    int patience = walk->bests[0] == 0                  ? PATIENCE >> (2 * MAX(2 - walk->rung, 0))
                   : lag < near_best && walk->rung == 0 ? PATIENCE_NEAR_BEST
                                                        : PATIENCE;
    if (walk->plan.count > 0 && walk->failures <= patience)
        return;
    if (walk->plan.count == 0 || walk->rung == 0 || lag > worth_lifting) {
        begin(walk, desk, trove);
        return;
    }
    walk->rung--;
    walk->plan.ratio = fmax(walk->plan.ratio, walk->bests[walk->rung]);
    walk->record = 0;
    walk->failures = 0;
}

void walk_layers(LayerWalk *walk, Desk *desk, Trove *trove) {
    move_on(walk, desk, trove);
    LayerPlan trial = walk->plan;
    bool is_first = walk->record == 0;
    if (!is_first)
        perturb(&trial, walk, desk);
    while (trial.count > walk->most_layers || (trial.count > 1 && trial.first[0] < least_first))
        drop_foot(&trial);
    trial.ratio = fmax(trial.ratio, 1.1);
    double rival = is_first ? 0 : walk->plan.ratio + heat * log(1 - pcg_unit(&desk->pcg));
    Layers layers = {0};
    layers_build(&layers, desk, &trial, machines_on(desk, walk->rung), rival);
    walk->failures =
        layers.ratio > walk->record + least_gain * (walk->rung ? 50 : 1) ? 0 : walk->failures + 1;
    if (layers.ratio > rival) {
        walk->plan = layers_plan(&layers);
        for (int layer = walk->plan.count - 1; layer > 0; layer--)
            if (walk->plan.first[layer] > widest_gap * walk->plan.first[layer - 1])
                for (; layer > 0; layer--)
                    drop_foot(&walk->plan);
        walk->record = fmax(walk->record, layers.ratio);
        walk->bests[walk->rung] = fmax(walk->bests[walk->rung], layers.ratio);
        if (walk->rung == 0)
            publish(&layers, desk, trove);
    }
    layers_clear(&layers);
}
