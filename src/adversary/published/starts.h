// The adversaries of the papers, as programs that play against any algorithm.
#pragma once

#include "algos/algorithm.h"
#include "core/schedule.h"

// `problem` is the algorithm's, with speeds and promised values filled in. `offline_machine` may be
// null. All three are valid during the call only.
typedef void (*StartVisitor)(void *context, const Problem *problem, const Input *input,
                             const int *offline_machine);

// Hands over every published input that fits the algorithm's problem, played against that
// algorithm. Inputs that are too large to build quickly are left out.
void published_starts(const Algorithm *algorithm, double deadline, StartVisitor visit,
                      void *context);
