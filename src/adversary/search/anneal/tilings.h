// Annealing on tilings: inputs on a small grid that fill every offline machine exactly, with no job
// below a least size. The worst cases of packing heuristics are such needles, with a few sizes and
// many ties, which free sizes pass by.
#pragma once

#include "adversary/search/scoring/arena.h"

bool tilings_apply(const Space *space);

// Tries grids while the effort lasts, and leaves the best input, polished.
void tilings_task(Arena *arena, Candidate *candidate, Aim aim);
