// Random programs, and random changes to their lists of moves.
#pragma once

#include "adversary/search/phases/program.h"

void random_program(Pcg *pcg, const Space *space, bool closes, Program *program);
void edit_program(Pcg *pcg, const Space *space, Program *program);
void remove_move(Program *program, int at);
