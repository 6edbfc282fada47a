// A strategy with its sizes left open: which job follows which reply, and how the jobs are packed.
// Any positive sizes make it a proof of some ratio, so they can be optimised.
//
// The algorithm's machines are slots. A reply moves its slot to another place among those of its
// speed, and the next node's load in each slot is the best for the algorithm that leads there.
#pragma once

#include "adversary/game/free/desk.h"
#include "core/bytes.h"

enum { STOP = -1 };

// Where one reply leads.
typedef struct {
    int next; // a later node, or STOP
    int slot; // where the reply's slot goes; at a stop, the slot whose load reaches the ratio
} Route;

typedef struct {
    int variable, machine;
} Packed;

// It sends one job. Every path to it sends the same variables.
typedef struct {
    int variable;
    int jobs;       // so far, with its own
    size_t packing; // the first of its `jobs` entries, if a reply stops here; else NO_PACKING
} ShapeNode;

#define NO_PACKING SIZE_MAX

enum { PROMISE = 0 }; // the variable that holds a promised optimum or sum

// Zeroed is empty.
typedef struct {
    int machines, node_count, variable_count;
    ShapeNode *nodes;
    Route *routes; // one for each slot of each node
    Packed *packed;
    size_t packed_count;
    double *size; // of each variable, and after them the speed of each machine
    double ratio; // from shape_measure
} Shape;

void shape_allocate(Shape *shape, int machines, int nodes, int variables, size_t packed);
void shape_copy(Shape *to, const Shape *from);
void shape_clear(Shape *shape);
int shape_most_jobs(const Shape *shape);  // in one play
double shape_largest(const Shape *shape); // job

static inline double *shape_speeds(const Shape *shape) {
    return shape->size + shape->variable_count;
}

static inline Route *shape_routes(const Shape *shape, int node) {
    return shape->routes + (size_t)node * shape->machines;
}

// The slot before a reply that becomes slot `after`, when the reply's moves `from` `to`.
static inline int slot_before(int after, int from, int to) {
    return after == to ? from
                       : after + (from <= after && after < to) - (to < after && after <= from);
}

// Each node's loads before its job, with these sizes; and, unless it is null, the route that each
// came by. A load is the sum of the jobs along those routes.
void shape_find_loads(const Shape *shape, int sign, const double *size, double *loads,
                      int *came_by);

// What decides a node's stops.
typedef struct {
    int reply;   // the best for the algorithm of those that stop
    int slot;    // its witness
    double load; // there
    int machine; // the worst of the offline schedule
    double work; // on it
    double total;
} Ending;

// For a node with a packing. `scratch` has room for one number a machine.
Ending shape_ending(const Shape *shape, int sign, const double *size, int node, const double *loads,
                    double *scratch);

// Sets the ratio, and first the promised value to the best that the packings allow.
double shape_measure(Shape *shape, const Desk *desk);

void shape_save(const Shape *shape, Bytes *bytes);
void shape_load(Shape *shape, int machines, Reader *reader);
