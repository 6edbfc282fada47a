// Plans the tasks of `phases` over the rungs. New lists of moves are found where runs are cheap,
// and the rungs between only hand them up.
#pragma once

#include "adversary/search/portfolio/task.h"

// Chooses the task's rung and program, and returns its work, which is `usual` if that is enough.
double ladder_plan(Search *search, Task *task, Pcg *pcg, double usual);

// The better program of the highest rung, from `rung` down, that has one; null if none has.
const Program *ladder_best_program(const Search *search, int rung);

// Only the user's machines make a result. If they are too many to tune on, the best program is run
// on them as late as the clock allows. Sets `lands` if the task is now that landing. Returns the
// most work that the task may have.
double ladder_plan_landing(Search *search, Task *task);

// The landing of a search that has used up its evals. Returns its work, or 0 if none is due.
double ladder_plan_landing_now(Search *search, Task *task);

// Takes in a task of `phases` that has ended, and returns how its program was received.
Admission ladder_merge(Search *search, const Task *task);
