#include "adversary/game/free/simplify.h"

#include "adversary/game/free/edits.h"
#include "adversary/game/free/export.h"
#include "adversary/game/free/lines.h"
#include "adversary/game/free/polish.h"
#include "adversary/game/free/rounding.h"
#include "core/memory.h"

#include <math.h>

enum { PATIENCE = 1500, EDITS_A_ROUNDING = 100 };
static const double rounding_effort = 3e6, last_rounding_effort = 1e8, noise = 1e-9;
static const double editing_share = 0.7; // of the time

typedef struct {
    Strategy *best;
    mpq_srcptr least;
    Desk desk;
    bool has_gained;
} Simplifier;

size_t strategy_count_jobs(const Strategy *strategy) {
    size_t jobs = 0;
    for (size_t at = 0; at < strategy->count; at++)
        jobs += strategy->nodes[at].jobs.count;
    return jobs;
}

// The largest job, in the unit of them all.
static double span_of(const Strategy *strategy) {
    mpq_t unit, largest;
    mpq_inits(unit, largest, NULL);
    strategy_span(strategy, unit, largest);
    mpq_div(largest, largest, unit);
    double span = mpq_get_d(largest);
    mpq_clears(unit, largest, NULL);
    return span;
}

// A shape has a node for each job, so fewer jobs in more nodes are no gain by themselves.
static bool is_simpler(const Strategy *strategy, const Strategy *other) {
    size_t jobs = strategy_count_jobs(strategy), other_jobs = strategy_count_jobs(other);
    return strategy->count <= other->count &&
           (jobs != other_jobs ? jobs < other_jobs : span_of(strategy) < span_of(other));
}

static bool try_shape(Simplifier *simplifier, const Shape *shape, double effort) {
    Shape whole = {0};
    shape_copy(&whole, shape);
    shape_round(&whole, &simplifier->desk, mpq_get_d(simplifier->least), effort);
    Strategy strategy;
    strategy_init(&strategy);
    bool gains = whole.ratio > 1 && shape_export(&whole, &simplifier->desk, NULL, &strategy) &&
                 mpq_cmp(strategy.ratio.value, simplifier->least) >= 0 &&
                 is_simpler(&strategy, simplifier->best);
    if (gains) {
        Strategy beaten = *simplifier->best;
        *simplifier->best = strategy;
        strategy = beaten;
        simplifier->has_gained = true;
    }
    strategy_clear(&strategy);
    shape_clear(&whole);
    return gains;
}

// Shapes of one size differ in how well they round, so the walk goes on among them.
static void edit_down(Simplifier *simplifier, Shape *shape, uint64_t most_nodes) {
    Desk *desk = &simplifier->desk;
    double least = mpq_get_d(simplifier->least);
    Shape trial = {0};
    for (int failures = 0, rounded_at = 0;
         failures < PATIENCE && desk->nodes < most_nodes && !desk_is_late(desk); failures++) {
        Shape aimed = *shape; // so that an edit may spend all the room above `least`
        aimed.ratio = pcg_coin(&desk->pcg) ? least : shape->ratio;
        if (!edit_shape(&aimed, desk, &trial) || trial.node_count > shape->node_count)
            continue;
        shape_polish(&trial, desk, least);
        bool is_smaller = trial.node_count < shape->node_count;
        if (trial.ratio < least - noise ||
            (!is_smaller && failures < rounded_at + EDITS_A_ROUNDING))
            continue;
        rounded_at = failures;
        if (try_shape(simplifier, &trial, rounding_effort) || is_smaller) {
            shape_copy(shape, &trial);
            failures = rounded_at = 0;
        }
    }
    shape_clear(&trial);
}

bool strategy_simplify(Strategy *strategy, const mpq_t least, uint64_t seed, double deadline,
                       uint64_t most_nodes) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 0);
    problem_copy(&problem, &strategy->problem);
    mpq_set_ui(problem.known_opt, 0, 1); // the promised values scale with the jobs
    mpq_set_ui(problem.known_sum, 0, 1);
    Simplifier simplifier = {.best = strategy, .least = least};
    Desk *desk = &simplifier.desk;
    desk_open(desk, &problem, 0);
    desk->pcg = pcg_seeded(seed, 0);
    desk->deadline = deadline - (deadline - clock_seconds()) * (1 - editing_share);
    Shape shape = {0};
    if (strategy_shape(strategy, desk, &shape)) {
        try_shape(&simplifier, &shape, 0);
        shape_polish(&shape, desk, 0);
        try_shape(&simplifier, &shape, rounding_effort);
        edit_down(&simplifier, &shape, most_nodes ? most_nodes : UINT64_MAX);
        desk->deadline = deadline;
        try_shape(&simplifier, &shape, last_rounding_effort);
    }
    shape_clear(&shape);
    desk_close(desk);
    problem_clear(&problem);
    return simplifier.has_gained;
}
