// A series in a checkpoint. Every rank has every lemma, so the first rank's are all there are.
#pragma once

#include "runner/game/series.h"

void series_save(Series *series, bool last);

// Does nothing unless the run is being resumed.
bool series_restore(Series *series, Error *error);
