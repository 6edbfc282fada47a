// The walls of its cell that a finished input touches: the comparisons on the algorithm's tape that
// hold with equality, or within a millionth of the offline value, in time.
#pragma once

#include "algos/algorithm.h"
#include "core/comparison.h"
#include "core/sequence.h"

// The sequence is a checked one, against this algorithm. An algorithm that sees only the loads is
// traced job by job, so that its comparisons are about loads and the input may be of any length.
void tight_find(Comparisons *found, const Algorithm *algorithm, const Sequence *sequence);
