// The value of a script that draws by problem.choose.
#pragma once

#include "algos/user/script/play.h"

// The exact expectation. The outcome shows the first way that the draws can go. If there are too
// many to list it is `unlisted`.
bool play_every_outcome(ScriptPlayer *player, const Feed *feed, Outcome *outcome, Error *error);
// One outcome, job by job. False if the script cannot be played so.
bool sample_in_steps(ScriptPlayer *player, const Feed *feed, Outcome *outcome);
