// The threads that narrow one bracket. Each has its own copy, and they share a ledger.
#pragma once

#include "opt/identical/bracket.h"

// What one thread does for as long as its bracket goes on. Seats count from 0.
typedef void Shift(Bracket *bracket, int seat, int seats, void *context);

void crew_work(Bracket *bracket, Shift *shift, void *context);

// Hands in what this thread has found, and takes up what the others have.
void crew_confer(Bracket *bracket);
