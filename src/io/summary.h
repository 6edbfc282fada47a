// Results in a few lines of text, however long the input.
#pragma once

#include "core/sequence.h"

// The problem, the jobs, both schedules, the exact ratio, its limit, and the proven upper bound on
// it, which may be null.
void summary_print_sequence(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound);

void summary_print_schedule(FILE *out, const char *title, const Problem *problem,
                            const Input *input, const Schedule *schedule);

// The problem, the algorithm unless it has no name, and the jobs.
void summary_print_input(FILE *out, const Problem *problem, const Spec *algorithm,
                         const Input *input);

// The last lines of summary_print_sequence.
void summary_print_ratio(FILE *out, const Sequence *sequence, mpq_srcptr upper_bound);

// "4 x 1, 2, 7", with the middle left out past so many runs, and no line end.
void summary_print_numbers(FILE *out, const Numbers *numbers, size_t most_runs);
void summary_print_jobs(FILE *out, const Input *input, size_t most_runs);

char *summary_algorithm(const Spec *algorithm); // with no control characters; the caller frees it
