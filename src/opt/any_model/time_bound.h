// Times that no schedule can beat, in any model.
#pragma once

#include "opt/any_model/amount_instance.h"

// `rest` is the total size from each job of by_size on.
Time time_bound(Solver *solver, const AmountInstance *instance, const Amount *rest);
