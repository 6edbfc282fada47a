// A shell command that answers each line on its standard input with one on its standard output.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

#include <sys/types.h>

// Zeroed, but for the command, is a child that has not started.
typedef struct {
    const char *command;
    pid_t process, guard;
    int to, from, lifeline;
    int its_input; // kept open, so that writing to a dead child raises no SIGPIPE
    Bytes reply;
    bool timed_out; // the last question did
} Child;

// Starts the child if need be. The reply, of at most `limit` bytes, lasts until the next call. Null
// on failure, after which the child has been stopped.
char *child_ask(Child *child, const Bytes *line, size_t limit, double seconds, Error *error);

void child_stop(Child *child);

// The seconds that an answer may take: 10, or what ADVERSARY_EXEC_TIMEOUT says.
bool child_patience(double *seconds, Error *error);
