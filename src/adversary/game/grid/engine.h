// One game's tables and threads, run slice by slice.
#pragma once

#include "adversary/game/grid/minimax.h"
#include "adversary/game/verdict.h"

#include <pthread.h>

typedef struct {
    Shared shared;
    GameLimits limits;
    Minimax *threads;
    pthread_rwlock_t tables; // after the search: to use them is to read, to reshape them to write
    bool started;
    int starved; // evictions in a row with next to no work between them
    uint64_t nodes_at_eviction;
    double done;
} Engine;

// Null if the game is too large. The game must outlive the engine.
Engine *engine_new(const Game *game, const GameLimits *limits);
void engine_free(Engine *engine);

// Lets a job be at most so much smaller than the one before. A win with any slack is a win.
void engine_set_slack(Engine *engine, int slack);

// Searches from the empty schedule for a moment, with all threads and processes.
GameVerdict engine_run(Engine *engine, uint64_t most_nodes);

// After the search, threads may use the tables between these two calls. The first brings them back
// within the memory limit. Pointers to lemmas do not survive the second.
void engine_enter(Engine *engine);
void engine_leave(Engine *engine);

// Searches one position on this thread until it is decided or the time is up. The thread has
// entered, and may leave and enter again on the way.
GameVerdict engine_settle(Engine *engine, Minimax *thread, const State *state, Set packings);

uint64_t engine_nodes(const Engine *engine);
