// Results in a few lines of text, however long the input.
#pragma once

#include "core/sequence.h"

// The problem, the jobs, both schedules, the exact ratio, its limit, and the proven upper bound on
// it, which may be null.
void summary_print_sequence(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound);

void summary_print_schedule(FILE *out, const char *title, const Problem *problem,
                            const Input *input, const Schedule *schedule);
