#include "adversary/game/grid/sketch.h"

#include "core/memory.h"

#include <string.h>

// To generalise is optional, and is not worth more placements than this.
enum { MOST_TRIED_PLACEMENTS = 2000 };

void sketch_init(Sketch *sketch, const Model *model) {
    *sketch = (Sketch){model, (size_t)model->machines * model->schedules,
                       .lock = PTHREAD_MUTEX_INITIALIZER};
}

void sketch_clear(Sketch *sketch) {
    for (size_t i = 0; i < sketch->group_count; i++) {
        for (SketchNode *node = *sketch->groups[i], *older; node; node = older) {
            older = node->older;
            free(node->loads);
            free(node->sent);
            free(node->machine);
            free(node->met);
            free(node->next);
            free(node);
        }
        free(sketch->groups[i]);
    }
    free(sketch->groups);
    visited_clear(&sketch->keys);
}

SketchNode *sketch_node_new(const Sketch *sketch, const SketchNode *parent, const int *loads) {
    SketchNode *node = NEW(SketchNode, 1);
    node->loads = memcpy(NEW(int, sketch->width), loads, sketch->width * sizeof(int));
    for (; parent && node->first_own < parent->sent_count; node->first_own++)
        sketch_node_send(node, parent->sent[node->first_own]);
    return node;
}

void sketch_node_send(SketchNode *node, int job) {
    node->sent = reserve(node->sent, &node->sent_capacity, node->sent_count + 1, sizeof(int));
    node->sent[node->sent_count++] = job;
}

static int compare_ints(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

// The key is so many loads, a 0, and the jobs in ascending order.
static Group *find_group(Sketch *sketch, const SketchNode *parent, const int *loads, size_t width) {
    size_t jobs = parent ? parent->sent_count : 0, length = width + 1 + jobs;
    int *key = memcpy(NEW(int, length), loads, width * sizeof(int));
    for (size_t i = 0; i < jobs; i++)
        key[width + 1 + i] = parent->sent[i];
    qsort(key + width + 1, jobs, sizeof(int), compare_ints);
    pthread_mutex_lock(&sketch->lock);
    size_t at = visited_intern(&sketch->keys, key, length, sketch->group_count);
    if (at == sketch->group_count) {
        sketch->groups = reserve(sketch->groups, &sketch->group_capacity, at + 1, sizeof(Group *));
        sketch->groups[sketch->group_count++] = NEW(Group, 1);
    }
    Group *group = sketch->groups[at];
    pthread_mutex_unlock(&sketch->lock);
    free(key);
    return group;
}

void sketch_node_close(Sketch *sketch, SketchNode *node) {
    if (sketch->model->dominates && !node->is_last)
        node->after = find_group(sketch, node, node->loads, 0);
}

Group *sketch_group(Sketch *sketch, const SketchNode *parent, const int *loads) {
    return parent && parent->after ? parent->after
                                   : find_group(sketch, parent, loads, sketch->width);
}

// A cover's load is as good as any from the decisive one up, since no stop lies there.
bool sketch_serves(const Sketch *sketch, const SketchNode *node, const int *loads) {
    const Model *model = sketch->model;
    for (size_t i = sketch->width; i-- > 0;)
        if (model_is_better(model, loads[i], node->loads[i]) &&
            !(model->cover && node->loads[i] >= model->decisive_load))
            return false;
    return true;
}

bool sketch_has_answer(Sketch *sketch, const SketchNode *parent, const int *loads) {
    const SketchNode *node = *sketch_group(sketch, parent, loads);
    while (node && !sketch_serves(sketch, node, loads))
        node = node->older;
    return node;
}

void sketch_add(Group *group, SketchNode *node) {
    node->older = *group;
    while (!atomic_compare_exchange_weak(group, &node->older, node)) {
    }
}

// Whether a schedule is sure to stop at this node, with so much of its jobs still to come.
static bool will_stop(const Model *model, const SketchNode *node, const int *load, int to_come) {
    if (!model->cover)
        return (node->stops && load[model->machines - 1] >= node->limit) ||
               (model->knows_opt && load[model->machines - 1] >= model->decisive_load);
    int64_t lacking = 0;
    for (int i = 0; i < model->machines && load[i] <= node->limit; i++)
        lacking += node->limit + 1 - load[i];
    return node->stops && lacking > to_come;
}

static void drop_stops(const Model *model, const SketchNode *node, LoadList *list, int to_come) {
    size_t kept = 0, width = load_list_width(list);
    for (size_t i = 0; i < list->count; i++) {
        const int *loads = load_list_at(list, i);
        bool stops = true;
        for (int k = 0; stops && k < model->schedules; k++)
            stops = will_stop(model, node, loads + k * model->machines, to_come);
        if (!stops)
            memmove(load_list_at(list, kept++), loads, width * sizeof(int));
    }
    list->count = kept;
}

// With `most`, it leaves off where the list is longer. See load_list_place for `enough`.
static LoadList place_jobs(const Model *model, const SketchNode *node, const int *loads, int enough,
                           size_t most) {
    LoadList list = {.machines = model->machines, .schedules = model->schedules};
    load_list_append(&list, loads);
    int to_come = 0;
    for (int i = node->first_own; i < node->sent_count; i++)
        to_come += node->sent[i];
    drop_stops(model, node, &list, to_come);
    for (int i = node->first_own; i < node->sent_count && list.count && list.count <= most; i++) {
        LoadList next = load_list_place(&list, node->sent[i], enough);
        free(list.at);
        list = next;
        drop_stops(model, node, &list, to_come -= node->sent[i]);
    }
    return list;
}

LoadList sketch_open_placements(const Sketch *sketch, const SketchNode *node, const int *loads) {
    return place_jobs(sketch->model, node, loads, NEVER_ENOUGH, SIZE_MAX);
}

static bool still_wins(Sketch *sketch, const SketchNode *node) {
    const Model *model = sketch->model;
    LoadList open = place_jobs(model, node, node->loads, model->enough, MOST_TRIED_PLACEMENTS);
    bool wins = open.count <= (node->is_last ? 0 : MOST_TRIED_PLACEMENTS);
    for (size_t i = 0; wins && i < open.count; i++)
        wins = sketch_has_answer(sketch, node, load_list_at(&open, i));
    free(open.at);
    return wins;
}

// Moves one load as far towards `best` as the node still wins. Most cannot move at all, so the
// first try is a single step.
static void relax_load(Sketch *sketch, SketchNode *node, int *load, int best) {
    int from = *load, way = best < from ? -1 : 1, good = 0, bad = abs(best - from) + 1;
    for (int steps = 1; bad - good > 1; steps = (good + bad) / 2) {
        *load = from + way * steps;
        *(still_wins(sketch, node) ? &good : &bad) = steps;
    }
    *load = from + way * good;
}

// Each load stops at its neighbour, so that they stay in order.
void sketch_generalise(Sketch *sketch, SketchNode *node) {
    const Model *model = sketch->model;
    int *load = node->loads, last = model->machines - 1;
    for (int i = 0; model->dominates && i <= last; i++) {
        if (model->cover)
            relax_load(sketch, node, &load[last - i], i ? load[last - i + 1] : model->enough);
        else
            relax_load(sketch, node, &load[i], i ? load[i - 1] : 0);
    }
}
