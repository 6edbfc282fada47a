// The one table of algorithms.
#pragma once

#include "algos/algorithm.h"

extern const AlgorithmType *const algorithm_types[]; // ends with null

// By name or alias; null, with a suggestion, if there is none.
const AlgorithmType *algorithm_find(const char *name, Error *error);
