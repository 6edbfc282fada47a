// Huge sizes leave few subsets with a sum that can work. List those, and look for m disjoint ones.
#pragma once

#include "opt/identical/bracket.h"
#include "opt/identical/subsets/halves.h"

// Whether the jobs are few and their sizes large enough for this to pay.
bool subsets_suit(const Jobs *jobs);

// Every subset that a machine can hold under the limit, given the slack; the caller frees them.
// Null if the work or the memory runs out.
Subset *subsets_list(Solver *solver, const Jobs *jobs, int64_t limit, size_t *count);

// Raises the bound step by step until a schedule meets it, or the work or the memory runs out.
void subsets_narrow(Bracket *bracket);
