// One game's tables and threads, run slice by slice.
#pragma once

#include "adversary/game/grid/minimax.h"
#include "adversary/game/verdict.h"

typedef struct {
    Shared shared;
    GameLimits limits;
    Minimax *threads;
    Replies spare; // for use outside a search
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

// Searches one position on this thread until it is decided or the time is up.
GameVerdict engine_settle(Engine *engine, const State *state, Set packings);

// Brings the tables back within the memory limit. Pointers to lemmas do not survive it.
void engine_maintain(Engine *engine);

uint64_t engine_nodes(const Engine *engine);
