// Square linear systems in exact arithmetic.
#pragma once

#include "adversary/search/scoring/arena.h"

// Each of the `count` rows holds `count` coefficients and then any right-hand sides. Afterwards row
// i holds the values of unknown i in their place. False if singular, or if the effort ends.
bool linear_solve(Numbers *rows, int count, Arena *arena);
