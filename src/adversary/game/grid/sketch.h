// A strategy in whole numbers while it is being built: finished nodes, and the loads that each
// serves. There are no links yet. Any node that follows the same jobs and serves the loads will do.
//
// Under dominance a node serves all loads that are no better for the algorithm than its own, and it
// is stored with the best loads that it still beats. Then most positions find a node waiting.
#pragma once

#include "adversary/game/grid/model.h"
#include "core/visited.h"

#include <pthread.h>
#include <stdatomic.h>

// The nodes that follow the same jobs, newest first. Without dominance they have the same loads
// too.
typedef _Atomic(struct SketchNode *) Group;

typedef struct SketchNode {
    int *loads;
    int *sent; // the jobs on the way to the node, and then from `first_own` on its own
    int sent_count, first_own;
    size_t sent_capacity;
    bool stops;   // some placements lose to an offline schedule of those jobs:
    int limit;    // the ones with this value or a worse one
    bool is_last; // no placement goes on

    struct SketchNode *older; // in its group
    Group *after;             // under dominance: the group that follows it

    // For transcript.c.
    int *machine, offline_value; // of each job sent
    int *met;                    // the best of the loads that lead here, load by load; or null
    struct SketchNode **next;
    size_t next_count, next_capacity, index;
} SketchNode;

typedef struct {
    const Model *model;
    size_t width;         // loads in a node
    pthread_mutex_t lock; // for the rest
    Visited keys;
    Group **groups;
    size_t group_count, group_capacity;
} Sketch;

// All but these two may be called on any thread.
void sketch_init(Sketch *sketch, const Model *model);
void sketch_clear(Sketch *sketch);

// A node with no jobs yet. `parent` is null for the first.
SketchNode *sketch_node_new(const Sketch *sketch, const SketchNode *parent, const int *loads);
void sketch_node_send(SketchNode *node, int job);

// Ends the node's jobs, and says which placements stop.
void sketch_node_close(Sketch *sketch, SketchNode *node);

// Where the nodes are that may serve these loads after the parent's jobs.
Group *sketch_group(Sketch *sketch, const SketchNode *parent, const int *loads);
bool sketch_serves(const Sketch *sketch, const SketchNode *node, const int *loads);
bool sketch_has_answer(Sketch *sketch, const SketchNode *parent, const int *loads);

// Takes a node over. Once each placement of its jobs has an answer, it may first be generalised.
void sketch_generalise(Sketch *sketch, SketchNode *node);
void sketch_add(Group *group, SketchNode *node);

// The placements of the node's jobs from these loads that do not stop. The caller frees `at`.
LoadList sketch_open_placements(const Sketch *sketch, const SketchNode *node, const int *loads);
