// Plays a program's moves against the algorithm, up to the closing jobs.
#pragma once

#include "adversary/search/program.h"

// Leaves the jobs in runner->input and the loads in runner->board.
void run_moves(Runner *runner, const Program *program);

// The nearest size that the space and its promises allow next.
int64_t runner_allowed_size(const Runner *runner, double size);
bool runner_can_send(Runner *runner);

int share_of(double share, int machines);
