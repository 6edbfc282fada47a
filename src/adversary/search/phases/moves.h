// Plays a program's moves against the algorithm, up to the closing jobs.
#pragma once

#include "adversary/search/phases/program.h"

// Leaves the jobs in interpreter->input and the loads in interpreter->board.
void run_moves(Interpreter *interpreter, const Program *program);

// The nearest size that the space and its promises allow next.
int64_t interpreter_allowed_size(const Interpreter *interpreter, double size);
bool interpreter_can_send(Interpreter *interpreter);

int share_of(double share, int machines);

bool move_is_idle(const Move *move); // it sends no job, on any machines
