// The jobs of each machine, for heuristics that share out those of two machines anew.
#pragma once

#include "opt/common/jobs.h"

typedef struct {
    int *first, *next; // a list of jobs for each machine, ended by -1
} Rosters;

static inline void rosters_link(Rosters *rosters, int job, int machine) {
    rosters->next[job] = rosters->first[machine];
    rosters->first[machine] = job;
}

// They live in the solver's scratch memory.
static inline Rosters rosters_of(Solver *solver, const Jobs *jobs, const int *machine) {
    Rosters rosters;
    rosters.first = memset(SCRATCH(solver, int, jobs->machines), -1, jobs->machines * sizeof(int));
    rosters.next = SCRATCH(solver, int, jobs->count);
    for (int job = 0; job < jobs->count; job++)
        rosters_link(&rosters, job, machine[job]);
    return rosters;
}

// Lists the jobs of machines a and b in `pool`, and returns their number.
static inline int rosters_pool(const Rosters *rosters, int a, int b, int *pool) {
    int pooled = 0;
    for (int job = rosters->first[a]; job >= 0; job = rosters->next[job])
        pool[pooled++] = job;
    for (int job = rosters->first[b]; job >= 0; job = rosters->next[job])
        pool[pooled++] = job;
    return pooled;
}

// After the pooled jobs have moved between a and b.
static inline void rosters_renew(Rosters *rosters, int a, int b, const int *pool, int pooled,
                                 const int *machine) {
    rosters->first[a] = rosters->first[b] = -1;
    for (int i = 0; i < pooled; i++)
        rosters_link(rosters, pool[i], machine[pool[i]]);
}
