// The checker for sequences and optima.
#pragma once

#include "algos/algorithm.h"
#include "core/sequence.h"

typedef enum {
    CLAIM_HOLDS,
    CLAIM_HOLDS_BUT_OPTIMALITY, // all but "optimal", which is too hard to check; a ratio stands
    CLAIM_REJECTED,             // the message says why, here and below
    CLAIM_UNDECIDED,            // the proof rests on a promise that is too hard to check
    CLAIM_UNPLAYABLE,           // the algorithm failed
} ClaimVerdict;

// `algorithm` is the one that the sequence names, on its problem. With a deadline the search for a
// better offline schedule runs until then; without one, for a fixed number of steps.
ClaimVerdict verify_sequence(const Sequence *sequence, const Algorithm *algorithm, double deadline,
                             Error *error);

ClaimVerdict verify_optimum(const Problem *problem, const Input *input, const Schedule *offline,
                            double deadline, Error *error);

// The parts of the two that need neither the algorithm nor a search: the schedules are feasible and
// bear out the stated values and ratio.
bool verify_sequence_arithmetic(const Sequence *sequence, Error *error);
bool verify_offline_arithmetic(const Problem *problem, const Input *input, const Schedule *offline,
                               Error *error);
