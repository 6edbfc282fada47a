// The best point of a candidate's cell, in exact arithmetic.
#pragma once

#include "adversary/search/scoring/arena.h"
#include "core/sequence.h"

// Replaces `best`, a proved sequence, by that point if it is better. Where the supremum of the cell
// lies on a boundary that the cell excludes, the point is just inside and the sequence gets a
// limit.
void vertex_improve(Arena *arena, const Candidate *candidate, Aim aim, Sequence *best);
