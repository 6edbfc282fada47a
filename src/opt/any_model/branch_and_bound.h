// Plain branch and bound, one job at a time and largest first. It serves every model.
#pragma once

#include "opt/any_model/incumbent.h"

// Searches from the root until the incumbent, which has a schedule, is proved or the work is spent.
void branch_and_bound(Incumbent *incumbent);
