#include "adversary/game/free/polish.h"

#include "adversary/game/free/fit.h"
#include "core/memory.h"

#include <math.h>

enum { MOST_TURNS = 8, PACKING_WORK = 300 };

typedef struct {
    const Shape *shape;
    const Desk *desk;
    double *loads, *scratch;
    int *came_by;
} Subject;

static void add_online(const Subject *subject, Fit *fit, int node, Ending ending, bool above) {
    const Shape *shape = subject->shape;
    int m = shape->machines, slot = ending.slot;
    if (slot == ending.reply)
        fit_term(fit, shape->nodes[node].variable, above, !above);
    while (node > 0) {
        int route = subject->came_by[node * m + slot], to = shape->routes[route].slot;
        node = route / m;
        if (slot == to)
            fit_term(fit, shape->nodes[node].variable, above, !above);
        slot = slot_before(slot, route % m, to);
    }
}

// One machine's jobs, or all with ALL_SPEEDS.
static void add_offline(const Shape *shape, Fit *fit, int node, int machine, bool above) {
    const Packed *packed = shape->packed + shape->nodes[node].packing;
    for (int job = 0; job < shape->nodes[node].jobs; job++)
        if (packed[job].machine == machine || machine == ALL_SPEEDS)
            fit_term(fit, packed[job].variable, above, !above);
}

// With a first side that the adversary wants large under makespan, and small under cover.
static void require(Fit *fit, bool makespan, int first_speed, int second_speed, bool hard) {
    fit_require(fit, makespan ? first_speed : second_speed, makespan ? second_speed : first_speed,
                hard);
}

static void examine_stops(const Subject *subject, const double *point, int node, Fit *fit) {
    const Shape *shape = subject->shape;
    const Problem *problem = subject->desk->problem;
    bool makespan = problem->objective == MAKESPAN;
    Ending ending =
        shape_ending(shape, subject->desk->sign, point, node, subject->loads, subject->scratch);
    if (problem->knows_opt)
        fit_term(fit, PROMISE, makespan, !makespan);
    else
        add_online(subject, fit, node, ending, makespan);
    add_offline(shape, fit, node, ending.machine, !makespan);
    require(fit, makespan, problem->knows_opt ? NO_SPEED : ending.slot, ending.machine,
            problem->knows_opt);
    // Under makespan the rest of a promised sum is sent afterwards, and levels the offline
    // machines.
    if (problem->knows_opt || (problem->knows_sum && makespan)) {
        add_online(subject, fit, node, ending, makespan);
        fit_term(fit, PROMISE, !makespan, makespan);
        require(fit, makespan, ending.slot, problem->knows_opt ? NO_SPEED : ALL_SPEEDS, false);
    }
    for (int at_least = 0; problem->knows_sum && at_least <= subject->desk->exact_sum; at_least++) {
        add_offline(shape, fit, node, ALL_SPEEDS, at_least);
        fit_term(fit, PROMISE, !at_least, at_least);
        fit_require(fit, NO_SPEED, NO_SPEED, true);
    }
}

static void examine_order(const Shape *shape, int node, Fit *fit) {
    for (int reply = 0, last = STOP; reply < shape->machines; reply++) {
        int next = shape_routes(shape, node)[reply].next;
        if (next == STOP || next == last ||
            shape->nodes[next].variable == shape->nodes[node].variable)
            continue;
        fit_term(fit, shape->nodes[node].variable, 1, 0);
        fit_term(fit, shape->nodes[next].variable, 0, 1);
        fit_require(fit, NO_SPEED, NO_SPEED, true);
        last = next;
    }
}

static void examine(void *context, const double *point, Fit *fit) {
    const Subject *subject = context;
    const Shape *shape = subject->shape;
    shape_find_loads(shape, subject->desk->sign, point, subject->loads, subject->came_by);
    for (int node = 0; node < shape->node_count; node++) {
        if (shape->nodes[node].packing != NO_PACKING)
            examine_stops(subject, point, node, fit);
        if (subject->desk->problem->decreasing)
            examine_order(shape, node, fit);
    }
}

void shape_fit(Shape *shape, Desk *desk, const bool *fixed, double rival) {
    size_t slots = (size_t)shape->node_count * shape->machines;
    Subject subject = {shape, desk, NEW(double, slots), NEW(double, shape->machines),
                       NEW(int, slots)};
    Fitting fitting = {shape->variable_count, PROMISE, fixed, false, examine, &subject};
    for (int variable = 1; !desk->promised && variable < shape->variable_count; variable++)
        if (variable == 1 || shape->size[variable] > shape->size[fitting.pinned])
            fitting.pinned = variable;
    fit_improve(desk, &fitting, shape->size, rival);
    shape_measure(shape, desk);
    free(subject.loads);
    free(subject.scratch);
    free(subject.came_by);
}

static void repack(Shape *shape, Desk *desk) {
    int m = shape->machines;
    int64_t *size = NEW(int64_t, desk->max_jobs + m), *speed = size + desk->max_jobs;
    int *machine = NEW(int, desk->max_jobs);
    whole_speeds(shape_speeds(shape), m, speed);
    for (const ShapeNode *node = shape->nodes;
         node < shape->nodes + shape->node_count && !desk_is_late(desk); node++) {
        if (node->packing == NO_PACKING)
            continue;
        Packed *packed = shape->packed + node->packing;
        double total = 0;
        for (int job = 0; job < node->jobs; job++)
            total += shape->size[packed[job].variable];
        for (int job = 0; job < node->jobs; job++) {
            size[job] = llround(shape->size[packed[job].variable] / total * 0x1p44);
            machine[job] = packed[job].machine;
        }
        Instance instance = {desk->problem->objective,     m,   node->jobs, size,
                             desk->related ? speed : NULL, NULL};
        solver_optimise(desk->solver, &instance, machine, true, PACKING_WORK);
        desk->nodes++;
        for (int job = 0; job < node->jobs; job++)
            packed[job].machine = machine[job];
    }
    free(size);
    free(machine);
}

void shape_polish(Shape *shape, Desk *desk, double rival) {
    double before = shape_measure(shape, desk);
    for (int turn = 0; turn < MOST_TURNS && isfinite(before) && !desk_is_late(desk); turn++) {
        shape_fit(shape, desk, NULL, rival);
        double gain = shape->ratio - before;
        if (turn > 0 && gain < MAX(rival - shape->ratio, 0) / 4 + 1e-8)
            break;
        before = shape->ratio;
        repack(shape, desk);
    }
    shape_measure(shape, desk);
}
