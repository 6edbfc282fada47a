// Plays a series to its end, and keeps each bound safe on disk as it goes.
#pragma once

#include "runner/game/series.h"

// Runs until all is decided or the budget ends. It fails only on a checkpoint that does not fit, or
// if the engine contradicts itself.
bool contest_run(Series *series, Error *error);
