// The positions that share one node of a strategy.
#pragma once

#include "adversary/game/grid/engine.h"

// The loads that the algorithm may have after the jobs so far, all of which get the same next job.
typedef struct {
    LoadList loads;
    State head; // all but the loads
    Set packings;
} Front;

// The front after one more job, whose packings are drawn on the canvas. Under a known makespan the
// loads that have passed the limit are left out. The caller frees loads.at.
Front front_advance(Engine *engine, const Front *front, int move, Canvas *canvas);

// One entry as the search sees it. front_reply also says whether it meets its goal, in `lost`, and
// else finds its lemma.
void front_view(Engine *engine, const Front *front, size_t entry, Reply *reply);
void front_reply(Engine *engine, const Front *front, size_t entry, Reply *reply);
