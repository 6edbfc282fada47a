// Results in a few lines of text, however long the input.
#pragma once

#include "core/sequence.h"

// The problem, the jobs, both schedules, the exact ratio, its limit, and the proven upper bound on
// it, which may be null.
void summary_print_sequence(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound);

void summary_print_schedule(FILE *out, const char *title, const Problem *problem,
                            const Input *input, const Schedule *schedule);

// The problem, the algorithm unless it is null, and the jobs.
void summary_print_input(FILE *out, const Problem *problem, const Spec *algorithm,
                         const Input *input);

// The caller frees these three.
char *summary_number(const mpq_t number);       // exact, or "~1.23e+60" where that is too long
char *summary_ratio(const Ratio *ratio);        // "7/4 = 1.750000"
char *summary_algorithm(const Spec *algorithm); // with no control characters
