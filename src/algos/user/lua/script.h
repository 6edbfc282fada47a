// A user's Lua file, loaded in a sandbox, and calls to its function `place`.
#pragma once

#include "algos/user/lua/sandbox.h"
#include "core/amount.h"
#include "core/problem.h"

// What one call is about. The inputs are the loads, the job, the two promised values and, on
// related machines, the speeds.
typedef struct {
    const Problem *problem;
    const Amount *inputs;
} Question;

enum { INPUT_JOB, INPUT_OPT, INPUT_SUM, INPUT_SPEEDS }; // counted from the end of the loads

// With `plain` the script gets floats. Otherwise it gets the objects of number.h, and `source` has
// been through equality_rewrite. Null on failure.
Sandbox *script_open(const char *name, const char *source, const Problem *problem, bool plain,
                     Error *error);

// Runs the file again with new globals, so that it forgets all that it has kept.
bool script_restart(Sandbox *sandbox, Error *error);

// An index into the loads, from 0; or -1 with an error.
int script_ask(Sandbox *sandbox, const Question *question, Error *error);
