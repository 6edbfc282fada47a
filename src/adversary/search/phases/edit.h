// Random programs, and random changes to their lists of moves.
#pragma once

#include "adversary/search/phases/program.h"

void random_program(Pcg *pcg, const Space *space, bool closes, Program *program);
void edit_program(Pcg *pcg, const Space *space, Program *program);
// A few jobs at one end of a move get a level of their own, nearby. False if there is no room.
bool accent_program(Pcg *pcg, Program *program);
void remove_move(Program *program, int at);
