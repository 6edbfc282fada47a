// From the reasons why each move or reply works to the weakest condition under which they all do.
#pragma once

#include "adversary/game/grid/lemmas.h"
#include "adversary/game/grid/packings.h"
#include "adversary/game/grid/replies.h"

// Why a job fails for the adversary: no packing after it meets the goal or the lemma's set.
typedef struct {
    int move, goal;
    const Lemma *lemma; // null for a closed reply
    bool unpackable;    // the job leaves no packing at all
} Defence;

// One thread's workspace. Zeroed, with the packings, is ready.
typedef struct {
    Packings *packings;
    Canvas after, before, clauses; // `after` is all zero between calls
} Learner;

// Each reply has an adversary's lemma, or none if it meets its goal.
Lemma *learn_win(Learner *learner, uint64_t key, int total, int move, const Replies *replies);

// There is a defence to each move from `min_move` up that does not fail for every packing.
Lemma *learn_defence(Learner *learner, uint64_t key, int total, int min_move,
                     const Defence *defences, int count);

void learner_clear(Learner *learner);
