// The linear program over patterns (Gilmore and Gomory): the fewest machines that hold the jobs
// within the limit, or the most that they can cover, with fractions of machines allowed.
#pragma once

#include "core/lp.h"
#include "opt/identical/patterns/knapsack.h"

// Jobs of one size form a class, which is one row. Classes and patterns count from 1.
// It keeps its patterns and its basis from one question to the next.
typedef struct PatternLp {
    Solver *solver;
    Lp program;
    bool cover;
    int classes;
    int bits; // of the knapsack tables; it grows when they prove too coarse
    int64_t *size;
    int *demand;      // how many of each class are still to place
    int *class_of;    // each job of the knapsack in hand
    LpVector pattern; // the last one read: its classes, and how many jobs of each
} PatternLp;

// On scratch, for at most so many jobs.
void pattern_lp_init(PatternLp *lp, Solver *solver, int most_jobs);
void pattern_lp_clear(PatternLp *lp);

// Makes these jobs the ones in demand; false if they have too many sizes.
bool pattern_lp_demand(PatternLp *lp, const Jobs *jobs);

void pattern_lp_read(PatternLp *lp, int pattern);

// The jobs in demand, on scratch.
Jobs pattern_lp_jobs(PatternLp *lp, int machines);

// Solves for the jobs last made by pattern_lp_jobs. A no is proved. A yes says only that the
// fractional schedule meets the limit, and leaves the duals in the knapsack, on scratch. Those
// prune best if it goes on `to_the_end`, past that yes.
OptAnswer pattern_lp_solve(PatternLp *lp, const Jobs *jobs, int64_t limit, bool to_the_end,
                           Knapsack *knapsack);
