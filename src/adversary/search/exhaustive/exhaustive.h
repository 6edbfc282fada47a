// The exact worst case on a grid, in parts that threads and ranks take one at a time.
#pragma once

#include "adversary/search/exhaustive/tree.h"

// A part is a value of the optimum, where the tree search applies, and the first few jobs.
typedef struct {
    int max_jobs;
    int first_optimum, optima;
    int choices; // for one job: its size, and in real time its release time
    int prefix_length;
    int parts;
    bool *done;
    int done_count;
    Transpositions table;
} Exhaustion;

// Clear it afterwards, even on failure.
bool exhaustion_init(Exhaustion *exhaustion, const Space *space, size_t memory, Error *error);
void exhaustion_clear(Exhaustion *exhaustion);

void exhaustion_mark(Exhaustion *exhaustion, int part);

// Raises `best` to the worst input of the part, if that beats best->ratio; false if cut short.
bool exhaustion_search(Exhaustion *exhaustion, Arena *arena, int part, Candidate *best);

// Without a grid: complete trees of growing optimum from *optimum, while the effort lasts. Leaves
// the first one that was not finished in *optimum.
void exhaust_small_optima(Arena *arena, int *optimum, int last_optimum, int max_jobs,
                          Candidate *best);
