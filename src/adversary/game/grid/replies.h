// The algorithm's replies to one job.
#pragma once

#include "adversary/game/grid/relaxed.h"

typedef struct {
    uint64_t key;
    int goal;    // the packings against which this reply loses at once
    bool closed; // against any other packing it never loses
    bool lost;   // for the search to fill in, with the reason
    const struct Lemma *lemma;
    State state;
} Reply;

// Zeroed is empty.
typedef struct {
    Reply *at;
    size_t count, capacity;
    struct Placement *placements;
} Replies;

// Lists the replies worth trying, likeliest first. False, with a list of no use, if one of them
// wins for the algorithm whatever the packings are.
bool replies_list(Replies *replies, RelaxedSolver *relaxed, const State *state, int move);
void replies_clear(Replies *replies);

// Turns the true loads in reply->state into the search's, and fills in the key and the goal.
void reply_from_loads(Reply *reply, const Model *model);
