// A game in whole numbers, and the algorithm's side of a position.
#pragma once

#include "adversary/game/game.h"
#include "core/strategy_loads.h"

#include <limits.h>

enum { NO_GOAL = -1 };

// What the algorithm has done. The adversary's side is a set of packings (packings.h).
typedef struct {
    int total;                // of the jobs sent
    int ceiling;              // the index of the largest size that may still come
    int jobs;                 // counted only under a limit
    int load[GAME_MAX_LOADS]; // schedule after schedule, each ascending
} State;

typedef struct {
    const Game *game;
    int machines, schedules, size_count;
    const int *sizes;
    bool cover, knows_opt, knows_sum;
    bool saturates; // cover with a known optimum: offline loads stop counting at `cap`
    bool finishes;  // small jobs can make up whatever the promise still lacks
    int cap;        // no offline load need be higher
    int top;        // all online loads from here up are alike: lost for makespan, safe for cover
    int horizon;    // no job takes the total above it
    int last_total; // no job follows a higher total
    int *optimum;   // for each online value, the worst optimum that still gives the target ratio

    uint64_t *choose; // [machine][load]: summed over a schedule, they number it
    uint64_t schedule_count;
    int total_count; // 1 when the loads give the total away
} Rules;

// False if the game is too large to number its positions. Clear the rules either way.
bool rules_init(Rules *rules, const Game *game);
void rules_clear(Rules *rules);

// For each number up to `top`, how many smaller ones are sums of job sizes; -1 unless it is such a
// sum or `top` itself. The caller frees it.
int *rules_number_loads(const Rules *rules, int top);

static inline bool rules_use(const Rules *rules, GameRule rule) {
    return !(rules->game->without & rule);
}

static inline uint64_t rules_schedule_number(const Rules *rules, const int *load) {
    uint64_t number = 0;
    const uint64_t *choose = rules->choose;
    for (int i = 0; i < rules->machines; i++, choose += rules->top + 1)
        number += choose[load[i]];
    return number;
}

// Equal for two states only if they are the same up to the order of their schedules.
uint64_t rules_key(const Rules *rules, const State *state);

// How many of the sizes may be sent next.
int rules_sizes_allowed(const Rules *rules, int total, int ceiling);

// Fills in all of `next` but the loads.
void rules_advance(const Rules *rules, const State *state, int size, State *next);

// The packings against which these loads have reached the target, as packings_add_goal takes it.
int rules_goal(const Rules *rules, const State *state, int value, int job);

// The best makespan or cover among the schedules.
int rules_value(const Rules *rules, const State *state);

// No makespan is better than this after that job and total.
static inline int rules_least_makespan(const Rules *rules, int total, int job) {
    if (rules->knows_opt)
        return rules->cap;
    int mean = ((rules->knows_sum ? rules->horizon : total) - 1) / rules->machines + 1;
    return job > mean ? job : mean;
}
