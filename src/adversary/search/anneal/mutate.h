// Random changes to an input. Most changes keep the offline schedule as good as it
// was, so that the next score needs no packing.
#pragma once

#include "adversary/search/scoring/arena.h"

// Changes a scored candidate, by steps of 2^-precision of a size or more, to at most `most_jobs`.
void mutate(Arena *arena, Candidate *candidate, int precision, int most_jobs);
