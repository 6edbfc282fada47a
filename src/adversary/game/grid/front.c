#include "adversary/game/grid/front.h"

#include "adversary/game/grid/steps.h"

Front front_advance(Engine *engine, const Front *front, int move, Canvas *canvas) {
    const Model *model = &engine->shared.model;
    Front next;
    next.packings =
        steps_forward(&engine->shared.packings, front->head.total, move, front->packings, canvas);
    model_advance(model, &front->head, move, &next.head);
    next.loads = load_list_place(&front->loads, model->sizes[move], model->enough);
    size_t width = load_list_width(&next.loads), kept = 0;
    for (size_t i = 0; i < next.loads.count; i++) {
        memcpy(next.head.load, load_list_at(&next.loads, i), width * sizeof(int));
        if (model->cover || !model->knows_opt ||
            model_value(model, &next.head) < model->decisive_load)
            memcpy(load_list_at(&next.loads, kept++), next.head.load, width * sizeof(int));
    }
    next.loads.count = kept;
    return next;
}

void front_view(Engine *engine, const Front *front, size_t entry, Reply *reply) {
    memcpy(&reply->state, &front->head, offsetof(State, load));
    memcpy(reply->state.load, load_list_at(&front->loads, entry),
           load_list_width(&front->loads) * sizeof(int));
    reply_from_loads(reply, &engine->shared.model);
}

void front_reply(Engine *engine, const Front *front, size_t entry, Reply *reply) {
    front_view(engine, front, entry, reply);
    reply->lost = packings_meet_goal(&engine->shared.packings, front->head.total, reply->goal,
                                     front->packings);
    reply->lemma = reply->lost || reply->closed
                       ? NULL
                       : lemmas_lightest_win(&engine->shared.lemmas, reply->key, front->packings);
}
