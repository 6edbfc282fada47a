#include "adversary/game/free/export.h"

#include "core/memory.h"
#include "core/rational.h"

#include <math.h>

enum { FILLERS_A_NODE = 3, MOST_FILLERS = 3000 };

typedef struct {
    const Shape *shape;
    const Desk *desk;
    Strategy *strategy;
    // Sizes may span more digits than a float has, so their sums are taken here.
    Numbers size, loads; // of each variable; and in each slot of each node
    Numbers work;        // on each machine of the packing in hand
    mpq_ptr promise;     // in the shape's sizes and the strategy's speeds
    bool has_ratio;
    mpq_t online, offline, capacity, number;
} Export;

// Divides work by the speed of a slot.
static void time_of(const Export *export, mpq_t time, const mpq_t work, int slot) {
    const Numbers *speeds = &export->strategy->problem.speeds;
    mpq_set(time, work);
    if (speeds->count > 0)
        mpq_div(time, time, speeds->at[export->desk->stated_as[slot]]);
}

static mpq_ptr load_at(const Export *export, int node, int slot) {
    return export->loads.at[(size_t)node * export->shape->machines + slot];
}

static mpq_srcptr job_at(const Export *export, int node) {
    return export->size.at[export->shape->nodes[node].variable];
}

static void pass_loads_on(Export *export, int node, int reply, bool is_first) {
    Route route = shape_routes(export->shape, node)[reply];
    mpq_add(export->number, load_at(export, node, reply), job_at(export, node));
    for (int slot = 0; slot < export->shape->machines; slot++) {
        mpq_srcptr load = slot == route.slot
                              ? export->number
                              : load_at(export, node, slot_before(slot, reply, route.slot));
        if (is_first || export->desk->sign * mpq_cmp(load, load_at(export, route.next, slot)) < 0)
            mpq_set(load_at(export, route.next, slot), load);
    }
}

// As shape_find_loads does.
static void find_loads(Export *export) {
    const Shape *shape = export->shape;
    bool *reached = NEW(bool, shape->node_count);
    for (size_t slot = 0; slot < (size_t)shape->node_count * shape->machines; slot++)
        numbers_push(&export->loads);
    for (int node = 0; node < shape->node_count; node++)
        for (int reply = 0; reply < shape->machines; reply++) {
            const Route *route = &shape_routes(shape, node)[reply];
            if (route->next == STOP ||
                (reply > 0 && route[-1].next == route->next && route[-1].slot == route->slot &&
                 mpq_equal(load_at(export, node, reply - 1), load_at(export, node, reply))))
                continue;
            pass_loads_on(export, node, reply, !reached[route->next]);
            reached[route->next] = true;
        }
    free(reached);
}

// The packing's value, and each machine's work.
static void find_offline(Export *export, int node) {
    const Shape *shape = export->shape;
    const Packed *packed = shape->packed + shape->nodes[node].packing;
    numbers_truncate(&export->work, 0);
    for (int i = 0; i < shape->machines; i++)
        numbers_push(&export->work);
    for (const Packed *job = packed; job < packed + shape->nodes[node].jobs; job++) {
        mpz_ptr work = mpq_numref(export->work.at[job->machine]);
        mpz_add(work, work, mpq_numref(export->size.at[job->variable]));
    }
    for (int i = 0; i < shape->machines; i++) {
        time_of(export, export->number, export->work.at[i], i);
        if (i == 0 || export->desk->sign * mpq_cmp(export->number, export->offline) > 0)
            mpq_set(export->offline, export->number);
    }
}

static void find_promise(Export *export) {
    bool sum = export->desk->problem->knows_sum, first = true;
    for (int node = 0; node < export->shape->node_count; node++) {
        if (export->shape->nodes[node].packing == NO_PACKING)
            continue;
        find_offline(export, node);
        if (sum)
            numbers_sum(export->offline, &export->work);
        if (first || (sum ? 1 : export->desk->sign) * mpq_cmp(export->offline, export->promise) > 0)
            mpq_set(export->promise, export->offline);
        first = false;
    }
}

// Of a stop's witness.
static void load_after(const Export *export, int node, int reply, mpq_t load) {
    int slot = shape_routes(export->shape, node)[reply].slot;
    mpq_set(load, load_at(export, node, slot));
    if (slot == reply)
        mpq_add(load, load, job_at(export, node));
}

static void lower_ratio(Export *export, int node) {
    bool makespan = export->desk->sign > 0;
    for (int reply = 0; reply < export->shape->machines; reply++) {
        Route route = shape_routes(export->shape, node)[reply];
        if (route.next != STOP)
            continue;
        load_after(export, node, reply, export->online);
        time_of(export, export->online, export->online, route.slot);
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
        numbers_append(&offline[export->desk->stated_as[job->machine]],
                       export->size.at[job->variable]);
    return offline;
}

// Cuts the rest of a promised sum into jobs that fill the offline machines up to their value.
// `ends` gets how many there are after each machine.
static bool cut_fillers(Export *export, int node, Numbers *fillers, size_t *ends) {
    const Numbers *speeds = &export->strategy->problem.speeds;
    mpq_srcptr largest = job_at(export, node);
    mpq_t rest, room;
    mpq_inits(rest, room, NULL);
    numbers_sum(rest, &export->work);
    mpq_sub(rest, export->promise, rest);
    for (int i = 0; i < export->shape->machines; i++) {
        time_of(export, room, export->work.at[i], i);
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
    mpq_clears(rest, room, NULL);
    return fillers->count <= MOST_FILLERS;
}

static int descending(const void *a, const void *b) {
    return mpq_cmp(b, a);
}

// Whatever else the algorithm holds, one machine has this load, and keeps it under any fillers.
// They come a few at a time, so that a checker has few placements to list. Returns the last node.
static size_t send_fillers(const Export *export, size_t from, int slot, const mpq_t load,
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
                numbers_push(&strategy->nodes[next].loads);
            mpq_set(strategy->nodes[next].loads.at[export->desk->stated_as[slot]], load);
        }
        numbers_append(&strategy->nodes[from].jobs, sorted.at[job]);
    }
    numbers_clear(&sorted);
    return from;
}

// Of the stops whose witness has this reply's speed, the first with the least load stands for all.
// Leaves that load in `online`.
static bool stands_for_its_speed(Export *export, int node, int reply) {
    const Route *routes = shape_routes(export->shape, node);
    const double *speed = shape_speeds(export->shape);
    load_after(export, node, reply, export->online);
    for (int other = 0; other < export->shape->machines; other++) {
        load_after(export, node, other, export->number);
        if (routes[other].next == STOP && speed[routes[other].slot] == speed[routes[reply].slot] &&
            (other < reply ? mpq_cmp(export->number, export->online) <= 0
                           : mpq_cmp(export->number, export->online) < 0))
            return false;
    }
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
                         export->online, &fillers);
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
            mpq_set(written->loads.at[export->desk->stated_as[slot]], load_at(export, node, slot));
            if (shape_routes(shape, node)[slot].next != STOP)
                strategy_link(export->strategy, at, (size_t)shape_routes(shape, node)[slot].next);
        }
        numbers_append(&written->jobs, job_at(export, node));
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
    Export export = {shape, desk, .strategy = strategy};
    for (int variable = 0; variable < shape->variable_count; variable++)
        mpq_set_d(numbers_push(&export.size), variable == PROMISE ? 0 : shape->size[variable]);
    mpq_t factor;
    mpq_inits(export.online, export.offline, export.capacity, export.number, factor, NULL);
    state_problem(&export);
    find_loads(&export);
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
    numbers_clear(&export.size);
    numbers_clear(&export.loads);
    numbers_clear(&export.work);
    return written && export.has_ratio;
}
