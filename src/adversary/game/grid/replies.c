#include "adversary/game/grid/replies.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_REPLIES = 1 << 14 };

// One way for one schedule to take the job.
typedef struct Placement {
    int value; // what it is judged by
    bool safe; // in the relaxed game
    int load[GAME_MAX_LOADS];
} Placement;

static void mark_lost(const Rules *rules, int *load) {
    for (int i = 0; i < rules->machines; i++)
        load[i] = rules->top;
}

static bool is_last(const Rules *rules, const State *state) {
    return state->total > rules->last_total || state->total + rules->sizes[0] > rules->horizon ||
           (state->jobs && state->jobs == rules->game->max_jobs);
}

// Fullest machine first. A schedule past the limit is no better than any other, so it is listed
// only for want of another. Returns how many there are, or 0 if one settles the matter.
static int place_for_makespan(RelaxedSolver *relaxed, const int *load, const State *next, int job,
                              Placement *out) {
    const Rules *rules = relaxed->table->rules;
    int machines = rules->machines, count = 0;
    int least = rules_least_makespan(rules, next->total, job);
    // The optimum never falls, so a lone schedule can only lose on the machine that it just raised.
    bool alone = rules->schedules == 1 && (!rules->knows_sum || rules->finishes);
    for (int i = machines - 1; i >= 0; i--) {
        if (load[i] + job >= rules->top || (i + 1 < machines && load[i] == load[i + 1]))
            continue;
        Placement *placement = &out[count++];
        loads_raise(placement->load, load, machines, i, load[i] + job);
        placement->value = alone ? load[i] + job : placement->load[machines - 1];
        placement->safe = rules_use(rules, GAME_RELAXED) &&
                          relaxed_is_safe(relaxed, placement->load, next->total, next->ceiling);
        if (placement->safe && rules->optimum[placement->value] < least)
            return 0;
    }
    if (!count || (load[machines - 1] + job >= rules->top && !rules_use(rules, GAME_DOMINANCE))) {
        mark_lost(rules, out[count].load);
        out[count].value = rules->top;
        out[count++].safe = false;
    }
    return count;
}

// Of the machines that the job would bring to `top`, the emptiest is best: the loads are then at
// least as high, one by one, as after any other of them.
static int place_for_cover(RelaxedSolver *relaxed, const int *load, const State *next, int job,
                           Placement *out) {
    const Rules *rules = relaxed->table->rules;
    int count = 0;
    for (int i = rules->machines - 1; i >= 0; i--) {
        if (i > 0 && (load[i] == load[i - 1] ||
                      (load[i - 1] + job >= rules->top && rules_use(rules, GAME_DOMINANCE))))
            continue;
        if (i > 0 && load[i] == rules->top && rules_use(rules, GAME_DOMINANCE))
            continue;
        Placement *placement = &out[count++];
        loads_raise(placement->load, load, rules->machines, i, MIN(load[i] + job, rules->top));
        placement->value = placement->load[0];
        placement->safe = false;
        if (placement->value == rules->top ||
            (rules_use(rules, GAME_RELAXED) &&
             relaxed_is_safe(relaxed, placement->load, next->total, next->ceiling)))
            return 0;
    }
    return count;
}

// Adds the reply in which schedule k takes its placement choice[k]. False if the algorithm wins.
static bool add_reply(Replies *replies, Relaxed *relaxed, const State *next, int job,
                      const int *choice) {
    const Rules *rules = relaxed->rules;
    size_t had = replies->capacity;
    if (replies->count == had) {
        replies->at = reserve(replies->at, &replies->capacity, had + 1, sizeof(Reply));
        pacer_charge(relaxed->pacer, (replies->capacity - had) * sizeof(Reply));
    }
    Reply *reply = &replies->at[replies->count++];
    memcpy(&reply->state, next, offsetof(State, load));
    const Placement *best = &replies->placements[choice[0]];
    for (int k = 0; k < rules->schedules; k++) {
        const Placement *placement = &replies->placements[k * (rules->machines + 1) + choice[k]];
        memcpy(reply->state.load + k * rules->machines, placement->load,
               rules->machines * sizeof(int));
        if ((placement->value < best->value) != rules->cover)
            best = placement;
    }
    reply->key = rules_key(rules, &reply->state);
    reply->goal = rules_goal(rules, &reply->state, best->value, job);
    // A safe schedule loses later only to packings that it loses to now; but when the verdict
    // waits for the promised sum, the goal does not yet name them.
    reply->closed = is_last(rules, next) || (best->safe && (!rules->knows_sum || rules->finishes));
    return !reply->closed || reply->goal != NO_GOAL;
}

static bool same_as_before(const Rules *rules, const State *state, int k) {
    const int *load = state->load + k * rules->machines;
    return k > 0 && !memcmp(load, load - rules->machines, rules->machines * sizeof(int));
}

bool replies_list(Replies *replies, RelaxedSolver *relaxed, const State *state, int size) {
    const Rules *rules = relaxed->table->rules;
    int schedules = rules->schedules, job = rules->sizes[size];
    if (!replies->placements)
        replies->placements = NEW(Placement, schedules * (rules->machines + 1));
    State next;
    rules_advance(rules, state, size, &next);
    int count[GAME_MAX_LOADS];
    for (int k = 0; k < schedules; k++) {
        count[k] = (rules->cover ? place_for_cover : place_for_makespan)(
            relaxed, state->load + k * rules->machines, &next, job,
            replies->placements + k * (rules->machines + 1));
        if (!count[k])
            return false;
    }
    int choice[GAME_MAX_LOADS] = {0};
    // Every choice of placements, but in one order only among schedules that are equal.
    for (replies->count = 0; replies->count < MOST_REPLIES;) {
        if (!add_reply(replies, relaxed->table, &next, job, choice))
            return false;
        int k = schedules - 1;
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): count[k] is set above
        while (k >= 0 && ++choice[k] == count[k])
            k--;
        if (k < 0)
            return true;
        for (k++; k < schedules; k++)
            choice[k] = same_as_before(rules, state, k) ? choice[k - 1] : 0;
    }
    pacer_give_up(relaxed->table->pacer);
    return true;
}

void replies_clear(Replies *replies) {
    free(replies->at);
    free(replies->placements);
}

void reply_from_loads(Reply *reply, const Rules *rules) {
    for (int k = 0; k < rules->schedules; k++) {
        int *load = reply->state.load + k * rules->machines;
        if (!rules->cover && load[rules->machines - 1] >= rules->top)
            mark_lost(rules, load);
        for (int i = 0; i < rules->machines; i++)
            load[i] = MIN(load[i], rules->top);
    }
    reply->key = rules_key(rules, &reply->state);
    reply->goal = rules_goal(rules, &reply->state, rules_value(rules, &reply->state), 0);
    reply->closed = is_last(rules, &reply->state);
}
