// The search over programs: their moves by random edits, their numbers by an evolution strategy.
#pragma once

#include "adversary/search/phases/program.h"

// Improves `program` or, if it has no moves, random ones, while the effort lasts. With `edit` it
// changes the moves too. Leaves the best program and, unless `candidate` is null, its input. True
// if that is too long to polish, and already has its score by the floor.
bool phases_task(Arena *arena, Program *program, bool edit, Candidate *candidate);
