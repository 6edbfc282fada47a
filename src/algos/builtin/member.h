// One algorithm inside another.
#pragma once

#include "algos/algorithm.h"

// A built-in, deterministic algorithm inside another one, on `problem`; null on failure. Scripts
// and programs are refused, so that no file can hide a command in a parameter.
Algorithm *member_new(const Algorithm *outer, const char *text, const Problem *problem,
                      Error *error);

// A copy of a parameter's text without the brackets around it. The caller frees it.
char *member_unbracket(const char *text);
