// Plans the tasks of `phases` over the rungs. New lists of moves are found where runs are cheap,
// and the rungs between only hand them up.
#pragma once

#include "adversary/search/portfolio/task.h"

// Chooses the task's rung and program, and returns its work, which is `usual` if that is enough.
double ladder_plan(Search *search, Task *task, Pcg *pcg, double usual);
