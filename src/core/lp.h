// Linear programs in floating point, through GLPK, which nothing else calls.
//
// GLPK can fail in any call: an assertion on a badly scaled program, a bad index, no memory. Then
// the program has failed: it reads as empty and all zeros, ignores changes, and lp_solve answers
// LP_FAILED. So a caller builds and solves as usual, and looks at that answer only.
//
// The one way back that GLPK offers frees all that the thread holds, so the other programs that are
// open on that thread fail too. Other threads' programs and all that was read before stay valid,
// and lp_start makes any program usable again. A program stays on the thread that started it.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

// Zeroed is closed, and reads like a failed one. Rows and columns count from 1.
typedef struct {
    struct glp_prob *glpk;
    uint64_t era; // of its thread, when it was started
} Lp;

typedef struct {
    double low, high; // -INFINITY and INFINITY for none
} LpBounds;

// The entries of a row or a column, at the places 1 to `length` of both arrays.
typedef struct {
    int length, *index;
    double *value;
} LpVector;

typedef struct {
    int most_pivots;
    bool dual;        // try the dual method first: it suits new rows and changed bounds
    double tolerance; // of feasibility; 0 for GLPK's 1e-7
} LpMethod;

typedef enum {
    LP_OPTIMAL,
    LP_NO_OPTIMUM, // infeasible or unbounded, as far as floats can tell
    LP_UNFINISHED, // after most_pivots; another lp_solve goes on from there
    LP_BAD_BASIS,  // lp_forget_basis may help
    LP_FAILED,
} LpOutcome;

typedef enum { LP_BASIC, LP_AT_LOW, LP_AT_HIGH } LpPlace;

// Makes it an empty program, whether it was closed, open or failed.
void lp_start(Lp *lp, bool maximise);
void lp_close(Lp *lp);
bool lp_failed(const Lp *lp);

// Changes keep the basis, so that the next solve starts from the last. Entries may be null.
int lp_add_row(Lp *lp, LpBounds bounds, const LpVector *entries); // its number; 0 on failure
int lp_add_column(Lp *lp, double cost, LpBounds bounds, const LpVector *entries);
void lp_set_row(Lp *lp, int row, const LpVector *entries);
void lp_bound_row(Lp *lp, int row, LpBounds bounds);
void lp_bound_column(Lp *lp, int column, LpBounds bounds);
void lp_drop_columns(Lp *lp, int count, const int *columns); // listed from place 1
void lp_forget_basis(Lp *lp);

LpOutcome lp_solve(Lp *lp, LpMethod method);

int lp_rows(const Lp *lp);
int lp_columns(const Lp *lp);
int lp_entries(const Lp *lp);
int lp_pivots(const Lp *lp); // since lp_start
void lp_read_column(const Lp *lp, int column, LpVector *entries);

// The last solution.
double lp_objective(const Lp *lp);
double lp_primal(const Lp *lp, int column);
double lp_dual(const Lp *lp, int row);
LpPlace lp_row_place(const Lp *lp, int row);
LpPlace lp_column_place(const Lp *lp, int column);
