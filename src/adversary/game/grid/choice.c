#include "adversary/game/grid/choice.h"

#include "adversary/game/grid/finishers.h"

#include <math.h>

// Checkers list every placement of a node's jobs, so a node stops growing at so many.
enum { MOST_ENTRIES = 200 };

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
        front_view(engine, front, i, &entry);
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
        (rules->knows_opt && !rules->cover && finishers_find_run(engine, front, size, repeats)))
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
