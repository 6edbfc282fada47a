// The yes-or-no question about one limit on identical machines, and the searches that answer it.
#pragma once

#include "opt/common/jobs.h"

// Can the makespan be at most the limit, or the cover at least the limit? There are at least two
// machines and one job, the slack is not negative, and for makespan each job fits on its own.
typedef struct {
    Jobs jobs;
    int64_t limit;
    const void *tables; // what the search has been given beforehand, if it takes anything
} Question;

// `machine` holds the witness after a yes, and nothing of use otherwise. Where threads share the
// tree, a no covers this thread's part only.
typedef OptAnswer Search(Solver *solver, const Question *question, int *machine);

// One job at a time, largest first. It needs memory only in proportion to the input, so it stands
// in where the next search would be too large.
Search search_by_job;

// One machine at a time, always that of the largest job left: best when there is little slack.
// Takes a Knapsack of the same jobs and limit, or null.
Search search_by_machine;

// The linear program over the patterns that a machine can hold, which nearly always knows the
// answer, and a dive along its solution for the witness. Best with two to four jobs a machine.
Search search_by_patterns;

// Never says no. Fills most machines with as few jobs as will do, so that the last ones have many
// and can be balanced in many ways. Finds perfect packings where those are rare.
Search search_by_fewest;
