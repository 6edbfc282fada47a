// Huge sizes leave few subsets with a sum that can work. List those, and look for m disjoint ones.
#pragma once

#include "opt/bracket.h"

// Whether the jobs are few and their sizes large enough for this to pay.
bool subsets_suit(const Jobs *jobs);

// Raises the bound step by step until a schedule meets it, or the work or the memory runs out.
void subsets_narrow(Bracket *bracket);
