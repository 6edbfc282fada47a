// The DOT dialect in which bohm/binstretch publishes lower bounds for bin stretching.
#pragma once

#include "core/strategy.h"

bool dot_is_binstretch(const char *text);

// `strategy` is freshly initialised. This checks form only; messages name the line.
bool dot_read_binstretch(Strategy *strategy, const char *text, Error *error);

// Null unless the strategy is for makespan with a known optimum and one schedule on identical
// machines. Its links are all ones that the checker follows. The caller frees the text.
char *dot_write_binstretch(const Strategy *strategy, Error *error);
