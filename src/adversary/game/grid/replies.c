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

static void mark_lost(const Model *model, int *load) {
    for (int i = 0; i < model->machines; i++)
        load[i] = model->decisive_load;
}

static bool is_last(const Model *model, const State *state) {
    return state->total > model->last_total || state->total + model->sizes[0] > model->max_total ||
           model_is_out_of_jobs(model, state);
}

// Fullest machine first. A schedule that has lost is no better than any other, so it is listed
// only for want of another. Returns how many there are, or 0 if one settles the matter.
static int place_for_makespan(RelaxedSolver *relaxed, const int *load, const State *next, int job,
                              Placement *out) {
    const Model *model = relaxed->table->model;
    int machines = model->machines, count = 0;
    int least = model_least_makespan(model, next->total, job);
    // The optimum never falls, so a lone schedule can only lose on the machine that it just raised.
    bool alone = model->schedules == 1 && !model->waits_for_sum;
    for (int i = machines - 1; i >= 0; i--) {
        if (load[i] + job >= model->decisive_load || (i + 1 < machines && load[i] == load[i + 1]))
            continue;
        Placement *placement = &out[count++];
        loads_raise(placement->load, load, machines, i, load[i] + job);
        placement->value = alone ? load[i] + job : placement->load[machines - 1];
        placement->safe = model_uses(model, GAME_RELAXED) &&
                          relaxed_is_safe(relaxed, placement->load, next->total, next->max_move);
        if (placement->safe && model->optimum[placement->value] < least)
            return 0;
    }
    if (!count ||
        (load[machines - 1] + job >= model->decisive_load && !model_uses(model, GAME_DOMINANCE))) {
        mark_lost(model, out[count].load);
        out[count].value = model->decisive_load;
        out[count++].safe = false;
    }
    return count;
}

// Of the machines that the job would bring to the decisive load, the emptiest is best: the loads
// are then at least as high, one by one, as after any other of them.
static int place_for_cover(RelaxedSolver *relaxed, const int *load, const State *next, int job,
                           Placement *out) {
    const Model *model = relaxed->table->model;
    int count = 0;
    for (int i = model->machines - 1; i >= 0; i--) {
        if (i > 0 && (load[i] == load[i - 1] || (load[i - 1] + job >= model->decisive_load &&
                                                 model_uses(model, GAME_DOMINANCE))))
            continue;
        if (i > 0 && load[i] == model->decisive_load && model_uses(model, GAME_DOMINANCE))
            continue;
        Placement *placement = &out[count++];
        loads_raise(placement->load, load, model->machines, i,
                    MIN(load[i] + job, model->decisive_load));
        placement->value = placement->load[0];
        placement->safe = false;
        if (placement->value == model->decisive_load ||
            (model_uses(model, GAME_RELAXED) &&
             relaxed_is_safe(relaxed, placement->load, next->total, next->max_move)))
            return 0;
    }
    return count;
}

// Adds the reply in which schedule k takes its placement choice[k]. False if the algorithm wins.
static bool add_reply(Replies *replies, Relaxed *relaxed, const State *next, int job,
                      const int *choice) {
    const Model *model = relaxed->model;
    size_t had = replies->capacity;
    if (replies->count == had) {
        replies->at = reserve(replies->at, &replies->capacity, had + 1, sizeof(Reply));
        pacer_charge(relaxed->pacer, (replies->capacity - had) * sizeof(Reply));
    }
    Reply *reply = &replies->at[replies->count++];
    memcpy(&reply->state, next, offsetof(State, load));
    const Placement *best = &replies->placements[choice[0]];
    for (int k = 0; k < model->schedules; k++) {
        const Placement *placement = &replies->placements[k * (model->machines + 1) + choice[k]];
        memcpy(reply->state.load + k * model->machines, placement->load,
               model->machines * sizeof(int));
        if (model_is_better(model, placement->value, best->value))
            best = placement;
    }
    reply->key = model_key(model, &reply->state);
    reply->goal = model_goal(model, &reply->state, best->value, job);
    // A safe schedule loses later only to packings that it loses to now; but when the verdict
    // waits for the promised sum, the goal does not yet name them.
    reply->closed = is_last(model, next) || (best->safe && !model->waits_for_sum);
    return !reply->closed || reply->goal != NO_GOAL;
}

static bool same_as_before(const Model *model, const State *state, int k) {
    const int *load = state->load + k * model->machines;
    return k > 0 && !memcmp(load, load - model->machines, model->machines * sizeof(int));
}

bool replies_list(Replies *replies, RelaxedSolver *relaxed, const State *state, int move) {
    const Model *model = relaxed->table->model;
    int schedules = model->schedules, job = model->sizes[move];
    if (!replies->placements)
        replies->placements = NEW(Placement, schedules * (model->machines + 1));
    State next;
    model_advance(model, state, move, &next);
    int count[GAME_MAX_LOADS];
    for (int k = 0; k < schedules; k++) {
        count[k] = (model->cover ? place_for_cover : place_for_makespan)(
            relaxed, state->load + k * model->machines, &next, job,
            replies->placements + k * (model->machines + 1));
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
            choice[k] = same_as_before(model, state, k) ? choice[k - 1] : 0;
    }
    pacer_give_up(relaxed->table->pacer);
    return true;
}

void replies_clear(Replies *replies) {
    free(replies->at);
    free(replies->placements);
}

void reply_from_loads(Reply *reply, const Model *model) {
    for (int k = 0; k < model->schedules; k++) {
        int *load = reply->state.load + k * model->machines;
        if (!model->cover && load[model->machines - 1] >= model->decisive_load)
            mark_lost(model, load);
        for (int i = 0; i < model->machines; i++)
            load[i] = MIN(load[i], model->decisive_load);
    }
    reply->key = model_key(model, &reply->state);
    reply->goal = model_goal(model, &reply->state, model_value(model, &reply->state), 0);
    reply->closed = is_last(model, &reply->state);
}
