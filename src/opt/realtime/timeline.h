// Release times on machines of speed 1, taken in order of release, where idle time shows at once.
#pragma once

#include "opt/any_model/amount_instance.h"

enum { TIMELINE_MOST_MACHINES = 64 };

// Can the makespan be at most `limit`, which is at most 2^61 and no less than any release time?
// All numbers are machine integers. `machine` holds the witness after a yes.
OptAnswer timeline_decide(Solver *solver, const AmountInstance *instance, int64_t limit,
                          int *machine);
