// A partition: one listed subset for each machine, no two with a job in common.
#pragma once

#include "opt/identical/question.h"
#include "opt/identical/subsets/halves.h"

// Subsets grouped by their largest job, each group in order of waste.
typedef struct {
    const Subset *subsets;
    size_t start[65]; // of each group
    // For each block of 64 subsets and each job, a word that says which of them hold the job.
    const uint64_t *holders;
    bool is_sifted; // some subsets were struck out, so the last machine's must be looked up too
} SubsetIndex;

// Sorts the subsets in place. The index is on scratch.
SubsetIndex subset_index(Solver *solver, const Jobs *jobs, Subset *subsets, size_t count);

// Takes an index with every subset that a machine can hold under the question's limit and slack.
Search search_disjoint;
