// The threads of a run. OpenMP ends the process if it cannot start one, so they are counted first.
#pragma once

#include <stddef.h>

typedef struct {
    int threads;
    const char *shortage; // why they are fewer than were wanted, or null
    size_t memory;        // what ulimit -v and -d leave beside them; huge if there is no limit
} Team;

// Call it before the first parallel region.
Team team_plan(int wanted);

// The size of this thread's stack; 0 if it cannot be told.
size_t team_stack_bytes(void);
