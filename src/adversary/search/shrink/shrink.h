// The same ratio from fewer jobs and smaller whole numbers.
#pragma once

#include "adversary/search/scoring/arena.h"
#include "core/sequence.h"

// Simplifies a proved sequence while the arena's effort lasts, never below the ratio `keep`. Fewer
// jobs count first, then a smaller largest number.
void shrink(Arena *arena, Sequence *sequence, const Ratio *keep);

// Only divides out a common factor, which keeps the way that the input is played, and its limit.
void shrink_scale(Arena *arena, Sequence *sequence);
