#include "adversary/game/free/walks.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

enum { FEWEST_RUNG_MACHINES = 16, PATIENCE = 40, PATIENCE_NEAR_BEST = 160 };
// Chances, as one in so many.
enum { FROM_TROVE = 2, ANOTHER_COUNT = 10, NEW_FOOT = 12 };
static const double heat = 1e-4, least_gain = 1e-6;
static const double near_best = 4e-4, worth_lifting = 1.5e-3;
static const double aim_spread = 0.002; // of the ratio that a line is built for
static const double least_step = 0.002, most_step = 0.2, least_first = 1e-7;

static double gauss(Pcg *pcg) {
    return sqrt(-2 * log(1 - pcg_unit(pcg))) * cos(2 * M_PI * pcg_unit(pcg));
}

static int machines_on(const Desk *desk, int rung) {
    return desk->machines >> rung;
}

static void draw_below(LayerPlan *plan, int layer, Desk *desk) {
    for (; layer > 0; layer--)
        plan->first[layer - 1] = plan->first[layer] / desk_log_uniform(desk, 2, 5);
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
        plan->count = MIN(5 + pcg_below(pcg, 4), walk->most_layers);
        plan->first[plan->count - 1] = 0.5 - 0.1 * pcg_unit(pcg) * pcg_coin(pcg);
        if (plan->count > 1)
            plan->first[plan->count - 2] = 0.17 + 0.17 * pcg_unit(pcg);
        draw_below(plan, plan->count - 2, desk);
        plan->ratio = walk->bests[walk->rung] ? walk->bests[walk->rung]
                                              : 1.88 - 0.66 / machines_on(desk, walk->rung);
    }
    walk->record = 0;
    walk->failures = 0;
}

static void drop_foot(LayerPlan *plan) {
    memmove(plan->first, plan->first + 1, (size_t)--plan->count * sizeof(double));
}

static void perturb(LayerPlan *plan, const LayerWalk *walk, Desk *desk) {
    Pcg *pcg = &desk->pcg;
    int layer = pcg_below(pcg, plan->count);
    if (pcg_one_in(pcg, ANOTHER_COUNT)) {
        if (plan->count < walk->most_layers && (plan->count == 1 || !pcg_one_in(pcg, 3))) {
            memmove(plan->first + 1, plan->first, (size_t)plan->count++ * sizeof(double));
            draw_below(plan, 1, desk);
        } else if (plan->count > 1) {
            drop_foot(plan);
        }
    } else if (pcg_one_in(pcg, NEW_FOOT)) {
        draw_below(plan, MIN(layer, plan->count - 3), desk);
    } else {
        // The lower a layer, the less its size matters.
        double step =
            desk_log_uniform(desk, least_step, most_step) * (1 + (plan->count - 1 - layer) / 2.0);
        double factor = exp(gauss(pcg) * step);
        for (int each = pcg_coin(pcg) ? layer : 0; each <= layer; each++)
            plan->first[each] *= factor;
    }
    plan->ratio =
        fmax(plan->ratio, walk->record - aim_spread) + gauss(pcg) * aim_spread * pcg_unit(pcg);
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
        walk->record = fmax(walk->record, layers.ratio);
        walk->bests[walk->rung] = fmax(walk->bests[walk->rung], layers.ratio);
        if (walk->rung == 0)
            publish(&layers, desk, trove);
    }
    layers_clear(&layers);
}
