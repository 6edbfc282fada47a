// A cell: the inputs that the algorithm plays as it plays one candidate and that fit that
// candidate's offline schedule. It is a polyhedron, so one linear program finds its best point.
//
// The variables are the sizes and then the release times, in units of `scale`.
#pragma once

#include "adversary/search/scoring/arena.h"
#include "core/lp.h"
#include "core/tape.h"

typedef enum {
    KEEP_CLEAR,  // of every decision's boundary, so that rounding cannot cross it
    KEEP_TIES,   // likewise, but ties that the candidate has may stay
    KEEP_STRICT, // only of the boundaries that are not part of the cell
} Margins;

#define CELL_MARGIN 2e-8

typedef struct {
    Arena *arena;
    const Candidate *candidate;
    Tape tape;
    size_t mark;
    int objective;    // the node of the online value
    Amount optimum;   // of the offline schedule; constant over the cell
    int64_t scale;    // the work of the fastest machine in that time
    int64_t *ceiling; // of each variable
    Lp program;
    int *row_constraint; // the constraint behind each row, from 1
    double *point;       // the solution, in the candidate's own units
    double ratio;        // there
} Cell;

// Traces the candidate; false if that fails or is of no use. With `even`, each offline machine must
// end exactly at the optimum. With a `guide`, that arena's algorithm makes the decisions.
// Close the cell afterwards in either case.
bool cell_open(Cell *cell, Arena *arena, const Candidate *candidate, Aim aim, bool even,
               Arena *guide);
void cell_close(Cell *cell);

bool cell_solve(Cell *cell, Margins margins);
