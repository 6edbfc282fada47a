#include "adversary/game/free/export.h"

#include "core/memory.h"
#include "core/rational.h"

#include <math.h>

enum { FILLERS_A_NODE = 3, MOST_FILLERS = 3000 };

typedef struct {
    const Shape *shape;
    const Desk *desk;
    Strategy *strategy;
    double *loads, *scratch;
    mpq_ptr promise; // in the shape's sizes and the strategy's speeds
    bool has_ratio;
    mpq_t online, offline, capacity, number;
} Export;

// Divides work by the speed of a slot.
static void time_of(const Export *export, mpq_t time, double work, int slot) {
    const Numbers *speeds = &export->strategy->problem.speeds;
    mpq_set_d(time, work);
    if (speeds->count > 0)
        mpq_div(time, time, speeds->at[export->desk->stated_as[slot]]);
}

// The packing's value, compared exactly. Leaves each machine's work in `scratch`.
static void find_offline(Export *export, int node) {
    shape_ending(export->shape, export->desk->sign, export->shape->size, node, export->loads,
                 export->scratch);
    for (int i = 0; i < export->shape->machines; i++) {
        time_of(export, export->number, export->scratch[i], i);
        if (i == 0 || export->desk->sign * mpq_cmp(export->number, export->offline) > 0)
            mpq_set(export->offline, export->number);
    }
}

static double total_work(const Export *export) {
    double total = 0;
    for (int i = 0; i < export->shape->machines; i++)
        total += export->scratch[i];
    return total;
}

static void find_promise(Export *export) {
    bool sum = export->desk->problem->knows_sum, first = true;
    for (int node = 0; node < export->shape->node_count; node++) {
        if (export->shape->nodes[node].packing == NO_PACKING)
            continue;
        find_offline(export, node);
        if (sum)
            mpq_set_d(export->offline, total_work(export));
        if (first || (sum ? 1 : export->desk->sign) * mpq_cmp(export->offline, export->promise) > 0)
            mpq_set(export->promise, export->offline);
        first = false;
    }
}

static double load_after(const Export *export, int node, int reply) {
    const Shape *shape = export->shape;
    int slot = shape_routes(shape, node)[reply].slot;
    return export->loads[(size_t)node * shape->machines + slot] +
           (slot == reply ? shape->size[shape->nodes[node].variable] : 0);
}

static void lower_ratio(Export *export, int node) {
    bool makespan = export->desk->sign > 0;
    for (int reply = 0; reply < export->shape->machines; reply++) {
        Route route = shape_routes(export->shape, node)[reply];
        if (route.next != STOP)
            continue;
        time_of(export, export->online, load_after(export, node, reply), route.slot);
        if (!makespan && mpq_sgn(export->online) == 0 && mpq_sgn(export->offline) > 0)
            continue;
        if (mpq_sgn(export->offline) == 0)
            mpq_set_ui(export->number, 1, 1);
        else
            mpq_div(export->number, makespan ? export->online : export->offline,
                    makespan ? export->offline : export->online);
        if (!export->has_ratio || mpq_cmp(export->number, export->strategy->ratio.value) < 0)
            mpq_set(export->strategy->ratio.value, export->number);
        export->has_ratio = true;
    }
}

static Numbers *write_offline(const Export *export, int node, size_t at) {
    const Shape *shape = export->shape;
    Numbers *offline =
        strategy_node_open_offline(&export->strategy->nodes[at], (size_t)shape->machines);
    const Packed *packed = shape->packed + shape->nodes[node].packing;
    for (const Packed *job = packed; job < packed + shape->nodes[node].jobs; job++)
        numbers_append_whole(&offline[export->desk->stated_as[job->machine]],
                             (int64_t)shape->size[job->variable]);
    return offline;
}

// Cuts the rest of a promised sum into jobs that fill the offline machines up to their value.
// `ends` gets how many there are after each machine.
static bool cut_fillers(Export *export, int node, Numbers *fillers, size_t *ends) {
    const Numbers *speeds = &export->strategy->problem.speeds;
    mpq_t rest, room, largest;
    mpq_inits(rest, room, largest, NULL);
    mpq_set_d(rest, total_work(export));
    mpq_sub(rest, export->promise, rest);
    mpq_set_d(largest, export->shape->size[export->shape->nodes[node].variable]);
    for (int i = 0; i < export->shape->machines; i++) {
        time_of(export, room, export->scratch[i], i);
        mpq_sub(room, export->offline, room);
        if (speeds->count > 0)
            mpq_mul(room, room, speeds->at[export->desk->stated_as[i]]);
        while (mpq_sgn(room) > 0 && mpq_sgn(rest) > 0 && fillers->count <= MOST_FILLERS) {
            mpq_srcptr size = mpq_cmp(room, rest) < 0 ? room : rest;
            numbers_append(fillers, export->desk->problem->decreasing && mpq_cmp(largest, size) < 0
                                        ? largest
                                        : size);
            mpq_sub(room, room, fillers->at[fillers->count - 1]);
            mpq_sub(rest, rest, fillers->at[fillers->count - 1]);
        }
        ends[i] = fillers->count;
    }
    mpq_clears(rest, room, largest, NULL);
    return fillers->count <= MOST_FILLERS;
}

static int descending(const void *a, const void *b) {
    return mpq_cmp(b, a);
}

// Whatever else the algorithm holds, one machine has this load, and keeps it under any fillers.
// They come a few at a time, so that a checker has few placements to list. Returns the last node.
static size_t send_fillers(const Export *export, size_t from, int slot, double load,
                           const Numbers *fillers) {
    Strategy *strategy = export->strategy;
    Numbers sorted = {0};
    numbers_copy(&sorted, fillers);
    qsort(sorted.at, sorted.count, sizeof *sorted.at, descending);
    for (size_t job = 0; job < sorted.count; job++) {
        if (job % FILLERS_A_NODE == 0) {
            size_t next = strategy_add_node(strategy);
            strategy_link(strategy, from, next);
            from = next;
            for (int i = 0; i < export->shape->machines; i++)
                numbers_append_whole(&strategy->nodes[next].loads,
                                     i == export->desk->stated_as[slot] ? (int64_t)load : 0);
        }
        numbers_append(&strategy->nodes[from].jobs, sorted.at[job]);
    }
    numbers_clear(&sorted);
    return from;
}

// Of the stops whose witness has this reply's speed, the first with the least load stands for all.
static bool stands_for_its_speed(const Export *export, int node, int reply) {
    const Route *routes = shape_routes(export->shape, node);
    const double *speed = shape_speeds(export->shape);
    for (int other = 0; other < export->shape->machines; other++)
        if (routes[other].next == STOP && speed[routes[other].slot] == speed[routes[reply].slot] &&
            load_after(export, node, other) <
                load_after(export, node, reply) + (other < reply) / 2.0)
            return false;
    return routes[reply].next == STOP;
}

static bool make_up_sum(Export *export, int node) {
    int m = export->shape->machines;
    Numbers fillers = {0};
    size_t *ends = NEW(size_t, m);
    bool cut = cut_fillers(export, node, &fillers, ends);
    if (fillers.count == 0)
        write_offline(export, node, (size_t)node);
    for (int reply = 0; cut && fillers.count > 0 && reply < m; reply++) {
        if (!stands_for_its_speed(export, node, reply))
            continue;
        size_t last =
            send_fillers(export, (size_t)node, shape_routes(export->shape, node)[reply].slot,
                         load_after(export, node, reply), &fillers);
        Numbers *offline = write_offline(export, node, last);
        for (size_t job = 0, i = 0; job < fillers.count; job++) {
            while (job >= ends[i])
                i++;
            numbers_append(&offline[export->desk->stated_as[i]], fillers.at[job]);
        }
    }
    numbers_clear(&fillers);
    free(ends);
    return cut;
}

static bool write_stops(Export *export, int node) {
    const Problem *problem = export->desk->problem;
    bool makespan = problem->objective == MAKESPAN;
    find_offline(export, node);
    mpq_div(export->number, export->promise, export->capacity);
    if (problem->knows_opt)
        mpq_set(export->offline, export->promise);
    else if (problem->knows_sum && makespan && mpq_cmp(export->number, export->offline) > 0)
        mpq_set(export->offline, export->number);
    lower_ratio(export, node);
    if (problem->knows_sum && makespan)
        return make_up_sum(export, node);
    // A later node's packing shows that these jobs keep a promised makespan.
    if (!(problem->knows_opt && makespan && export->strategy->nodes[node].next_count > 0))
        write_offline(export, node, (size_t)node);
    return true;
}

static void write_moves(const Export *export) {
    const Shape *shape = export->shape;
    int m = shape->machines;
    for (int node = 0; node < shape->node_count; node++) {
        size_t at = strategy_add_node(export->strategy);
        StrategyNode *written = &export->strategy->nodes[at];
        for (int i = 0; i < m; i++)
            numbers_push(&written->loads);
        for (int slot = 0; slot < m; slot++) {
            mpq_set_d(written->loads.at[export->desk->stated_as[slot]],
                      export->loads[(size_t)node * m + slot]);
            if (shape_routes(shape, node)[slot].next != STOP)
                strategy_link(export->strategy, at, (size_t)shape_routes(shape, node)[slot].next);
        }
        numbers_append_whole(&written->jobs, (int64_t)shape->size[shape->nodes[node].variable]);
    }
}

static void state_problem(Export *export) {
    Problem *problem = &export->strategy->problem;
    problem_copy(problem, export->desk->problem);
    for (int i = 0; problem->speeds_open && i < problem->machines; i++)
        numbers_append_whole(&problem->speeds, (int64_t)shape_speeds(export->shape)[i]);
    problem->speeds_open = false;
    export->promise = problem->knows_opt ? problem->known_opt : problem->known_sum;
    export->strategy->dominance = true;
    numbers_sum(export->capacity, &problem->speeds);
    if (problem->speeds.count == 0)
        mpq_set_si(export->capacity, problem->machines, 1);
}

bool shape_export(const Shape *shape, const Desk *desk, mpq_srcptr unit, Strategy *strategy) {
    Export export = {shape, desk, strategy,
                     NEW(double, (size_t)shape->node_count * shape->machines),
                     .scratch = NEW(double, shape->machines)};
    mpq_t factor;
    mpq_inits(export.online, export.offline, export.capacity, export.number, factor, NULL);
    state_problem(&export);
    shape_find_loads(shape, desk->sign, shape->size, export.loads, NULL);
    mpq_set(factor, unit ? unit : export.promise);
    if (unit) {
        mpq_div(export.promise, export.promise, unit);
    } else if (desk->promised) {
        find_promise(&export);
        if (mpq_sgn(export.promise) > 0)
            mpq_div(factor, factor, export.promise);
    }
    write_moves(&export);
    bool written = true;
    for (int node = 0; written && node < shape->node_count; node++)
        written = shape->nodes[node].packing == NO_PACKING || write_stops(&export, node);
    if (mpq_sgn(factor) > 0)
        strategy_scale(strategy, factor);
    mpq_clears(export.online, export.offline, export.capacity, export.number, factor, NULL);
    free(export.loads);
    free(export.scratch);
    return written && export.has_ratio;
}
