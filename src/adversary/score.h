// From an input to a proof: the exact replay, an offline schedule, the promises and the ratio.
#pragma once

#include "algos/algorithm.h"
#include "core/sequence.h"
#include "opt/opt.h"

// On entry `sequence` holds the input and the problem, which is the algorithm's with any open
// speeds filled in, and, if limits->warm, offline.machine. This fills in the rest, open promises
// included. It fails if a promise is broken or cannot be confirmed, if the algorithm fails, or if
// the ratio is above the algorithm's proven bound. A sampled algorithm draws its estimate from
// `seed`.
bool score_sequence(Sequence *sequence, const Algorithm *algorithm, const OptLimits *limits,
                    Scrutiny scrutiny, uint64_t seed, Error *error);
