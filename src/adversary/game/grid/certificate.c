// Each thread works depth first, so that a finished node can serve the replies that come after it.
// A thread with nothing left takes a reply from the oldest fork, where the most work lies.
#include "adversary/game/grid/certificate.h"

#include "adversary/game/grid/node_draft.h"
#include "adversary/game/grid/transcript.h"

#include <omp.h>

// What a number costs in the strategy, and then in its JSON and the text of that.
enum { BYTES_PER_NUMBER = 320 };
enum { STRATEGY_THIRDS = 2 };      // of the memory limit
enum { LEAST_SHARED_WEIGHT = 32 }; // a lighter proof is done before a second thread could help

// A draft whose replies are being answered. Whoever answers the last one finishes it.
typedef struct Fork {
    NodeDraft draft;
    struct Fork *parent;
    Group *group; // that its node will join
    int thread;   // that made it
    size_t taken;
    atomic_size_t unanswered;
} Fork;

typedef struct {
    Engine *engine;
    Sketch sketch;
    _Atomic GameVerdict verdict; // after a failure the forks are only cleared away
    atomic_size_t numbers;       // that the strategy may hold

    pthread_mutex_t lock; // for the rest
    pthread_cond_t changed;
    Fork **open; // the forks with untaken replies, oldest first
    size_t open_count, open_capacity;
    bool done;
} Builder;

static void offer(Builder *builder, Fork *fork) {
    fork->unanswered = fork->draft.front.loads.count;
    pthread_mutex_lock(&builder->lock);
    builder->open =
        reserve(builder->open, &builder->open_capacity, builder->open_count + 1, sizeof(Fork *));
    builder->open[builder->open_count++] = fork;
    pthread_cond_broadcast(&builder->changed);
    pthread_mutex_unlock(&builder->lock);
}

// Null when the strategy is done.
static Fork *take(Builder *builder, int thread, const int **loads) {
    pthread_mutex_lock(&builder->lock);
    while (!builder->open_count && !builder->done)
        pthread_cond_wait(&builder->changed, &builder->lock);
    Fork *fork = NULL;
    if (builder->open_count) {
        size_t at = builder->open_count - 1;
        while (at > 0 && builder->open[at]->thread != thread)
            at--;
        fork = builder->open[at];
        const LoadList *replies = &fork->draft.front.loads;
        *loads = load_list_at(replies, fork->taken++);
        if (fork->taken == replies->count)
            memmove(builder->open + at, builder->open + at + 1,
                    (--builder->open_count - at) * sizeof(Fork *));
    }
    pthread_mutex_unlock(&builder->lock);
    return fork;
}

// Returns the parent, which has one more answer.
static Fork *finish(Builder *builder, Fork *fork) {
    if (builder->verdict == GAME_WON)
        sketch_generalise(&builder->sketch, fork->draft.node);
    sketch_add(fork->group, fork->draft.node);
    Fork *parent = fork->parent;
    node_draft_clear(&fork->draft);
    free(fork);
    return parent;
}

// The fork with no parent stands for the start, whose one reply is the empty schedule.
static void count_answer(Builder *builder, Fork *fork) {
    while (--fork->unanswered == 0) {
        if (!fork->parent) {
            pthread_mutex_lock(&builder->lock);
            builder->done = true;
            pthread_cond_broadcast(&builder->changed);
            pthread_mutex_unlock(&builder->lock);
            return;
        }
        fork = finish(builder, fork);
    }
}

static GameVerdict fill(Builder *builder, Fork *fork) {
    Engine *engine = builder->engine;
    if (builder->numbers > engine->limits.memory / 3 * STRATEGY_THIRDS / BYTES_PER_NUMBER)
        return GAME_TOO_LARGE;
    if (out_of_time(engine->limits.deadline))
        return GAME_UNDECIDED;
    engine_enter(engine);
    GameVerdict verdict = node_draft_fill(&fork->draft, engine, &engine->threads[fork->thread],
                                          &fork->parent->draft.front);
    engine_leave(engine);
    SketchNode *node = fork->draft.node;
    sketch_node_close(&builder->sketch, node);
    builder->numbers += builder->sketch.width + node->sent_count - node->first_own +
                        (node->stops ? node->sent_count : 0);
    return verdict;
}

static void answer(Builder *builder, int thread, Fork *parent, const int *loads) {
    Sketch *sketch = &builder->sketch;
    if (builder->verdict != GAME_WON || sketch_has_answer(sketch, parent->draft.node, loads)) {
        count_answer(builder, parent);
        return;
    }
    Fork *fork = NEW(Fork, 1);
    fork->draft.node = sketch_node_new(sketch, parent->draft.node, loads);
    fork->parent = parent;
    fork->group = sketch_group(sketch, parent->draft.node, loads);
    fork->thread = thread;
    GameVerdict verdict = fill(builder, fork);
    if (verdict != GAME_WON)
        builder->verdict = verdict;
    if (verdict == GAME_WON && !fork->draft.node->is_last)
        offer(builder, fork);
    else
        count_answer(builder, finish(builder, fork));
}

GameVerdict certificate_build(Engine *engine, Strategy *strategy) {
    const Model *model = &engine->shared.model;
    Builder builder = {engine, .verdict = GAME_WON, .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    sketch_init(&builder.sketch, model);
    Fork start = {
        .draft.front = {.loads = {.machines = model->machines, .schedules = model->schedules},
                        .head.max_move = model->size_count - 1}};
    Front *front = &start.draft.front;
    load_list_append(&front->loads, front->head.load);
    front->packings = packings_start(&engine->shared.packings, start.draft.canvas);
    offer(&builder, &start);
    Reply root;
    front_reply(engine, front, 0, &root);
#pragma omp parallel num_threads(                                                                  \
    engine->limits.threads) if (!root.lemma || root.lemma->weight >= LEAST_SHARED_WEIGHT)
    {
        int thread = omp_get_thread_num();
        const int *loads = NULL;
        for (Fork *fork; (fork = take(&builder, thread, &loads));)
            answer(&builder, thread, fork, loads);
    }
    GameVerdict verdict = builder.verdict;
    if (verdict == GAME_WON && !transcript_write(&builder.sketch, &engine->limits, strategy))
        verdict = GAME_UNDECIDED;
    node_draft_clear(&start.draft);
    sketch_clear(&builder.sketch);
    free(builder.open);
    return verdict;
}
