#include "core/lp.h"

#include <glpk.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

// GLPK keeps an environment for each thread. Ours lives while the thread has a program open, so a
// thread that ends leaves nothing behind.
static _Thread_local struct {
    uint64_t era; // counts the failures
    int programs;
    jmp_buf escape;
    char complaint[160]; // GLPK's first line
} thread;

// Opens each function that calls GLPK. It returns `fallback` if the program has failed, or fails
// before the function ends. That costs some 40 instructions, and no system call.
#define GUARD(lp, fallback)                                                                        \
    if (lp_failed(lp))                                                                             \
        return fallback;                                                                           \
    if (setjmp(thread.escape))                                                                     \
    return fallback

// GLPK prints its errors on standard output, even when told to be silent.
static int on_output(void *unused, const char *text) {
    if (glp_at_error() && !thread.complaint[0])
        snprintf(thread.complaint, sizeof thread.complaint, "%.*s", (int)strcspn(text, "\n"), text);
    return true;
}

static void warn_once(const char *cause) {
    static atomic_bool warned;
    if (!atomic_exchange(&warned, true))
        fprintf(stderr,
                "adversary: warning: GLPK failed (%s); such linear programs are given up, and the "
                "run goes on\n",
                cause);
}

// GLPK aborts if this returns.
static void on_error(void *unused) {
    warn_once(thread.complaint);
    glp_free_env();
    thread.complaint[0] = '\0';
    thread.programs = 0;
    thread.era++;
    longjmp(thread.escape, 1);
}

// Any other first call would abort for lack of memory.
static bool open_environment(void) {
    if (glp_init_env() > 1) {
        warn_once("no memory available");
        return false;
    }
    glp_term_hook(on_output, NULL);
    glp_error_hook(on_error, NULL);
    return true;
}

bool lp_failed(const Lp *lp) {
    return !lp->glpk || lp->era != thread.era;
}

void lp_start(Lp *lp, bool maximise) {
    if (setjmp(thread.escape))
        return;
    if (!lp_failed(lp)) {
        glp_erase_prob(lp->glpk);
    } else if (thread.programs > 0 || open_environment()) {
        lp->glpk = glp_create_prob();
        lp->era = thread.era;
        thread.programs++;
    } else {
        return;
    }
    glp_set_obj_dir(lp->glpk, maximise ? GLP_MAX : GLP_MIN);
}

void lp_close(Lp *lp) {
    GUARD(lp, );
    if (--thread.programs > 0)
        glp_delete_prob(lp->glpk);
    else
        glp_free_env();
    lp->glpk = NULL;
}

static int kind_of(LpBounds bounds) {
    if (bounds.low == -INFINITY)
        return bounds.high == INFINITY ? GLP_FR : GLP_UP;
    if (bounds.high == INFINITY)
        return GLP_LO;
    return bounds.low == bounds.high ? GLP_FX : GLP_DB;
}

int lp_add_row(Lp *lp, LpBounds bounds, const LpVector *entries) {
    GUARD(lp, 0);
    int row = glp_add_rows(lp->glpk, 1);
    glp_set_row_bnds(lp->glpk, row, kind_of(bounds), bounds.low, bounds.high);
    if (entries)
        glp_set_mat_row(lp->glpk, row, entries->length, entries->index, entries->value);
    return row;
}

void lp_set_row(Lp *lp, int row, const LpVector *entries) {
    GUARD(lp, );
    glp_set_mat_row(lp->glpk, row, entries->length, entries->index, entries->value);
}

int lp_add_column(Lp *lp, double cost, LpBounds bounds, const LpVector *entries) {
    GUARD(lp, 0);
    int column = glp_add_cols(lp->glpk, 1);
    glp_set_col_bnds(lp->glpk, column, kind_of(bounds), bounds.low, bounds.high);
    glp_set_obj_coef(lp->glpk, column, cost);
    if (entries)
        glp_set_mat_col(lp->glpk, column, entries->length, entries->index, entries->value);
    return column;
}

void lp_bound_row(Lp *lp, int row, LpBounds bounds) {
    GUARD(lp, );
    glp_set_row_bnds(lp->glpk, row, kind_of(bounds), bounds.low, bounds.high);
}

void lp_bound_column(Lp *lp, int column, LpBounds bounds) {
    GUARD(lp, );
    glp_set_col_bnds(lp->glpk, column, kind_of(bounds), bounds.low, bounds.high);
}

void lp_drop_columns(Lp *lp, int count, const int *columns) {
    GUARD(lp, );
    if (count > 0)
        glp_del_cols(lp->glpk, count, columns);
}

void lp_forget_basis(Lp *lp) {
    GUARD(lp, );
    glp_std_basis(lp->glpk);
}

LpOutcome lp_solve(Lp *lp, LpMethod method) {
    GUARD(lp, LP_FAILED);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = method.dual ? GLP_DUALP : GLP_PRIMAL;
    settings.it_lim = method.most_pivots;
    if (method.tolerance > 0)
        settings.tol_bnd = method.tolerance;
    int code = glp_simplex(lp->glpk, &settings);
    if (code == GLP_EITLIM)
        return LP_UNFINISHED;
    if (code != 0 && code != GLP_EBOUND)
        return LP_BAD_BASIS;
    return glp_get_status(lp->glpk) == GLP_OPT ? LP_OPTIMAL : LP_NO_OPTIMUM;
}

int lp_rows(const Lp *lp) {
    return lp_failed(lp) ? 0 : glp_get_num_rows(lp->glpk);
}

int lp_columns(const Lp *lp) {
    return lp_failed(lp) ? 0 : glp_get_num_cols(lp->glpk);
}

int lp_entries(const Lp *lp) {
    return lp_failed(lp) ? 0 : glp_get_num_nz(lp->glpk);
}

int lp_pivots(const Lp *lp) {
    return lp_failed(lp) ? 0 : glp_get_it_cnt(lp->glpk);
}

void lp_read_column(const Lp *lp, int column, LpVector *entries) {
    entries->length = 0;
    GUARD(lp, );
    entries->length = glp_get_mat_col(lp->glpk, column, entries->index, entries->value);
}

double lp_objective(const Lp *lp) {
    return lp_failed(lp) ? 0 : glp_get_obj_val(lp->glpk);
}

double lp_primal(const Lp *lp, int column) {
    GUARD(lp, 0);
    return glp_get_col_prim(lp->glpk, column);
}

double lp_dual(const Lp *lp, int row) {
    GUARD(lp, 0);
    return glp_get_row_dual(lp->glpk, row);
}

static LpPlace place_of(int status) {
    if (status == GLP_BS)
        return LP_BASIC;
    return status == GLP_NU ? LP_AT_HIGH : LP_AT_LOW;
}

LpPlace lp_row_place(const Lp *lp, int row) {
    GUARD(lp, LP_AT_LOW);
    return place_of(glp_get_row_stat(lp->glpk, row));
}

LpPlace lp_column_place(const Lp *lp, int column) {
    GUARD(lp, LP_AT_LOW);
    return place_of(glp_get_col_stat(lp->glpk, column));
}
