// The yes-or-no question about one limit on identical machines, and the searches that answer it.
#pragma once

#include "opt/common/jobs.h"
#include "opt/common/ledger.h"

// Can the makespan be at most the limit, or the cover at least the limit? There are at least two
// machines and one job, the slack is not negative, and for makespan each job fits on its own.
typedef struct {
    Jobs jobs;
    int64_t limit;
    const void *tables;         // what the search has been given beforehand, if it takes anything
    Ledger *ledger;             // null, or one in which this limit always comes with these jobs
    struct PatternLp *patterns; // for search_by_patterns
} Question;

// `machine` holds the witness after a yes, and nothing of use otherwise.
typedef OptAnswer Search(Solver *solver, const Question *question, int *machine);

// One job at a time, largest first. It needs memory only in proportion to the input, so it stands
// in where the next search would be too large.
Search search_by_job;

enum { MOST_COMPLETED_JOBS = 6000, MACHINE_BITS = 16 };

// The words of a state: a bit for each job that is placed, and above them the machines left.
static inline int state_words(const Jobs *jobs) {
    return (MIN(jobs->count, MOST_COMPLETED_JOBS) + MACHINE_BITS + 63) / 64;
}

// One machine at a time, always that of the largest job left: best when there is little slack.
// Takes a Knapsack of the same jobs and limit, or null.
Search search_by_machine;

// The linear program over the patterns that a machine can hold, which nearly always knows the
// answer, and a dive along its solution for the witness. Best with two to four jobs a machine.
Search search_by_patterns;

// Never says no. Fills most machines with as few jobs as will do, so that the last ones have many
// and can be balanced in many ways. Finds perfect packings where those are rare.
Search search_by_fewest;
