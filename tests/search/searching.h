// Whole searches, for tests.
#pragma once

#include "adversary/search/search.h"

// Runs from scratch and fails the test on an error. Threads and memory get defaults if they are 0.
Search *search_for(const Algorithm *algorithm, SearchSettings settings, uint64_t evals);

void expect_ratio(const Ratio *ratio, const char *expected);
