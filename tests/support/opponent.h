// An algorithm from its text, for tests.
#pragma once

#include "algos/algorithm.h"

// Both fail the test if the algorithm is refused.
Algorithm *opponent_new(const char *text, Objective objective, int machines);
Algorithm *opponent_on(const char *text, const Problem *problem);
