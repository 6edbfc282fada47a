#include "adversary/game/free/trove.h"

#include "adversary/game/free/rounding.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

static const double same_ratio = 2e-8, rounding_loss = 1e-9;
static const double snapping_effort = 4e6;
enum { SIMPLE_DENOMINATOR = 400 };
enum { MOST_KEPT_JOBS = 400000 }; // in the packings of a shape that is worth editing

void trove_init(Trove *trove, double target) {
    *trove = (Trove){.target = target};
    omp_init_lock(&trove->lock);
}

void trove_clear(Trove *trove) {
    shape_clear(&trove->best);
    for (int i = 0; i < trove->shape_count; i++)
        shape_clear(&trove->shapes[i]);
    omp_destroy_lock(&trove->lock);
}

// The target or a simple fraction, if the ratio is one but for rounding; else 0.
static double exact_ratio_near(const Trove *trove, double ratio) {
    if (fabs(ratio - trove->target) < same_ratio)
        return trove->target;
    for (int denominator = 1; denominator <= SIMPLE_DENOMINATOR; denominator++)
        if (fabs(round(ratio * denominator) / denominator - ratio) < same_ratio)
            return round(ratio * denominator) / denominator;
    return 0;
}

static bool may_lead(const Trove *trove, const Shape *shape) {
    return shape->ratio > trove->ratio + same_ratio ||
           (shape->ratio > trove->ratio - same_ratio &&
            shape->node_count < trove->best.node_count) ||
           (shape->ratio > trove->ratio && shape->ratio >= trove->target &&
            !trove_has_target(trove));
}

static void keep_shape(Trove *trove, const Shape *shape) {
    Shape *shapes = trove->shapes;
    int at = 0;
    while (at < trove->shape_count && shapes[at].ratio > shape->ratio + same_ratio)
        at++;
    bool is_known = at < trove->shape_count && shapes[at].ratio > shape->ratio - same_ratio;
    if (at == KEPT_SHAPES || (is_known && shapes[at].node_count < shape->node_count))
        return;
    if (!is_known) {
        if (trove->shape_count == KEPT_SHAPES)
            shape_clear(&shapes[--trove->shape_count]);
        memmove(shapes + at + 1, shapes + at, (size_t)(trove->shape_count++ - at) * sizeof *shapes);
        shapes[at] = (Shape){0};
    }
    shape_copy(&shapes[at], shape);
}

void trove_offer_shape(Trove *trove, Desk *desk, const Shape *shape, Finder finder) {
    if (!(shape->ratio > 1 && isfinite(shape->ratio)))
        return;
    omp_set_lock(&trove->lock);
    if (shape->packed_count <= MOST_KEPT_JOBS)
        keep_shape(trove, shape);
    bool leads = may_lead(trove, shape);
    omp_unset_lock(&trove->lock);
    if (!leads)
        return;
    Shape whole = {0};
    shape_copy(&whole, shape);
    double exact = exact_ratio_near(trove, shape->ratio);
    shape_round(&whole, desk, exact > 0 ? exact : shape->ratio - rounding_loss,
                exact > 0 ? snapping_effort : 0);
    omp_set_lock(&trove->lock);
    if (whole.ratio > MAX(trove->ratio, 1) ||
        (whole.ratio == trove->ratio && whole.node_count < trove->best.node_count)) {
        Shape beaten = trove->best;
        trove->best = whole;
        whole = beaten;
        trove->ratio = trove->best.ratio;
        trove->finder = finder;
        trove->improvements++;
    }
    omp_unset_lock(&trove->lock);
    shape_clear(&whole);
}

// Plans that differ little in their largest layers lie on one hill.
static bool are_alike(const LayerPlan *a, const LayerPlan *b) {
    for (int back = 1; back <= MIN(MIN(a->count, b->count), 4); back++)
        if (fabs(log(a->first[a->count - back] / b->first[b->count - back])) > 0.01 * back)
            return false;
    return true;
}

void trove_offer_plan(Trove *trove, const LayerPlan *plan) {
    omp_set_lock(&trove->lock);
    LayerPlan *plans = trove->plans;
    int at = 0;
    while (at < MIN(trove->plan_count, KEPT_PLANS - 1) && !are_alike(&plans[at], plan))
        at++;
    if (at == trove->plan_count || plans[at].ratio < plan->ratio) {
        trove->plan_count += at == trove->plan_count;
        for (; at > 0 && plans[at - 1].ratio < plan->ratio; at--)
            plans[at] = plans[at - 1];
        plans[at] = *plan;
    }
    omp_unset_lock(&trove->lock);
}

static int draw_rank(Pcg *pcg, int count) {
    double unit = pcg_unit(pcg);
    return MIN((int)(unit * unit * count), count - 1);
}

bool trove_draw_shape(Trove *trove, Pcg *pcg, Shape *shape) {
    omp_set_lock(&trove->lock);
    bool any = trove->shape_count > 0;
    if (any)
        shape_copy(shape, &trove->shapes[draw_rank(pcg, trove->shape_count)]);
    omp_unset_lock(&trove->lock);
    return any;
}

bool trove_draw_plan(Trove *trove, Pcg *pcg, LayerPlan *plan) {
    omp_set_lock(&trove->lock);
    bool any = trove->plan_count > 0;
    if (any)
        *plan = trove->plans[draw_rank(pcg, trove->plan_count)];
    omp_unset_lock(&trove->lock);
    return any;
}

void trove_save(const Trove *trove, bool with_best, Bytes *bytes) {
    bytes_put_int(bytes, trove->plan_count);
    for (const LayerPlan *plan = trove->plans; plan < trove->plans + trove->plan_count; plan++) {
        bytes_put_int(bytes, plan->count);
        bytes_put_double(bytes, plan->ratio);
        for (int layer = 0; layer < plan->count; layer++)
            bytes_put_double(bytes, plan->first[layer]);
    }
    with_best &= trove->best.node_count > 0;
    bytes_put_int(bytes, trove->finder);
    bytes_put_int(bytes, with_best + trove->shape_count);
    if (with_best)
        shape_save(&trove->best, bytes);
    for (int i = 0; i < trove->shape_count; i++)
        shape_save(&trove->shapes[i], bytes);
}

void trove_load(Trove *trove, Desk *desk, Reader *reader) {
    for (int plans = reader_int_in(reader, 0, KEPT_PLANS); plans > 0; plans--) {
        LayerPlan plan = {.count = reader_int_in(reader, 1, MOST_LAYERS)};
        plan.ratio = reader_double(reader);
        for (int layer = 0; layer < plan.count; layer++) {
            plan.first[layer] = reader_double(reader);
            reader->failed |= !(plan.first[layer] > 0 && plan.first[layer] < 1e3);
        }
        if (!reader->failed && plan.ratio > 1 && plan.ratio < 2)
            trove_offer_plan(trove, &plan);
    }
    Finder finder = reader_int_in(reader, 0, FINDER_COUNT - 1);
    Shape shape = {0};
    for (int shapes = reader_int_in(reader, 0, KEPT_SHAPES + 1); shapes > 0 && !reader->failed;
         shapes--) {
        shape_load(&shape, desk->machines, reader);
        if (!reader->failed && shape_measure(&shape, desk) > 1)
            trove_offer_shape(trove, desk, &shape, finder);
    }
    shape_clear(&shape);
}
