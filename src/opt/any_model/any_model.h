// The optimum in any model and on numbers of any size: which method runs when.
#pragma once

#include "opt/any_model/amount_instance.h"

// As solver_optimise. `bound`, unless null, gets a value that no schedule can beat.
bool any_model_solve(Solver *solver, const AmountInstance *instance, int *machine, bool warm,
                     mpq_ptr bound);
