// The complete tree of inputs against a memoryless algorithm on identical machines.
#pragma once

#include "adversary/search/exhaustive/transpositions.h"
#include "adversary/search/scoring/arena.h"

enum { DEEPEST_TREE = 1000 };

// The inputs with this optimum, sizes 1..largest and at most `max_jobs` jobs that agree with
// `prefix` as far as both go.
typedef struct {
    int optimum, largest, max_jobs;
    const int *prefix;
    int prefix_length;
    Transpositions
        *table; // trees of one optimum that share it have the same `largest` and `max_jobs`

} Subtree;

bool tree_applies(const Space *space);

// Raises `best` to the worst input of the subtree, if that beats best->ratio. False if the effort
// ran out first.
bool tree_search(Arena *arena, const Subtree *subtree, Candidate *best);
