// The paths that a script has taken, merged into trees, so that each need run in the script once.
// Threads follow them without a lock, and one at a time may add a path.
#pragma once

#include "algos/user/script/language.h"
#include "algos/user/script/steps.h"

typedef struct Decisions Decisions;

// It lives until each who holds it, its maker too, has let go.
Decisions *decisions_new(void);
Decisions *decisions_hold(Decisions *decisions);
void decisions_let_go(Decisions *decisions); // may be null

// The first step for calls that differ from this one in their numbers only; null if there is none.
const Step *decisions_root(const Decisions *decisions, const Call *call);

void decisions_add(Decisions *decisions, const Call *call, const Steps *steps);
bool decisions_are_full(const Decisions *decisions);
