// The checker for sequences and optima.
#pragma once

#include "algos/algorithm.h"
#include "core/sequence.h"

// With every verdict but the first, the message says why.
typedef enum {
    CLAIM_HOLDS,
    CLAIM_HOLDS_BUT_OPTIMALITY, // all but "optimal", which is too hard to check; a ratio stands
    CLAIM_REJECTED,
    CLAIM_UNDECIDED, // the proof rests on a promise that is too hard to check
    CLAIM_UNUSABLE,  // the file is malformed, or the algorithm failed
} ClaimVerdict;

// `algorithm` is the one that the sequence names, on its problem; if it is null, all but the play
// is checked. With a deadline the search for a better offline schedule runs until then; without
// one, for a fixed number of steps.
ClaimVerdict verify_sequence(const Sequence *sequence, const Algorithm *algorithm, double deadline,
                             Error *error);

// Of `optimum` only the problem, the input and the offline schedule count.
ClaimVerdict verify_optimum(const Sequence *optimum, double deadline, Error *error);
