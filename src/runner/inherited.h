// What the flags leave unsaid, and --speeds or the file of --start can tell.
#pragma once

#include "runner/start_file.h"

// A copy that borrows all but its machine counts and speeds, which options_inherited_clear frees.
// `start` may be null. The rules come from it only if no flag states any.
Options options_inherited(const Options *options, const StartFile *start);
void options_inherited_clear(Options *options);
