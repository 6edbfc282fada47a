// Related machines as identical ones. Each gets a job of ballast, so heavy that what is left of the
// common limit is its own target. So every bound and search for identical machines serves them too.
#pragma once

#include "opt/common/workspace.h"

// Can each machine get at most its target, or for cover at least? The instance's speeds are not
// read. `machine` holds a schedule to start from, and the witness after a yes. There is no answer
// if the ballast would pass the range of an Instance.
OptAnswer related_decide(Solver *solver, const Instance *instance, const int64_t *target,
                         int *machine);
