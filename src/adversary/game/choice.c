#include "adversary/game/choice.h"

#include "adversary/game/steps.h"

#include <math.h>

// Checkers list every placement of a node's jobs, so a node stops growing at so many.
enum { MOST_ENTRIES = 200 };

Front front_advance(Engine *engine, const Front *front, int size, Canvas *canvas) {
    const Rules *rules = &engine->arena.rules;
    Front next;
    next.packings =
        steps_forward(&engine->arena.packings, front->head.total, size, front->packings, canvas);
    rules_advance(rules, &front->head, size, &next.head);
    next.loads = load_list_place(&front->loads, rules->sizes[size]);
    size_t width = load_list_width(&next.loads), kept = 0;
    for (size_t i = 0; i < next.loads.count; i++) {
        memcpy(next.head.load, load_list_at(&next.loads, i), width * sizeof(int));
        if (rules->cover || !rules->knows_opt || rules_value(rules, &next.head) < rules->top)
            memcpy(load_list_at(&next.loads, kept++), next.head.load, width * sizeof(int));
    }
    next.loads.count = kept;
    return next;
}

static void view_entry(Engine *engine, const Front *front, size_t entry, Reply *reply) {
    memcpy(&reply->state, &front->head, offsetof(State, load));
    memcpy(reply->state.load, load_list_at(&front->loads, entry),
           load_list_width(&front->loads) * sizeof(int));
    reply_from_loads(reply, &engine->arena.rules);
}

void front_reply(Engine *engine, const Front *front, size_t entry, Reply *reply) {
    view_entry(engine, front, entry, reply);
    reply->lost = packings_meet_goal(&engine->arena.packings, front->head.total, reply->goal,
                                     front->packings);
    reply->lemma = reply->lost || reply->closed
                       ? NULL
                       : lemmas_lightest_win(&engine->arena.lemmas, reply->key, front->packings);
}

// The nodes that the entries would take, as far as the lemmas tell; it stops counting at `enough`.
static double weigh(Engine *engine, const Front *front, double enough) {
    double weight = set_is_empty(front->packings) ? INFINITY : 0;
    Reply reply;
    for (size_t i = 0; i < front->loads.count && weight < enough; i++) {
        front_reply(engine, front, i, &reply);
        if (!reply.lost)
            weight += reply.lemma ? reply.lemma->weight : INFINITY;
    }
    return weight;
}

// Under a known makespan: how many jobs of one size no entry has room for.
static int jobs_to_overflow(const Rules *rules, const Front *front, int job) {
    int most = 0;
    for (size_t row = 0; row < front->loads.count * rules->schedules; row++) {
        const int *load = front->loads.at + row * rules->machines;
        int room = 0;
        for (int i = 0; i < rules->machines && load[rules->machines - 1] < rules->top; i++)
            room += (rules->top - 1 - load[i]) / job;
        most = MAX(most, room);
    }
    return most + 1;
}

// Whether a run of equal jobs overflows every entry and can still be packed.
static bool find_run(Engine *engine, const Front *front, int *size, int *repeats) {
    const Rules *rules = &engine->arena.rules;
    Canvas canvas[2] = {0};
    int count = rules_sizes_allowed(rules, front->head.total, front->head.ceiling);
    int most = rules->game->max_jobs ? rules->game->max_jobs - front->head.jobs : INT_MAX;
    bool found = false;
    for (int tried = 0; tried < count; tried++) {
        int job = rules->sizes[tried], needed = jobs_to_overflow(rules, front, job);
        if (needed > MIN(most, 2 * rules->machines) ||
            needed > (rules->horizon - front->head.total) / job)
            continue;
        Set packings = front->packings;
        for (int i = 0; i < needed && !set_is_empty(packings); i++)
            packings = steps_forward(&engine->arena.packings, front->head.total + i * job, tried,
                                     packings, &canvas[i % 2]);
        most = needed - 1; // a larger job packs no better unless fewer are needed
        if (!set_is_empty(packings)) {
            found = true;
            *size = tried;
            *repeats = needed;
        }
    }
    free(canvas[0].word);
    free(canvas[1].word);
    return found;
}

// Entries may lack a lemma, because it was evicted or the search passed them over as dominated.
// `size` becomes the job on which all lemmas agree, if there is one.
static GameVerdict settle_all(Engine *engine, const Front *front, int *size, double *weight) {
    Reply reply;
    for (size_t i = 0; i < front->loads.count; i++) {
        front_reply(engine, front, i, &reply);
        if (!reply.lost && !reply.lemma) {
            GameVerdict verdict = engine_settle(engine, &reply.state, front->packings);
            if (verdict != GAME_WON)
                return verdict;
            front_reply(engine, front, i, &reply);
        }
        int own = reply.lemma ? reply.lemma->size : -1;
        *size = i == 0 || own == *size ? own : -1;
        *weight += reply.lemma ? reply.lemma->weight : 0;
    }
    return GAME_WON;
}

// A cheap test that most sizes fail, from the loads of the first and the last entry alone.
static bool may_win(Engine *engine, const Front *front, int size, Replies *replies) {
    Reply entry;
    for (size_t i = 0; i < front->loads.count; i += MAX(front->loads.count - 1, 1)) {
        view_entry(engine, front, i, &entry);
        if (entry.goal != NO_GOAL)
            continue;
        if (!replies_list(replies, &engine->threads->relaxed, &entry.state, size))
            return false;
        for (const Reply *reply = replies->at; reply < replies->at + replies->count; reply++)
            if (reply->goal == NO_GOAL && !lemmas_any_win(&engine->arena.lemmas, reply->key))
                return false;
    }
    return true;
}

GameVerdict front_choose(Engine *engine, const Front *front, int *size, int *repeats) {
    const Rules *rules = &engine->arena.rules;
    *size = -1;
    *repeats = 1;
    if (front->loads.count > MOST_ENTRIES ||
        (rules->knows_opt && !rules->cover && find_run(engine, front, size, repeats)))
        return GAME_WON;
    double lightest = 0;
    GameVerdict verdict = settle_all(engine, front, size, &lightest);
    int count = rules_sizes_allowed(rules, front->head.total, front->head.ceiling);
    if (verdict != GAME_WON || (front->head.jobs && front->head.jobs == rules->game->max_jobs))
        return verdict;
    Canvas canvas = {0};
    for (int tried = count - 1; tried >= 0; tried--) {
        if (!may_win(engine, front, tried, &engine->spare))
            continue;
        Front next = front_advance(engine, front, tried, &canvas);
        double weight = weigh(engine, &next, lightest);
        if (weight < lightest) {
            lightest = weight;
            *size = tried;
        }
        free(next.loads.at);
    }
    free(canvas.word);
    return GAME_WON;
}
