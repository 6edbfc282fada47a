#include "adversary/game/grid/transcript.h"

#include "core/budget.h"
#include "core/memory.h"
#include "opt/solver.h"

#include <string.h>

enum { SOLVER_DIVISOR = 64, NODES_A_BATCH = 16 }; // the first is a share of the memory limit

typedef struct {
    SketchNode **at;
    size_t count, capacity;
} NodeList;

typedef struct {
    Sketch *sketch;
    const Model *model;
    const GameLimits *limits;
    Strategy *strategy;
    NodeList *levels; // the nodes that play reaches, by the number of jobs before them
    NodeList order;   // the same, level after level
} Transcript;

static void list_add(NodeList *list, SketchNode *node) {
    list->at = reserve(list->at, &list->capacity, list->count + 1, sizeof(SketchNode *));
    list->at[list->count++] = node;
}

static bool for_each(const Transcript *transcript, const NodeList *nodes,
                     void (*work)(const Transcript *, SketchNode *, Solver *)) {
    const GameLimits *limits = transcript->limits;
#pragma omp parallel num_threads(limits->threads) if (nodes->count > 4 * (size_t)NODES_A_BATCH)
    {
        Solver *solver = solver_new(limits->memory / SOLVER_DIVISOR / limits->threads + 1);
#pragma omp for schedule(dynamic, NODES_A_BATCH) nowait
        for (size_t i = 0; i < nodes->count; i++)
            if (!past_cutoff())
                work(transcript, nodes->at[i], solver);
        solver_free(solver);
    }
    return !past_cutoff();
}

static void pack(const Transcript *transcript, SketchNode *node, Solver *solver) {
    const Model *model = transcript->model;
    int64_t *sizes = NEW(int64_t, node->sent_count);
    for (int job = 0; job < node->sent_count; job++)
        sizes[job] = node->sent[job];
    Instance instance = {model->game->problem.objective, model->machines, node->sent_count,
                         .size = sizes};
    node->machine = NEW(int, node->sent_count);
    if (model->knows_opt)
        solver_decide(solver, &instance, model->max_offline_load, node->machine, false, 0);
    else
        solver_optimise(solver, &instance, node->machine, false, 0);
    free(sizes);
    int load[GAME_MAX_LOADS] = {0};
    for (int job = 0; job < node->sent_count; job++)
        load[node->machine[job]] += node->sent[job];
    node->offline_value = load[0];
    for (int i = 1; i < model->machines; i++)
        if (model_is_better(model, node->offline_value, load[i]))
            node->offline_value = load[i];
}

static void set_ratio(Ratio *ratio, const Model *model, int online, int offline) {
    mpq_t online_value, offline_value;
    mpq_inits(online_value, offline_value, NULL);
    rational_set(online_value, online, 1);
    rational_set(offline_value, offline, 1);
    ratio_of(ratio, model->game->problem.objective, online_value, offline_value);
    mpq_clears(online_value, offline_value, NULL);
}

// The best online value that reaches the ratio against this optimum.
static int limit_against(const Model *model, const Ratio *ratio, int optimum) {
    if (ratio->infinite)
        return 0;
    mpz_srcptr top = mpq_numref(ratio->value), bottom = mpq_denref(ratio->value);
    int64_t up = mpz_get_si(top), down = mpz_get_si(bottom); // each divides a load
    return (int)(model->cover ? optimum * down / up : (optimum * up + down - 1) / down);
}

// Without a promised optimum, the strategy proves the least of the ratios at which it stops. The
// checker stops wherever that one is reached, so the limits follow it.
static bool settle_ratio(Transcript *transcript) {
    const Model *model = transcript->model;
    Ratio *least = &transcript->strategy->ratio, ratio;
    if (model->knows_opt) {
        set_ratio(least, model, model_best_losing_value(model), model->max_offline_load);
        return true;
    }
    NodeList stops = {0};
    for (size_t i = 0; i < transcript->sketch->group_count; i++)
        for (SketchNode *node = *transcript->sketch->groups[i]; node; node = node->older)
            if (node->stops)
                list_add(&stops, node);
    bool packed = for_each(transcript, &stops, pack);
    ratio_init(&ratio);
    for (size_t i = 0; packed && i < stops.count; i++) {
        set_ratio(&ratio, model, stops.at[i]->limit, stops.at[i]->offline_value);
        if (i == 0 || ratio_compare(&ratio, least) < 0)
            ratio_copy(least, &ratio);
    }
    for (size_t i = 0; packed && i < stops.count; i++)
        stops.at[i]->limit = limit_against(model, least, stops.at[i]->offline_value);
    ratio_clear(&ratio);
    free(stops.at);
    return packed;
}

// A node is written with the loads that really lead to it, not with all that it could serve. That
// leaves it fewer placements to answer, and a proof that has no use for dominance stays without.
static void lead_to(Transcript *transcript, SketchNode *node, const int *loads) {
    size_t width = transcript->sketch->width;
    if (!node->met) {
        node->met = memcpy(NEW(int, width), loads, width * sizeof(int));
        list_add(&transcript->levels[node->first_own], node);
    }
    for (size_t i = 0; i < width; i++) {
        transcript->strategy->dominance |= loads[i] != node->met[i];
        node->met[i] = model_better(transcript->model, loads[i], node->met[i]);
    }
}

// Of the nodes that serve the last of the open placements: one that is in the strategy already, or
// else one that serves the most.
static SketchNode *best_answer(Sketch *sketch, const SketchNode *parent, const LoadList *open) {
    const int *last = load_list_at(open, open->count - 1);
    SketchNode *best = NULL;
    size_t most = 0;
    for (SketchNode *node = *sketch_group(sketch, parent, last); node; node = node->older) {
        if (!sketch_serves(sketch, node, last))
            continue;
        size_t merit = node->met ? open->count + 1 : 1;
        for (size_t i = 0; sketch->model->dominates && i + 1 < open->count; i++)
            merit += sketch_serves(sketch, node, load_list_at(open, i));
        best = merit > most ? node : best;
        most = MAX(most, merit);
    }
    return best;
}

// Each link takes all the placements that it can, as the checker gives each to the first that fits.
static void link_node(Transcript *transcript, SketchNode *node) {
    Sketch *sketch = transcript->sketch;
    LoadList open = sketch_open_placements(sketch, node, node->met);
    for (SketchNode *child; open.count && (child = best_answer(sketch, node, &open));) {
        node->next =
            reserve(node->next, &node->next_capacity, node->next_count + 1, sizeof(SketchNode *));
        node->next[node->next_count++] = child;
        size_t kept = sketch->model->dominates ? 0 : open.count - 1;
        for (size_t i = kept; i < open.count; i++) {
            const int *loads = load_list_at(&open, i);
            if (sketch_serves(sketch, child, loads))
                lead_to(transcript, child, loads);
            else
                memmove(load_list_at(&open, kept++), loads, sketch->width * sizeof(int));
        }
        open.count = kept;
    }
    free(open.at);
}

// A node follows fewer jobs than its children do, so all that leads to it is known in its turn.
static bool link_nodes(Transcript *transcript) {
    Sketch *sketch = transcript->sketch;
    int depth = 0, empty[GAME_MAX_LOADS] = {0};
    for (size_t i = 0; i < sketch->group_count; i++) {
        const SketchNode *node = *sketch->groups[i];
        depth = MAX(depth, node ? node->first_own : 0);
    }
    transcript->levels = NEW(NodeList, depth + 1);
    lead_to(transcript, *sketch_group(sketch, NULL, empty), empty);
    for (NodeList *level = transcript->levels; level <= transcript->levels + depth; level++) {
        for (size_t i = 0; i < level->count && !past_cutoff(); i++) {
            level->at[i]->index = strategy_add_node(transcript->strategy);
            list_add(&transcript->order, level->at[i]);
            if (!level->at[i]->is_last)
                link_node(transcript, level->at[i]);
        }
        free(level->at);
    }
    free(transcript->levels);
    return !past_cutoff();
}

static void write_node(const Transcript *transcript, SketchNode *from, Solver *solver) {
    StrategyNode *node = &transcript->strategy->nodes[from->index];
    numbers_make_room(&node->loads, transcript->sketch->width);
    for (size_t i = 0; i < transcript->sketch->width; i++)
        numbers_append_whole(&node->loads, from->met[i]);
    for (int job = from->first_own; job < from->sent_count; job++)
        numbers_append_whole(&node->jobs, from->sent[job]);
    for (size_t i = 0; i < from->next_count; i++)
        strategy_link(transcript->strategy, from->index, from->next[i]->index);
    if (!from->stops && from->next_count)
        return;
    if (!from->machine)
        pack(transcript, from, solver);
    Numbers *offline = strategy_node_open_offline(node, transcript->model->machines);
    for (int job = 0; job < from->sent_count; job++)
        numbers_append_whole(&offline[from->machine[job]], from->sent[job]);
}

bool transcript_write(Sketch *sketch, const GameLimits *limits, Strategy *strategy) {
    const Game *game = sketch->model->game;
    Transcript transcript = {sketch, sketch->model, limits, .strategy = strategy};
    bool written = settle_ratio(&transcript) && link_nodes(&transcript) &&
                   for_each(&transcript, &transcript.order, write_node);
    free(transcript.order.at);
    strategy_scale(strategy, game->unit);
    problem_copy(&strategy->problem, &game->problem); // its promise was never in units
    return written;
}
