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
// `move` becomes the one on which all lemmas agree, if there is one.
static GameVerdict settle_all(Engine *engine, Minimax *thread, const Front *front, int *move,
                              double *weight) {
    Reply reply;
    for (size_t i = 0; i < front->loads.count; i++) {
        front_reply(engine, front, i, &reply);
        while (!reply.lost && !reply.lemma) {
            GameVerdict verdict = engine_settle(engine, thread, &reply.state, front->packings);
            if (verdict != GAME_WON)
                return verdict;
            front_reply(engine, front, i, &reply);
        }
        int own = reply.lemma ? reply.lemma->move : -1;
        *move = i == 0 || own == *move ? own : -1;
        *weight += reply.lemma ? reply.lemma->weight : 0;
    }
    return GAME_WON;
}

// A cheap test that most moves fail, from the loads of the first and the last entry alone.
static bool may_win(Engine *engine, Minimax *thread, const Front *front, int move) {
    Replies *replies = &thread->spare;
    Reply entry;
    for (size_t i = 0; i < front->loads.count; i += MAX(front->loads.count - 1, 1)) {
        front_view(engine, front, i, &entry);
        if (entry.goal != NO_GOAL)
            continue;
        if (!replies_list(replies, &thread->relaxed, &entry.state, move))
            return false;
        for (const Reply *reply = replies->at; reply < replies->at + replies->count; reply++)
            if (reply->goal == NO_GOAL && !lemmas_any_win(&engine->shared.lemmas, reply->key))
                return false;
    }
    return true;
}

GameVerdict front_choose(Engine *engine, Minimax *thread, const Front *front, int *move,
                         int *repeats) {
    const Model *model = &engine->shared.model;
    *move = -1;
    *repeats = 1;
    if (front->loads.count > MOST_ENTRIES ||
        (model->knows_opt && !model->cover && finishers_find_run(engine, front, move, repeats)))
        return GAME_WON;
    double lightest = 0;
    GameVerdict verdict = settle_all(engine, thread, front, move, &lightest);
    int count = model_move_count(model, front->head.total, front->head.max_move);
    if (verdict != GAME_WON || model_is_out_of_jobs(model, &front->head))
        return verdict;
    Canvas canvas = {0};
    for (int tried = count - 1; tried >= 0; tried--) {
        if (!may_win(engine, thread, front, tried))
            continue;
        Front next = front_advance(engine, front, tried, &canvas);
        double weight = weigh(engine, &next, lightest);
        if (weight < lightest) {
            lightest = weight;
            *move = tried;
        }
        free(next.loads.at);
    }
    free(canvas.word);
    return GAME_WON;
}
