// The exact expectation of a script that draws by problem.choose.
#pragma once

#include "algos/user/script/play.h"

// The outcome shows the first way that the draws can go. If there are too many to list it is
// `unlisted`.
bool play_every_outcome(ScriptPlayer *player, const Feed *feed, Outcome *outcome, Error *error);
