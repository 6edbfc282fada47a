// One piece of a search. Its outcome depends on these fields alone, so any thread may run it.
#pragma once

#include "adversary/search/portfolio/state.h"

typedef struct {
    uint64_t stream;
    Method method;
    int rung;
    Aim aim;
    Effort effort; // its limits, and afterwards what it used
    uint64_t planned_work;
    double incumbent;
    double goal; // a ratio that would end the search, or 0

    Candidate candidate; // where to start, or empty; afterwards the best found
    int lifted_from;     // the machine count of that start, if it is smaller
    bool tiles;          // annealing is to try tilings instead
    Program program;
    bool edit, lands;
    int part; // of the grid; or the first optimum of the small trees, and afterwards the next

    double seconds;
    bool complete;
    double scores[AIM_COUNT];
    bool proved;
    Sequence proof;
} Task;

void task_run(Task *task, Search *search, int thread);
