// Everything that describes the program, drawn from the tables of commands and flags.
#pragma once

#include "cli/command.h"

#define HELP_TAGLINE "a search engine for lower bounds in online scheduling"
#define HELP_NUMBERS                                                                               \
    "Numbers are exact however they are typed: 7, 1.945, 19/14, 1e-3. A CONFIG is an INI file "    \
    "whose keys are the long flags; flags override it. Results go to standard output, progress "   \
    "to standard error."
#define HELP_STATUSES                                                                              \
    "0 done, reached or verified; 1 a definite no (rejected, or no bound on this grid); 2 bad "    \
    "usage or input, or a failure such as a lack of memory; 3 the budget ended before the "        \
    "target, verdict or proof of optimality."

void help_print_overview(FILE *out);
void help_print_command(FILE *out, const Command *command);

// The topic is a command, "man", "completion", or null for the overview.
bool help_print_topic(FILE *out, const char *topic, Error *error);

void help_print_man_page(FILE *out);
void help_print_completion(FILE *out); // for bash
