// Random inputs, and random changes to them. Most changes keep the offline schedule as good as it
// was, so that the next score needs no packing.
#pragma once

#include "adversary/search/arena.h"

// An input whose offline schedule fills every machine evenly.
void random_input(Arena *arena, Candidate *candidate);

// Changes a scored candidate, by steps of 2^-precision of a size or more, to at most `most_jobs`.
void mutate(Arena *arena, Candidate *candidate, int precision, int most_jobs);

// An input for more machines: each new one repeats the jobs of a random offline machine.
void lift_input(Arena *arena, Candidate *candidate, int machines_before);
