// Algorithms and problems in words.
#pragma once

#include "io/view/units.h"

// "kpt (α = 1.8, φ = 0)", "mine.py", "exec:python3 mine.py".
Words name_of_algorithm(const Spec *algorithm);

Words name_of_key(const char *key); // of a parameter

// "Makespan on 4 machines, known optimum 7."
Words name_of_problem(const Problem *problem, const Units *units);

// "Ratio 3/2 = 1.500000 against list"
Words name_of_bound(const Ratio *ratio, const Units *units, const char *kind, const char *opponent);

#define EVERY_ALGORITHM "every deterministic algorithm"
