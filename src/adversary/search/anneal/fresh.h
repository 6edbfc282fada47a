// New inputs to start from.
#pragma once

#include "adversary/search/scoring/arena.h"

// An input whose offline schedule fills every machine evenly.
void random_input(Arena *arena, Candidate *candidate);
// Large jobs with dust between them, which leads an algorithm that counts back to one machine.
// False where that does not apply.
bool periodic_input(Arena *arena, Candidate *candidate);

// An input for more machines: each new one repeats the jobs of a random offline machine.
void lift_input(Arena *arena, Candidate *candidate, int machines_before);
