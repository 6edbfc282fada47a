// A beam over the algorithm's states on a small grid, in layers of equal volume.
#pragma once

#include "adversary/search/scoring/arena.h"

// Runs beams of random grids and tastes while the effort lasts, and leaves the best input.
void beam_task(Arena *arena, Candidate *candidate, Aim aim);
