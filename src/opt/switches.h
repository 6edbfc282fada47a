// The rules and methods of the offline solver that can be switched off, to test or measure them.
#pragma once

#include "core/error.h"

typedef enum {
    RULE_LIFTING = 1 << 0,   // bounds from how many jobs some machines must hold
    RULE_SUMS = 1 << 1,      // the sums that the jobs can reach, and their remainders
    RULE_FIRST_FIT = 1 << 2, // first fit decreasing under bisection
    RULE_RESPLIT = 1 << 3,   // sharing out the jobs of two machines anew, and annealing by that
    RULE_SAND = 1 << 4,      // leaving out jobs that fit whatever else happens
    RULE_DOMINANCE = 1 << 5, // skipping choices that an exchange of jobs shows to be no better
    RULE_CACHE = 1 << 6,     // remembering sets of jobs that could not be packed
    RULE_COMPLETE = 1 << 7,  // completing one machine at a time, rather than placing single jobs
    RULE_LP = 1 << 8,        // the bound from the linear program over patterns
    RULE_DIVE = 1 << 9,      // building a schedule from that program's solution
    RULE_SUBSETS = 1 << 10,  // listing every subset whose sum can still work
    RULE_FEWEST = 1 << 11,   // filling most machines with as few jobs as will do
    RULE_VECTORS = 1 << 12,  // vector instructions
} Rule;

enum { RULE_COUNT = 13 };

// Reads names separated by commas into a set of rules. Null is the empty set.
bool rules_parse(unsigned *rules, const char *names, Error *error);
