// One node of a strategy, drawn from the lemmas: the jobs that it sends, and where it stops.
#pragma once

#include "adversary/game/grid/front.h"
#include "adversary/game/grid/sketch.h"

// A node whose replies may still lack nodes of their own.
typedef struct {
    SketchNode *node;
    Front front; // those replies
    Canvas canvas[2];
} NodeDraft;

// Gives the draft's node its jobs, from its loads and the rest of the position in `before`, which
// must outlive the draft. The thread has entered the engine.
GameVerdict node_draft_fill(NodeDraft *draft, Engine *engine, Minimax *thread, const Front *before);
void node_draft_clear(NodeDraft *draft); // but for the node
