// What to try next, and what to learn from each try.
#pragma once

#include "adversary/search/portfolio/task.h"

// Fills in a task, all but its limit on evals and its clock. False if nothing is left to hand out.
bool portfolio_plan(Search *search, Task *task);

// The same once the evals are used up, when only a landing can be left.
bool portfolio_plan_last(Search *search, Task *task);

void portfolio_merge(Search *search, Task *task);
