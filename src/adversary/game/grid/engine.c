#include "adversary/game/grid/engine.h"

#include "core/cluster.h"

#include <malloc.h>
#include <omp.h>

static const double FIRST_SLICE_SECONDS = 0.003, SLICE_SECONDS = 0.25,
                    CLUSTER_SLICE_SECONDS = 0.008;
enum { PROGRAM_BYTES = 8 << 20, STARVED_NODES = 64, MOST_STARVED = 4 };

Engine *engine_new(const Game *game, const GameLimits *limits) {
    Engine *engine = NEW(Engine, 1);
    Arena *arena = &engine->arena;
    engine->limits = *limits;
    // The rest is for checkpoints, the certificate and what the allocator wastes.
    arena->pacer.limit = (limits->memory - MIN(limits->memory / 2, PROGRAM_BYTES)) / 5 * 3;
    arena->pacer.deadline = limits->deadline;
    arena->packings.pacer = &arena->pacer;
    arena->slack = ANY_SLACK;
    lemmas_init(&arena->lemmas, &arena->pacer);
    if (!rules_init(&arena->rules, game) ||
        !packings_init(&arena->packings, &arena->rules, &arena->pacer, limits->threads)) {
        engine_free(engine);
        return NULL;
    }
    relaxed_init(&arena->relaxed, &arena->rules, &arena->pacer);
    engine->threads = NEW(Minimax, limits->threads);
    for (int i = 0; i < limits->threads; i++)
        minimax_init(&engine->threads[i], arena, i);
    return engine;
}

void engine_free(Engine *engine) {
    if (!engine)
        return;
    for (int i = 0; engine->threads && i < engine->limits.threads; i++)
        minimax_clear(&engine->threads[i]);
    free(engine->threads);
    replies_clear(&engine->spare);
    lemmas_clear(&engine->arena.lemmas);
    relaxed_clear(&engine->arena.relaxed);
    packings_clear(&engine->arena.packings);
    rules_clear(&engine->arena.rules);
    free(engine);
}

void engine_set_slack(Engine *engine, int slack) {
    engine->arena.slack = slack;
    lemmas_drop_defences(&engine->arena.lemmas);
    engine->done = 0;
}

uint64_t engine_nodes(const Engine *engine) {
    uint64_t nodes = 0;
    for (int i = 0; i < engine->limits.threads; i++)
        nodes += engine->threads[i].nodes;
    return nodes;
}

// Frees about a quarter of the limit: the step tables if they take more than the lemmas, since
// they are quicker to make again, else the lemmas with the smallest proofs.
static void evict(Engine *engine) {
    Arena *arena = &engine->arena;
    Pacer *pacer = &arena->pacer;
    if (arena->packings.table_bytes > 2 * arena->lemmas.bytes ||
        arena->lemmas.bytes < pacer->limit / 4)
        packings_drop_tables(&arena->packings);
    size_t goal = pacer->limit / 8 * 7, lemmas = arena->lemmas.bytes;
    if (pacer->used > goal)
        lemmas_shrink(&arena->lemmas, lemmas - MIN(pacer->used - goal, lemmas));
    malloc_trim(0);
}

static void watch_for_thrashing(Engine *engine) {
    uint64_t nodes = engine_nodes(engine);
    engine->starved = nodes < engine->nodes_at_eviction + STARVED_NODES ? engine->starved + 1 : 0;
    engine->nodes_at_eviction = nodes;
    if (engine->starved > MOST_STARVED)
        pacer_give_up(&engine->arena.pacer);
}

void engine_maintain(Engine *engine) {
    Arena *arena = &engine->arena;
    lemmas_maintain(&arena->lemmas);
    relaxed_maintain(&arena->relaxed);
    if (arena->pacer.used > arena->pacer.limit)
        evict(engine);
}

static void begin_slice(Engine *engine, double seconds) {
    Arena *arena = &engine->arena;
    if (arena->pacer.used > arena->pacer.limit)
        watch_for_thrashing(engine);
    engine_maintain(engine);
    arena->pacer.in_slice = true;
    arena->pacer.slice_end = clock_seconds() + seconds;
    arena->pacer.pause = arena->pacer.too_large;
}

static void write_news(Engine *engine, Bytes *bytes) {
    bytes_put_int(bytes, engine->arena.pacer.too_large);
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
    Arena *arena = &engine->arena;
    Bytes mine = {0}, *all = NEW(Bytes, cluster_size());
    write_news(engine, &mine);
    cluster_exchange(&mine, all);
    for (int i = 0; i < CLAIM_COUNT; i++)
        atomic_store_explicit(&arena->claims[i], 0, memory_order_relaxed);
    for (int rank = cluster_size() - 1; rank >= 0; rank--) {
        Reader reader = bytes_reader(&all[rank]);
        if (reader_int(&reader))
            pacer_give_up(&arena->pacer);
        for (uint64_t claim; (claim = (uint64_t)reader_int(&reader)) && !reader.failed;)
            *arena_claim(arena, claim - 1) = rank == cluster_rank() ? 0 : claim;
        if (rank != cluster_rank())
            lemmas_read(&arena->lemmas, &reader, arena->rules.size_count);
        bytes_clear(&all[rank]);
    }
    free(all);
    bytes_clear(&mine);
}

static GameVerdict verdict_of(const Engine *engine, const Lemma *lemma) {
    if (lemma)
        return lemma->clauses ? GAME_WON : GAME_LOST;
    return engine->arena.pacer.too_large ? GAME_TOO_LARGE : GAME_UNDECIDED;
}

GameVerdict engine_run(Engine *engine, uint64_t most_nodes) {
    Arena *arena = &engine->arena;
    arena->gossips = engine->limits.clustered && cluster_size() > 1;
    // Most games of a sweep are over before a second thread could start.
    int threads = engine->started ? engine->limits.threads : 1;
    double seconds = arena->gossips ? CLUSTER_SLICE_SECONDS : SLICE_SECONDS;
    begin_slice(engine, engine->started ? seconds : FIRST_SLICE_SECONDS);
    engine->started = true;
    arena->crowded = arena->gossips || threads > 1;
    State root = {.ceiling = arena->rules.size_count - 1};
    Canvas canvas = {0};
    Set start = packings_start(&arena->packings, &canvas);
#pragma omp parallel num_threads(threads)
    {
        Minimax *minimax = &engine->threads[omp_get_thread_num()];
        minimax->most_nodes = minimax->nodes + MIN(most_nodes, INT64_MAX) / threads + 1;
        if (minimax_solve(minimax, &root, start))
            pacer_pause(&arena->pacer);
        minimax->most_nodes = UINT64_MAX;
    }
    arena->pacer.in_slice = false;
    engine->done = MAX(engine->done, engine->threads[0].done);
    if (arena->gossips)
        trade_news(engine);
    // A win is sought first so that all processes agree, whichever lemma each heard of last.
    uint64_t key = rules_key(&arena->rules, &root);
    const Lemma *lemma = lemmas_lightest_win(&arena->lemmas, key, start);
    GameVerdict verdict =
        verdict_of(engine, lemma ? lemma : lemmas_find(&arena->lemmas, key, start, 0));
    free(canvas.word);
    return verdict;
}

GameVerdict engine_settle(Engine *engine, const State *state, Set packings) {
    engine->arena.crowded = engine->arena.gossips = false;
    GameVerdict verdict = GAME_UNDECIDED;
    while (verdict == GAME_UNDECIDED && !stop_requested() &&
           !out_of_time(engine->limits.deadline)) {
        begin_slice(engine, SLICE_SECONDS);
        verdict = verdict_of(engine, minimax_solve(engine->threads, state, packings));
        engine->arena.pacer.in_slice = false;
        // A win may rest on lemmas that were found with more freedom and have since been evicted.
        if (verdict == GAME_LOST && engine->arena.slack != ANY_SLACK) {
            engine_set_slack(engine, ANY_SLACK);
            verdict = GAME_UNDECIDED;
        }
    }
    return verdict;
}
