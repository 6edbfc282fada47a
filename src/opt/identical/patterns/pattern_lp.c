#include "opt/identical/patterns/pattern_lp.h"

#include <math.h>

enum {
    ROUNDS_AFTER_FEASIBLE = 2,
    PIVOTS_PER_ROW = 50, // a solve stops after so many, and the spare ones
    SPARE_PIVOTS = 100,
    PATTERNS_PER_ROW = 6, // idle patterns go when there are so many, and the spare ones
    SPARE_PATTERNS = 100,
};
static const double TOLERANCE = 2e-7;

static void add_column(PatternLp *lp) {
    int pattern = glp_add_cols(lp->glpk, 1);
    glp_set_col_bnds(lp->glpk, pattern, GLP_LO, 0, 0);
    glp_set_obj_coef(lp->glpk, pattern, lp->cover ? -1 : 1);
    glp_set_mat_col(lp->glpk, pattern, lp->length, lp->index, lp->copies);
}

static void add_pattern(void *context, const int *jobs, int count) {
    PatternLp *lp = context;
    lp->length = 0;
    for (int i = 0; i < count; i++) {
        int class = lp->class_of[jobs[i]];
        if (lp->length == 0 || lp->index[lp->length] != class) {
            lp->index[++lp->length] = class;
            lp->copies[lp->length] = 0;
        }
        lp->copies[lp->length]++;
    }
    add_column(lp);
}

void pattern_lp_init(PatternLp *lp, Solver *solver, const Jobs *jobs) {
    *lp = (PatternLp){solver, glp_create_prob(), .cover = jobs->cover, .bits = KNAPSACK_FIRST_BITS};
    lp->size = SCRATCH(solver, int64_t, jobs->count + 1);
    lp->demand = SCRATCH_ZEROS(solver, int, jobs->count + 1);
    lp->class_of = SCRATCH(solver, int, jobs->count);
    lp->index = SCRATCH(solver, int, jobs->count + 1);
    lp->copies = SCRATCH(solver, double, jobs->count + 1);
    for (int job = 0; job < jobs->count; job++) {
        lp->classes += job == 0 || jobs->size[job] != jobs->size[job - 1];
        lp->size[lp->classes] = jobs->size[job];
        lp->demand[lp->classes]++;
    }
    glp_add_rows(lp->glpk, lp->classes);
    // A machine for each job keeps the makespan program feasible; cover starts with no machine.
    for (int class = 1; class <= lp->classes && !jobs->cover; class ++) {
        lp->length = 1;
        lp->index[1] = class;
        lp->copies[1] = 1;
        add_column(lp);
    }
}

void pattern_lp_clear(PatternLp *lp) {
    glp_delete_prob(lp->glpk);
}

void pattern_lp_read(PatternLp *lp, int pattern) {
    lp->length = glp_get_mat_col(lp->glpk, pattern, lp->index, lp->copies);
}

Jobs pattern_lp_jobs(PatternLp *lp, int machines) {
    int count = 0;
    for (int class = 1; class <= lp->classes; class ++)
        for (int copy = 0; copy < lp->demand[class]; copy++)
            lp->class_of[count++] = class;
    int64_t *size = SCRATCH(lp->solver, int64_t, count);
    for (int job = 0; job < count; job++)
        size[job] = lp->size[lp->class_of[job]];
    return jobs_of(lp->solver, lp->cover, machines, size, count);
}

// Patterns that need more jobs than are left are shut off.
static void set_demands(PatternLp *lp) {
    for (int class = 1; class <= lp->classes; class ++)
        glp_set_row_bnds(lp->glpk, class, lp->cover ? GLP_UP : GLP_LO, lp->demand[class],
                         lp->demand[class]);
    for (int pattern = glp_get_num_cols(lp->glpk); pattern > 0; pattern--) {
        pattern_lp_read(lp, pattern);
        bool possible = true;
        for (int i = 1; i <= lp->length; i++)
            possible &= lp->copies[i] <= lp->demand[lp->index[i]];
        glp_set_col_bnds(lp->glpk, pattern, possible ? GLP_LO : GLP_FX, 0, 0);
    }
    lp->solver->nodes += 4 * (uint64_t)glp_get_num_cols(lp->glpk);
}

// Each solve takes time for every pattern, so the older idle ones go when there are too many.
static void drop_idle_patterns(PatternLp *lp) {
    int patterns = glp_get_num_cols(lp->glpk);
    if (patterns < PATTERNS_PER_ROW * lp->classes + SPARE_PATTERNS)
        return;
    ScratchMark mark = lp->solver->top;
    int *idle = SCRATCH(lp->solver, int, patterns + 1);
    int count = 0;
    for (int pattern = 1 + (lp->cover ? 0 : lp->classes); pattern < patterns / 2; pattern++)
        if (glp_get_col_stat(lp->glpk, pattern) != GLP_BS)
            idle[++count] = pattern;
    if (count > 0)
        glp_del_cols(lp->glpk, count, idle);
    lp->solver->top = mark;
}

static bool run_simplex(PatternLp *lp) {
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.it_lim = PIVOTS_PER_ROW * lp->classes + SPARE_PIVOTS;
    int before = glp_get_it_cnt(lp->glpk);
    if (glp_simplex(lp->glpk, &settings) != 0) {
        glp_std_basis(lp->glpk);
        glp_simplex(lp->glpk, &settings);
    }
    uint64_t passes = 8 + (uint64_t)(glp_get_it_cnt(lp->glpk) - before);
    uint64_t entries = (uint64_t)glp_get_num_nz(lp->glpk) + 16 * (uint64_t)lp->classes;
    return spend(lp->solver, 200 + passes * entries / 12) && glp_get_status(lp->glpk) == GLP_OPT;
}

// Rounds the duals down to whole worths, and returns what a machine is worth on that scale.
static double set_worths(const PatternLp *lp, Knapsack *knapsack) {
    int count = knapsack->jobs.count;
    double sign = lp->cover ? -1 : 1;
    double *dual = SCRATCH(lp->solver, double, count);
    double total = 2;
    for (int job = 0; job < count; job++)
        total += dual[job] = fmax(sign * glp_get_row_dual(lp->glpk, lp->class_of[job]), 0);
    double scale = (WORTH_TOTAL - count) / total;
    for (int job = 0; job < count; job++)
        knapsack->worth[job] = (int32_t)floor(sign * dual[job] * scale);
    return scale * (sign + TOLERANCE);
}

OptAnswer pattern_lp_solve(PatternLp *lp, const Jobs *jobs, int64_t limit, Knapsack *knapsack) {
    Solver *solver = lp->solver;
    ScratchMark before_table = solver->top;
    if (!knapsack_init(solver, knapsack, jobs, limit, lp->bits))
        return OPT_UNKNOWN;
    double goal = (double)as_cost(lp->cover, jobs->machines);
    set_demands(lp);
    for (int feasible_rounds = 0; run_simplex(lp);) {
        ScratchMark mark = solver->top;
        int64_t threshold = (int64_t)ceil(set_worths(lp, knapsack));
        solver->top = mark;
        feasible_rounds += glp_get_obj_val(lp->glpk) <= goal + TOLERANCE;
        if (!knapsack_solve(solver, knapsack, threshold, add_pattern, lp)) {
            solver->top = before_table;
            lp->bits += KNAPSACK_REFINEMENT;
            if (!spend(solver, 0) || !knapsack_init(solver, knapsack, jobs, limit, lp->bits))
                break;
            continue;
        }
        if (knapsack_margin(knapsack) < 0)
            return OPT_NO;
        if (knapsack->most == threshold || feasible_rounds > ROUNDS_AFTER_FEASIBLE)
            return OPT_YES;
        drop_idle_patterns(lp);
    }
    return OPT_UNKNOWN;
}
