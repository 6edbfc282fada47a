// The command line and the config, parsed and checked against the one table of flags.
#pragma once

#include "runner/options.h"

// argv[0] is the command's name. Clear the options afterwards, even on failure.
bool options_parse(Options *options, int argc, char *const *argv, Error *error);
void options_clear(Options *options);
