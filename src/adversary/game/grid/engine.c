#include "adversary/game/grid/engine.h"

#include "core/cluster.h"

#include <malloc.h>
#include <math.h>
#include <omp.h>

static const double FIRST_SLICE_SECONDS = 0.003, SLICE_SECONDS = 0.25,
                    CLUSTER_SLICE_SECONDS = 0.008;
enum {
    PROGRAM_BYTES = 8 << 20,
    TABLE_FIFTHS = 3,   // of the memory; the rest is for checkpoints, the certificate and waste
    KEPT_EIGHTHS = 7,   // of the tables' limit, after an eviction
    STARVED_NODES = 64, // fewer between two evictions is next to no work
    MOST_STARVED = 4,
};

Engine *engine_new(const Game *game, const GameLimits *limits) {
    Engine *engine = NEW(Engine, 1);
    Shared *shared = &engine->shared;
    engine->limits = *limits;
    engine->tables = (pthread_rwlock_t)PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
    shared->pacer.limit =
        (limits->memory - MIN(limits->memory / 2, PROGRAM_BYTES)) / 5 * TABLE_FIFTHS;
    shared->pacer.deadline = limits->deadline;
    shared->packings.pacer = &shared->pacer;
    shared->slack = ANY_SLACK;
    lemmas_init(&shared->lemmas, &shared->pacer);
    if (!model_init(&shared->model, game) ||
        !packings_init(&shared->packings, &shared->model, &shared->pacer, limits->threads)) {
        engine_free(engine);
        return NULL;
    }
    relaxed_init(&shared->relaxed, &shared->model, &shared->pacer);
    engine->threads = NEW(Minimax, limits->threads);
    for (int i = 0; i < limits->threads; i++)
        minimax_init(&engine->threads[i], shared, i);
    return engine;
}

void engine_free(Engine *engine) {
    if (!engine)
        return;
    for (int i = 0; engine->threads && i < engine->limits.threads; i++)
        minimax_clear(&engine->threads[i]);
    free(engine->threads);
    lemmas_clear(&engine->shared.lemmas);
    relaxed_clear(&engine->shared.relaxed);
    packings_clear(&engine->shared.packings);
    model_clear(&engine->shared.model);
    free(engine);
}

void engine_set_slack(Engine *engine, int slack) {
    engine->shared.slack = slack;
    lemmas_drop_defences(&engine->shared.lemmas);
    engine->done = 0;
}

uint64_t engine_nodes(const Engine *engine) {
    uint64_t nodes = 0;
    for (int i = 0; i < engine->limits.threads; i++)
        nodes += engine->threads[i].nodes;
    return nodes;
}

// The step tables are quicker to make again, so they go first if they take twice as much as the
// lemmas, or the lemmas take little. If that is not enough, the lemmas with the smallest proofs go.
static void evict(Engine *engine) {
    Shared *shared = &engine->shared;
    Pacer *pacer = &shared->pacer;
    if (shared->packings.table_bytes > 2 * shared->lemmas.bytes ||
        shared->lemmas.bytes < pacer->limit / 4)
        packings_drop_tables(&shared->packings);
    size_t kept = pacer->limit / 8 * KEPT_EIGHTHS, lemmas = shared->lemmas.bytes;
    if (pacer->used > kept)
        lemmas_shrink(&shared->lemmas, lemmas - MIN(pacer->used - kept, lemmas));
    malloc_trim(0);
}

static void watch_for_thrashing(Engine *engine) {
    uint64_t nodes = engine_nodes(engine);
    engine->starved = nodes < engine->nodes_at_eviction + STARVED_NODES ? engine->starved + 1 : 0;
    engine->nodes_at_eviction = nodes;
    if (engine->starved > MOST_STARVED)
        pacer_give_up(&engine->shared.pacer);
}

// Ends a pause, while no thread uses the tables.
static void maintain(Engine *engine, bool for_search) {
    Shared *shared = &engine->shared;
    if (for_search && shared->pacer.used > shared->pacer.limit)
        watch_for_thrashing(engine);
    lemmas_maintain(&shared->lemmas, engine->limits.threads);
    relaxed_maintain(&shared->relaxed);
    if (shared->pacer.used > shared->pacer.limit)
        evict(engine);
    shared->pacer.pause = shared->pacer.too_large;
}

static void begin_slice(Engine *engine, double seconds) {
    maintain(engine, true);
    engine->shared.pacer.in_slice = true;
    engine->shared.pacer.slice_end = pacer_time(&engine->shared.pacer) + seconds;
}

static void end_slice(Shared *shared) {
    shared->pacer.in_slice = false;
    shared->pacer.slice_end = INFINITY;
    shared->crowded = shared->gossips = false;
}

static void write_news(Engine *engine, Bytes *bytes) {
    bytes_put_int(bytes, engine->shared.pacer.too_large);
    for (int i = 0; i < engine->limits.threads; i++)
        for (int depth = 0; depth < engine->threads[i].path_length; depth++)
            bytes_put_int(bytes, (int64_t)(engine->threads[i].path[depth] + 1));
    bytes_put_int(bytes, 0);
    for (int i = 0; i < engine->limits.threads; i++) {
        bytes_put(bytes, engine->threads[i].news.data, engine->threads[i].news.size);
        engine->threads[i].news.size = 0;
    }
}

// Processes trade their new lemmas, and claim the subtrees that they are in, as threads do. Where
// two are in the same one, the lower rank keeps it.
static void trade_news(Engine *engine) {
    Shared *shared = &engine->shared;
    Bytes mine = {0}, *all = NEW(Bytes, cluster_size());
    write_news(engine, &mine);
    cluster_exchange(&mine, all);
    for (int i = 0; i < CLAIM_COUNT; i++)
        atomic_store_explicit(&shared->claims[i], 0, memory_order_relaxed);
    for (int rank = cluster_size() - 1; rank >= 0; rank--) {
        Reader reader = bytes_reader(&all[rank]);
        if (reader_int(&reader))
            pacer_give_up(&shared->pacer);
        for (uint64_t claim; (claim = (uint64_t)reader_int(&reader)) && !reader.failed;)
            *claim_slot(shared, claim - 1) = rank == cluster_rank() ? 0 : claim;
        if (rank != cluster_rank())
            lemmas_read(&shared->lemmas, &reader, shared->model.size_count);
        bytes_clear(&all[rank]);
    }
    free(all);
    bytes_clear(&mine);
}

static GameVerdict verdict_of(const Engine *engine, const Lemma *lemma) {
    if (lemma)
        return lemma_is_win(lemma) ? GAME_WON : GAME_LOST;
    return engine->shared.pacer.too_large ? GAME_TOO_LARGE : GAME_UNDECIDED;
}

GameVerdict engine_run(Engine *engine, uint64_t most_nodes) {
    Shared *shared = &engine->shared;
    shared->gossips = engine->limits.clustered && cluster_size() > 1;
    shared->pacer.alone = engine->limits.threads == 1 && !shared->gossips;
    // Most games of a sweep are over before a second thread could start.
    int threads = engine->started ? engine->limits.threads : 1;
    double seconds = shared->gossips ? CLUSTER_SLICE_SECONDS : SLICE_SECONDS;
    begin_slice(engine, engine->started ? seconds : FIRST_SLICE_SECONDS);
    engine->started = true;
    shared->crowded = shared->gossips || threads > 1;
    State root = {.max_move = shared->model.size_count - 1};
    Canvas canvas = {0};
    Set start = packings_start(&shared->packings, &canvas);
#pragma omp parallel num_threads(threads)
    {
        Minimax *minimax = &engine->threads[omp_get_thread_num()];
        minimax->most_nodes = minimax->nodes + MIN(most_nodes, INT64_MAX) / threads + 1;
        if (minimax_solve(minimax, &root, start))
            pacer_pause(&shared->pacer);
        minimax->most_nodes = UINT64_MAX;
    }
    engine->done = MAX(engine->done, engine->threads[0].done);
    if (shared->gossips)
        trade_news(engine);
    end_slice(shared);
    // A win is sought first so that all processes agree, whichever lemma each heard of last.
    uint64_t key = model_key(&shared->model, &root);
    const Lemma *lemma = lemmas_lightest_win(&shared->lemmas, key, start);
    GameVerdict verdict =
        verdict_of(engine, lemma ? lemma : lemmas_find(&shared->lemmas, key, start, 0));
    free(canvas.word);
    return verdict;
}

void engine_enter(Engine *engine) {
    if (pacer_paused(&engine->shared.pacer)) {
        pthread_rwlock_wrlock(&engine->tables);
        maintain(engine, false);
        pthread_rwlock_unlock(&engine->tables);
    }
    pthread_rwlock_rdlock(&engine->tables);
}

void engine_leave(Engine *engine) {
    pthread_rwlock_unlock(&engine->tables);
}

GameVerdict engine_settle(Engine *engine, Minimax *thread, const State *state, Set packings) {
    Shared *shared = &engine->shared;
    while (!out_of_time(engine->limits.deadline)) {
        GameVerdict verdict = verdict_of(engine, minimax_solve(thread, state, packings));
        // A win may rest on lemmas that were found with more freedom and have since been evicted.
        bool needs_freedom = verdict == GAME_LOST && shared->slack != ANY_SLACK;
        if (verdict != GAME_UNDECIDED && !needs_freedom)
            return verdict;
        engine_leave(engine);
        pthread_rwlock_wrlock(&engine->tables);
        if (needs_freedom && shared->slack != ANY_SLACK)
            engine_set_slack(engine, ANY_SLACK);
        maintain(engine, true);
        pthread_rwlock_unlock(&engine->tables);
        engine_enter(engine);
    }
    return GAME_UNDECIDED;
}
