// Text on its way between us and a user's algorithm.
#pragma once

#include "algos/algorithm.h"

// Control characters could drive the terminal.
void make_printable(char *text);
void make_lines_printable(char *text);

// One word for /bin/sh. The caller frees it.
char *shell_quoted(const char *text);

// For a fault's message: the label and the first numbers, and the promised values.
void error_append_amounts(Error *error, const char *label, const Amount *numbers, size_t count);
void error_append_promises(Error *error, const Problem *problem, const Setting *setting);
