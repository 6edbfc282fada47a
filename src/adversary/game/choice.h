// Which job a strategy sends next, chosen from the lemmas to keep the certificate small.
#pragma once

#include "adversary/game/engine.h"

// The loads that the algorithm may have after the jobs so far, all of which get the same next job.
typedef struct {
    LoadList loads;
    State head; // all but the loads
    Set packings;
} Front;

// The front after one more job, whose packings are drawn on the canvas. Under a known makespan the
// loads that have passed the limit are left out. The caller frees loads.at.
Front front_advance(Engine *engine, const Front *front, int size, Canvas *canvas);

// One entry as the search sees it; `lost` says that it meets its goal.
void front_reply(Engine *engine, const Front *front, size_t entry, Reply *reply);

// Sets `size` to a job that wins from every entry and makes the strategy smaller than a node for
// each would, or to -1; a lone entry always gets a job. `repeats` is how often to send it.
GameVerdict front_choose(Engine *engine, const Front *front, int *size, int *repeats);
