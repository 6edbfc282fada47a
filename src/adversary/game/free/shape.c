#include "adversary/game/free/shape.h"

#include "core/limits.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

void shape_allocate(Shape *shape, int machines, int nodes, int variables, size_t packed) {
    shape_clear(shape);
    shape->machines = machines;
    shape->node_count = nodes;
    shape->variable_count = variables;
    shape->packed_count = packed;
    shape->nodes = NEW(ShapeNode, nodes);
    shape->routes = NEW(Route, (size_t)nodes * machines);
    shape->packed = NEW(Packed, packed);
    shape->size = NEW(double, variables + machines);
}

void shape_copy(Shape *to, const Shape *from) {
    int m = from->machines;
    shape_allocate(to, m, from->node_count, from->variable_count, from->packed_count);
    memcpy(to->nodes, from->nodes, from->node_count * sizeof(ShapeNode));
    memcpy(to->routes, from->routes, (size_t)from->node_count * m * sizeof(Route));
    memcpy(to->packed, from->packed, from->packed_count * sizeof(Packed));
    memcpy(to->size, from->size, (from->variable_count + m) * sizeof(double));
    to->ratio = from->ratio;
}

void shape_clear(Shape *shape) {
    free(shape->nodes);
    free(shape->routes);
    free(shape->packed);
    free(shape->size);
    *shape = (Shape){0};
}

int shape_most_jobs(const Shape *shape) {
    int jobs = 1;
    for (int node = 0; node < shape->node_count; node++)
        jobs = MAX(jobs, shape->nodes[node].jobs);
    return jobs;
}

double shape_largest(const Shape *shape) {
    double largest = 0;
    for (int variable = 1; variable < shape->variable_count; variable++)
        largest = fmax(largest, shape->size[variable]);
    return largest;
}

void shape_find_loads(const Shape *shape, int sign, const double *size, double *loads,
                      int *came_by) {
    int m = shape->machines;
    for (size_t i = 0; i < (size_t)shape->node_count * m; i++)
        loads[i] = i < (size_t)m ? 0 : sign * (double)INFINITY;
    for (int node = 0; node < shape->node_count; node++) {
        const double *own = loads + (size_t)node * m;
        double job = size[shape->nodes[node].variable];
        for (int reply = 0; reply < m; reply++) {
            Route route = shape_routes(shape, node)[reply];
            const Route *last = &shape_routes(shape, node)[MAX(reply - 1, 0)];
            if (reply > 0 && own[reply] == own[reply - 1] && last->next == route.next &&
                last->slot == route.slot)
                continue; // the same outcome
            for (int slot = 0; route.next != STOP && slot < m; slot++) {
                size_t at = (size_t)route.next * m + slot;
                double load =
                    own[slot_before(slot, reply, route.slot)] + (slot == route.slot ? job : 0);
                if (sign * load >= sign * loads[at])
                    continue;
                loads[at] = load;
                if (came_by)
                    came_by[at] = node * m + reply;
            }
        }
    }
}

Ending shape_ending(const Shape *shape, int sign, const double *size, int node, const double *loads,
                    double *scratch) {
    int m = shape->machines;
    const double *speed = size + shape->variable_count;
    const ShapeNode *at = &shape->nodes[node];
    Ending ending = {.reply = -1};
    for (int reply = 0; reply < m; reply++) {
        Route route = shape_routes(shape, node)[reply];
        double load =
            loads[(size_t)node * m + route.slot] + (route.slot == reply ? size[at->variable] : 0);
        if (route.next == STOP && (ending.reply < 0 || sign * load * speed[ending.slot] <
                                                           sign * ending.load * speed[route.slot]))
            ending = (Ending){reply, route.slot, .load = load};
    }
    memset(scratch, 0, m * sizeof *scratch);
    for (const Packed *job = shape->packed + at->packing;
         job < shape->packed + at->packing + at->jobs; job++)
        scratch[job->machine] += size[job->variable];
    for (int i = 0; i < m; i++) {
        ending.total += scratch[i];
        if (sign * scratch[i] * speed[ending.machine] > sign * scratch[ending.machine] * speed[i])
            ending.machine = i;
    }
    ending.work = scratch[ending.machine];
    return ending;
}

double shape_measure(Shape *shape, const Desk *desk) {
    int m = shape->machines, sign = desk->sign, count = 0;
    const double *speed = shape_speeds(shape);
    double *loads = NEW(double, (size_t)(shape->node_count + 1) * m), capacity = 0;
    Ending *endings = NEW(Ending, shape->node_count);
    shape_find_loads(shape, sign, shape->size, loads, NULL);
    double worst = sign > 0 ? 0 : INFINITY, *promise = &shape->size[PROMISE];
    for (int node = 0; node < shape->node_count; node++) {
        if (shape->nodes[node].packing == NO_PACKING)
            continue;
        Ending ending = shape_ending(shape, sign, shape->size, node, loads,
                                     loads + (size_t)shape->node_count * m);
        worst = (sign > 0 ? fmax : fmin)(worst, ending.work / speed[ending.machine]);
        *promise = desk->problem->knows_sum ? fmax(count ? *promise : 0, ending.total) : worst;
        endings[count++] = ending;
    }
    for (int i = 0; i < m; i++)
        capacity += speed[i];
    shape->ratio = count > 0 ? INFINITY : 0;
    for (const Ending *ending = endings; ending < endings + count; ending++) {
        double offline =
            desk->problem->knows_opt ? *promise : ending->work / speed[ending->machine];
        if (desk->problem->knows_sum && sign > 0)
            offline = fmax(offline, *promise / capacity);
        double online = ending->load / speed[ending->slot];
        // What a last job lacks for the sum may fall on the machine that decides.
        double lack = desk->exact_sum ? *promise - ending->total : 0;
        *(sign > 0 ? &offline : &online) += lack / speed[sign > 0 ? ending->machine : ending->slot];
        shape->ratio = fmin(shape->ratio, sign > 0      ? online / offline
                                          : offline > 0 ? offline / online
                                                        : 1);
    }
    free(loads);
    free(endings);
    return shape->ratio;
}

void shape_save(const Shape *shape, Bytes *bytes) {
    bytes_put_int(bytes, shape->node_count);
    bytes_put_int(bytes, shape->variable_count);
    bytes_put_int(bytes, (int64_t)shape->packed_count);
    bytes_put_double(bytes, shape->ratio);
    for (int i = 0; i < shape->variable_count + shape->machines; i++)
        bytes_put_double(bytes, shape->size[i]);
    for (int node = 0; node < shape->node_count; node++) {
        const ShapeNode *at = &shape->nodes[node];
        bytes_put_int(bytes, at->variable);
        bytes_put_int(bytes, at->jobs);
        for (int reply = 0; reply < shape->machines; reply++) {
            bytes_put_int(bytes, shape_routes(shape, node)[reply].next);
            bytes_put_int(bytes, shape_routes(shape, node)[reply].slot);
        }
        for (int job = 0; at->packing != NO_PACKING && job < at->jobs; job++) {
            bytes_put_int(bytes, shape->packed[at->packing + job].variable);
            bytes_put_int(bytes, shape->packed[at->packing + job].machine);
        }
    }
}

static void load_node(Shape *shape, int node, size_t *packed, Reader *reader) {
    int last_variable = shape->variable_count - 1, last_slot = shape->machines - 1;
    ShapeNode *at = &shape->nodes[node];
    at->variable = reader_int_in(reader, 1, last_variable);
    at->jobs = reader_int_in(reader, 1, MAX_STRATEGY_DEPTH);
    at->packing = NO_PACKING;
    for (Route *route = shape_routes(shape, node); route < shape_routes(shape, node + 1); route++) {
        route->next = reader_int_in(reader, STOP, shape->node_count - 1);
        route->slot = reader_int_in(reader, 0, last_slot);
        reader->failed |= route->next != STOP && route->next <= node;
        at->packing = route->next == STOP ? *packed : at->packing;
    }
    for (int job = 0; at->packing != NO_PACKING && job < at->jobs && !reader->failed; job++) {
        reader->failed |= *packed == shape->packed_count;
        if (reader->failed)
            return;
        shape->packed[*packed].variable = reader_int_in(reader, 1, last_variable);
        shape->packed[(*packed)++].machine = reader_int_in(reader, 0, last_slot);
    }
}

void shape_load(Shape *shape, int machines, Reader *reader) {
    int most = (int)MIN(reader->end - reader->at, INT32_MAX / 2);
    int nodes = reader_int_in(reader, 1, MAX(most / machines, 1));
    int variables = reader_int_in(reader, 2, MAX(most, 2));
    shape_allocate(shape, machines, nodes, variables, (size_t)reader_int_in(reader, 0, most));
    shape->ratio = reader_double(reader);
    for (int i = 0; i < variables + machines; i++) {
        shape->size[i] = reader_double(reader);
        reader->failed |= i != PROMISE && !(shape->size[i] > 0 && isfinite(shape->size[i]));
    }
    size_t packed = 0;
    for (int node = 0; node < nodes && !reader->failed; node++)
        load_node(shape, node, &packed, reader);
}
