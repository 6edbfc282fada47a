// One thread's depth-first search of the game tree, which leaves a lemma at every node.
#pragma once

#include "adversary/game/grid/learn.h"

enum { ANY_SLACK = INT_MAX, CLAIM_COUNT = 1 << 12 };

// What the threads share.
typedef struct {
    Model model;
    Pacer pacer;
    Relaxed relaxed;
    Packings packings;
    Lemmas lemmas;
    int slack;    // a job may be this much smaller than the one before
    bool crowded; // other threads or processes search too
    bool gossips; // other processes want to hear of new lemmas
    Gap before;
    _Atomic uint64_t claims[CLAIM_COUNT]; // the keys, plus one, of states being searched: a hint
} Shared;

typedef struct {
    Shared *shared;
    RelaxedSolver relaxed;
    Learner learner;
    Replies spare;         // for use outside a search
    struct Frame **frames; // one for each depth
    int depth;
    uint64_t nodes, learnt, most_nodes; // `learnt` counts within the slice
    const Lemma *shortcut;              // decides the node at shortcut_depth, on the way back to it
    int shortcut_depth;
    Bytes news;     // lemmas that other processes have not heard of
    uint64_t *path; // the keys from the root to where the last slice ended
    int path_length;
    double done; // the share of the root's tree that lay behind that path
    Gap after;
} Minimax;

void minimax_init(Minimax *minimax, Shared *shared, int index);
void minimax_clear(Minimax *minimax);

// The lemma that decides the position, or null after a pause.
const Lemma *minimax_solve(Minimax *minimax, const State *state, Set packings);

// Where a claim on this state is, or would be.
_Atomic uint64_t *claim_slot(Shared *shared, uint64_t key);
