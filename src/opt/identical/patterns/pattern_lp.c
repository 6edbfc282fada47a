#include "opt/identical/patterns/pattern_lp.h"

#include <math.h>

enum { ROUNDS_AFTER_FEASIBLE = 2, PIVOTS_PER_ROW = 50, PATTERNS_PER_ROW = 6 };
static const double TOLERANCE = 2e-7;

static void add_column(Master *master) {
    int pattern = glp_add_cols(master->lp, 1);
    glp_set_col_bnds(master->lp, pattern, GLP_LO, 0, 0);
    glp_set_obj_coef(master->lp, pattern, master->cover ? -1 : 1);
    glp_set_mat_col(master->lp, pattern, master->length, master->index, master->copies);
}

static void add_pattern(void *context, const int *jobs, int count) {
    Master *master = context;
    master->length = 0;
    for (int i = 0; i < count; i++) {
        int class = master->class_of[jobs[i]];
        if (master->length == 0 || master->index[master->length] != class) {
            master->index[++master->length] = class;
            master->copies[master->length] = 0;
        }
        master->copies[master->length]++;
    }
    add_column(master);
}

void master_init(Master *master, Solver *solver, const Jobs *jobs) {
    *master =
        (Master){solver, glp_create_prob(), .cover = jobs->cover, .bits = KNAPSACK_FIRST_BITS};
    master->size = SCRATCH(solver, int64_t, jobs->count + 1);
    master->demand = SCRATCH_ZEROS(solver, int, jobs->count + 1);
    master->class_of = SCRATCH(solver, int, jobs->count);
    master->index = SCRATCH(solver, int, jobs->count + 1);
    master->copies = SCRATCH(solver, double, jobs->count + 1);
    for (int job = 0; job < jobs->count; job++) {
        master->classes += job == 0 || jobs->size[job] != jobs->size[job - 1];
        master->size[master->classes] = jobs->size[job];
        master->demand[master->classes]++;
    }
    glp_add_rows(master->lp, master->classes);
    // A machine for each job keeps the makespan program feasible; cover starts with no machine.
    for (int class = 1; class <= master->classes && !jobs->cover; class ++) {
        master->length = 1;
        master->index[1] = class;
        master->copies[1] = 1;
        add_column(master);
    }
}

void master_clear(Master *master) {
    glp_delete_prob(master->lp);
}

void master_read(Master *master, int pattern) {
    master->length = glp_get_mat_col(master->lp, pattern, master->index, master->copies);
}

Jobs master_jobs(Master *master, int machines) {
    int count = 0;
    for (int class = 1; class <= master->classes; class ++)
        for (int copy = 0; copy < master->demand[class]; copy++)
            master->class_of[count++] = class;
    int64_t *size = SCRATCH(master->solver, int64_t, count);
    for (int job = 0; job < count; job++)
        size[job] = master->size[master->class_of[job]];
    return jobs_of(master->solver, master->cover, machines, size, count);
}

// Patterns that need more jobs than are left are shut off.
static void set_demands(Master *master) {
    for (int class = 1; class <= master->classes; class ++)
        glp_set_row_bnds(master->lp, class, master->cover ? GLP_UP : GLP_LO, master->demand[class],
                         master->demand[class]);
    for (int pattern = glp_get_num_cols(master->lp); pattern > 0; pattern--) {
        master_read(master, pattern);
        bool possible = true;
        for (int i = 1; i <= master->length; i++)
            possible &= master->copies[i] <= master->demand[master->index[i]];
        glp_set_col_bnds(master->lp, pattern, possible ? GLP_LO : GLP_FX, 0, 0);
    }
    master->solver->nodes += 4 * (uint64_t)glp_get_num_cols(master->lp);
}

// Each solve takes time for every pattern, so the older idle ones go when there are too many.
static void drop_idle_patterns(Master *master) {
    int patterns = glp_get_num_cols(master->lp);
    if (patterns < PATTERNS_PER_ROW * master->classes + 100)
        return;
    ScratchMark mark = master->solver->top;
    int *idle = SCRATCH(master->solver, int, patterns + 1);
    int count = 0;
    for (int pattern = 1 + (master->cover ? 0 : master->classes); pattern < patterns / 2; pattern++)
        if (glp_get_col_stat(master->lp, pattern) != GLP_BS)
            idle[++count] = pattern;
    if (count > 0)
        glp_del_cols(master->lp, count, idle);
    master->solver->top = mark;
}

static bool run_simplex(Master *master) {
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.it_lim = PIVOTS_PER_ROW * master->classes + 100;
    int before = glp_get_it_cnt(master->lp);
    if (glp_simplex(master->lp, &settings) != 0) {
        glp_std_basis(master->lp);
        glp_simplex(master->lp, &settings);
    }
    uint64_t passes = 8 + (uint64_t)(glp_get_it_cnt(master->lp) - before);
    uint64_t entries = (uint64_t)glp_get_num_nz(master->lp) + 16 * (uint64_t)master->classes;
    return spend(master->solver, 200 + passes * entries / 12) &&
           glp_get_status(master->lp) == GLP_OPT;
}

// Rounds the duals down to whole worths, and returns what a machine is worth on that scale.
static double set_worths(const Master *master, Knapsack *knapsack) {
    int count = knapsack->jobs.count;
    double sign = master->cover ? -1 : 1;
    double *dual = SCRATCH(master->solver, double, count);
    double total = 2;
    for (int job = 0; job < count; job++)
        total += dual[job] = fmax(sign * glp_get_row_dual(master->lp, master->class_of[job]), 0);
    double scale = (WORTH_TOTAL - count) / total;
    for (int job = 0; job < count; job++)
        knapsack->worth[job] = (int32_t)floor(sign * dual[job] * scale);
    return scale * (sign + TOLERANCE);
}

OptAnswer master_solve(Master *master, const Jobs *jobs, int64_t limit, Knapsack *knapsack) {
    Solver *solver = master->solver;
    ScratchMark before_table = solver->top;
    if (!knapsack_init(solver, knapsack, jobs, limit, master->bits))
        return OPT_UNKNOWN;
    double goal = (double)as_cost(master->cover, jobs->machines);
    set_demands(master);
    for (int feasible_rounds = 0; run_simplex(master);) {
        ScratchMark mark = solver->top;
        int64_t threshold = (int64_t)ceil(set_worths(master, knapsack));
        solver->top = mark;
        feasible_rounds += glp_get_obj_val(master->lp) <= goal + TOLERANCE;
        if (!knapsack_solve(solver, knapsack, threshold, add_pattern, master)) {
            solver->top = before_table;
            master->bits += KNAPSACK_REFINEMENT;
            if (!spend(solver, 0) || !knapsack_init(solver, knapsack, jobs, limit, master->bits))
                break;
            continue;
        }
        if (knapsack_margin(knapsack) < 0)
            return OPT_NO;
        if (knapsack->most == threshold || feasible_rounds > ROUNDS_AFTER_FEASIBLE)
            return OPT_YES;
        drop_idle_patterns(master);
    }
    return OPT_UNKNOWN;
}
