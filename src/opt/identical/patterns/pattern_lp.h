// The linear program over patterns (Gilmore and Gomory): the fewest machines that hold the jobs
// within the limit, or the most that they can cover, with fractions of machines allowed.
#pragma once

#include "opt/identical/patterns/knapsack.h"

#include <glpk.h>

// Jobs of one size form a class, which is one row. Classes and patterns count from 1, as in GLPK.
typedef struct {
    Solver *solver;
    glp_prob *lp;
    bool cover;
    int classes;
    int bits; // of the knapsack tables; it grows when they prove too coarse
    int64_t *size;
    int *demand;   // how many of each class are still to place
    int *class_of; // each job of the knapsack in hand
    // The pattern last read: `length` classes, and how many of each.
    int length, *index;
    double *copies;
} Master;

void master_init(Master *master, Solver *solver, const Jobs *jobs);
void master_clear(Master *master);

void master_read(Master *master, int pattern);

// The jobs in demand, on scratch.
Jobs master_jobs(Master *master, int machines);

// Solves for the jobs last made by master_jobs. A no is proved. A yes says only that the fractional
// schedule meets the limit, and leaves the duals in the knapsack, on scratch.
OptAnswer master_solve(Master *master, const Jobs *jobs, int64_t limit, Knapsack *knapsack);
