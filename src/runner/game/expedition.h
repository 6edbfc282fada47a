// A run of `game` with free sizes: each row is explored for its share of the budget, and starts
// from the best of the row before.
#pragma once

#include "runner/game/series.h"
#include "runner/start_file.h"

// Whether these options mean free sizes.
bool expedition_is_meant(const Options *options);
// Refuses flags that do not describe such a game.
bool expedition_check_options(const Options *options, Error *error);
// `start` may be null.
bool expedition_run(Series *series, const StartFile *start, Error *error);
