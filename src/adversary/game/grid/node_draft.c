#include "adversary/game/grid/node_draft.h"

#include "adversary/game/grid/choice.h"
#include "adversary/game/grid/finishers.h"

// The entries of a front that have met their goals.
typedef struct {
    size_t count;
    const int *packing; // to fill up, if one is known to beat them all
    int goal, value;    // the best optimum that any of them calls for, and the best online value
} Losers;

static Losers find_losers(Engine *engine, const Front *front) {
    const Model *model = &engine->shared.model;
    Losers losers = {0};
    Reply reply;
    for (size_t i = 0; i < front->loads.count; i++) {
        front_reply(engine, front, i, &reply);
        if (!reply.lost)
            continue;
        int value = model_value(model, &reply.state);
        bool first = losers.count++ == 0;
        losers.goal = first ? reply.goal : model_better(model, reply.goal, losers.goal);
        losers.value = first ? value : model_better(model, value, losers.value);
    }
    if (model->saturates && model->finishes && losers.count < front->loads.count)
        losers.packing = finishers_find_filling(engine, front);
    if (losers.packing)
        losers.count = front->loads.count;
    return losers;
}

static void stop_losers(NodeDraft *draft, Engine *engine, Losers losers) {
    const Model *model = &engine->shared.model;
    const Front *front = &draft->front;
    draft->node->stops = true;
    draft->node->limit = model->knows_opt ? model_best_losing_value(model) : losers.value;
    if (!model->finishes)
        return;
    if (!losers.packing)
        losers.packing = packings_pick(&engine->shared.packings, front->head.total, losers.goal,
                                       front->packings);
    int count, *jobs = finishers_list(model, front, losers.packing, &count);
    for (int i = 0; i < count; i++)
        sketch_node_send(draft->node, jobs[i]);
    free(jobs);
}

// Where finishers would have to follow, the losers get nodes of their own like the rest.
static void end_node(NodeDraft *draft, Engine *engine, Losers losers) {
    LoadList *loads = &draft->front.loads;
    draft->node->is_last = losers.count == loads->count;
    if (draft->node->is_last || (losers.count && !engine->shared.model.finishes))
        stop_losers(draft, engine, losers);
    size_t kept = 0;
    Reply reply;
    for (size_t i = 0; !draft->node->is_last && i < loads->count; i++) {
        front_reply(engine, &draft->front, i, &reply);
        if (!reply.lost || !draft->node->stops)
            memmove(load_list_at(loads, kept++), load_list_at(loads, i),
                    load_list_width(loads) * sizeof(int));
    }
    loads->count = kept;
}

// One node sends jobs for as long as the same job serves against every reply.
GameVerdict node_draft_fill(NodeDraft *draft, Engine *engine, Minimax *thread,
                            const Front *before) {
    Front *front = &draft->front;
    *front = *before;
    front->loads =
        (LoadList){.machines = before->loads.machines, .schedules = before->loads.schedules};
    load_list_append(&front->loads, draft->node->loads);
    Losers losers = find_losers(engine, front);
    for (int turn = 0, move = 0, repeats = 0; move >= 0 && losers.count < front->loads.count;) {
        GameVerdict verdict = front_choose(engine, thread, front, &move, &repeats);
        if (verdict != GAME_WON)
            return verdict;
        for (; move >= 0 && repeats > 0; repeats--) {
            sketch_node_send(draft->node, engine->shared.model.sizes[move]);
            Front next = front_advance(engine, front, move, &draft->canvas[turn++ % 2]);
            free(front->loads.at);
            *front = next;
        }
        losers = find_losers(engine, front);
    }
    end_node(draft, engine, losers);
    return GAME_WON;
}

void node_draft_clear(NodeDraft *draft) {
    free(draft->front.loads.at);
    free(draft->canvas[0].word);
    free(draft->canvas[1].word);
}
