// A series in a checkpoint. Every rank has every lemma, so the first rank's are all there are.
#pragma once

#include "runner/game/series.h"

void series_save(Series *series, bool last);

// Does nothing unless the run is being resumed.
// `rest` is left with the state of the search in hand, if there is one that still counts.
bool series_restore(Series *series, Reader *rest, Error *error);
bool series_restore_attempt(Series *series, Reader *rest, Error *error);

#define CHECKPOINT_MISFIT "the checkpoint does not fit its own options; start a new run"
