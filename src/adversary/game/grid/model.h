// A game as the grid solver models it in whole numbers, and the algorithm's side of a position.
//
// A `move` is an index into the ascending sizes, and a `job` is the size itself.
#pragma once

#include "adversary/game/game.h"
#include "core/strategy_loads.h"

#include <limits.h>

enum { NO_GOAL = -1 };

// What the algorithm has done. The adversary's side is a set of packings (packings.h).
typedef struct {
    int total;                // of the jobs sent
    int max_move;             // that may still come
    int jobs;                 // counted only under a limit
    int load[GAME_MAX_LOADS]; // schedule after schedule, each ascending
} State;

typedef struct {
    const Game *game;
    int machines, schedules, size_count;
    int *sizes;
    bool cover, knows_opt, knows_sum;
    bool saturates;       // cover with a known optimum: offline loads stop at max_offline_load
    bool finishes;        // small jobs can make up whatever the promise still lacks
    bool waits_for_sum;   // nothing is decided until the jobs add up to the promised sum
    bool dominates;       // the strategy may use dominance
    int enough;           // for load_list_place: where the strategy's loads stop
    int max_offline_load; // none need be higher; under a known optimum, that optimum
    int decisive_load;    // online loads stop here: from it up, a makespan is lost and a cover safe
    int max_total;        // no job takes the total above it
    int last_total;       // no job follows a higher total
    int *optimum;         // for each online value, the worst optimum that gives the target ratio

    uint64_t *choose; // [machine][load]: summed over a schedule, they number it
    uint64_t schedule_count;
    int total_count; // 1 when the loads give the total away
} Model;

// False if the game is too large to number its positions. Clear the model either way.
bool model_init(Model *model, const Game *game);
void model_clear(Model *model);

// For each number up to `most`, how many smaller ones are sums of job sizes; -1 unless it is such a
// sum or `most` itself. The caller frees it.
int *model_number_loads(const Model *model, int most);

static inline bool model_uses(const Model *model, GameRule rule) {
    return !(model->game->without & rule);
}

// Of two makespans or two covers, online or offline: whether a scheduler prefers the first.
static inline bool model_is_better(const Model *model, int a, int b) {
    return model->cover ? a > b : a < b;
}

static inline int model_better(const Model *model, int a, int b) {
    return model_is_better(model, a, b) ? a : b;
}

// Under a known optimum: the best online value that still loses.
static inline int model_best_losing_value(const Model *model) {
    return model->cover ? model->decisive_load - 1 : model->decisive_load;
}

static inline int model_max_move_after(const Model *model, int move, int max_move) {
    return model->game->problem.decreasing ? move : max_move;
}

static inline bool model_is_out_of_jobs(const Model *model, const State *state) {
    return state->jobs && state->jobs == model->game->max_jobs;
}

static inline uint64_t model_schedule_number(const Model *model, const int *load) {
    uint64_t number = 0;
    const uint64_t *choose = model->choose;
    for (int i = 0; i < model->machines; i++, choose += model->decisive_load + 1)
        number += choose[load[i]];
    return number;
}

// Equal for two states only if they are the same up to the order of their schedules.
uint64_t model_key(const Model *model, const State *state);

// The moves below this count may come next.
int model_move_count(const Model *model, int total, int max_move);

// Fills in all of `next` but the loads.
void model_advance(const Model *model, const State *state, int move, State *next);

// The packings against which these loads have reached the target, as packings_add_goal takes it.
int model_goal(const Model *model, const State *state, int value, int job);

// The best makespan or cover among the schedules.
int model_value(const Model *model, const State *state);

// No makespan is better than this after that job and total.
static inline int model_least_makespan(const Model *model, int total, int job) {
    if (model->knows_opt)
        return model->max_offline_load;
    int mean = ((model->knows_sum ? model->max_total : total) - 1) / model->machines + 1;
    return job > mean ? job : mean;
}
