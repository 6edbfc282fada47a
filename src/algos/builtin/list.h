// List's rule and ratios, which LPT shares when the jobs come sorted.
#pragma once

#include "algos/algorithm.h"

int list_place(const Algorithm *algorithm, void *workspace, const Board *board, Amount job,
               Error *error);
bool list_bound(const Algorithm *algorithm, mpq_t bound);

// The same on identical machines. Of machines that tie, it takes the first.
int earliest_finish_place(const Algorithm *algorithm, void *workspace, const Board *board,
                          Amount job, Error *error);
