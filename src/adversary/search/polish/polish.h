// Polishing: from a candidate to the best point of its cell, and on through the cells beside it.
#pragma once

#include "adversary/search/scoring/arena.h"

// Ratios this close differ by the margins of polishing and not by merit.
#define SAME_RATIO 3e-7

bool polish_is_affordable(const Arena *arena, const Candidate *candidate);

// Improves a scored candidate, if the space allows polishing and its size does not forbid it.
void polish(Arena *arena, Candidate *candidate, Aim aim);

// Moves a candidate to where this arena's algorithm decides as the guide's did, and scores it.
void polish_across(Arena *arena, Arena *guide, Candidate *candidate, Aim aim);

// Tries the same input on each small whole scale that it nearly fits, and takes the first that is
// no worse.
void snap_to_whole_numbers(Arena *arena, Candidate *candidate, Aim aim);
