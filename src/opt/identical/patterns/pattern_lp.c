#include "opt/identical/patterns/pattern_lp.h"

#include <math.h>

enum {
    MOST_CLASSES = 2000,
    ROUNDS_AFTER_FEASIBLE = 2,
    PIVOTS_PER_ROW = 50, // a solve stops after so many, and the spare ones
    SPARE_PIVOTS = 100,
    PATTERNS_PER_ROW = 6, // idle patterns go when there are so many, and the spare ones
    SPARE_PATTERNS = 100,
};
static const double TOLERANCE = 2e-7;

static void add_column(PatternLp *lp) {
    lp_add_column(&lp->program, lp->cover ? -1 : 1, (LpBounds){0, INFINITY}, &lp->pattern);
}

static void add_pattern(void *context, const int *jobs, int count) {
    PatternLp *lp = context;
    LpVector *pattern = &lp->pattern;
    pattern->length = 0;
    for (int i = 0; i < count; i++) {
        int class = lp->class_of[jobs[i]];
        if (pattern->length == 0 || pattern->index[pattern->length] != class) {
            pattern->index[++pattern->length] = class;
            pattern->value[pattern->length] = 0;
        }
        pattern->value[pattern->length]++;
    }
    add_column(lp);
}

void pattern_lp_init(PatternLp *lp, Solver *solver, int most_jobs) {
    *lp = (PatternLp){solver, .bits = KNAPSACK_FIRST_BITS};
    lp->size = SCRATCH(solver, int64_t, MOST_CLASSES + 1);
    lp->demand = SCRATCH(solver, int, MOST_CLASSES + 1);
    lp->class_of = SCRATCH(solver, int, most_jobs);
    lp->pattern.index = SCRATCH(solver, int, MOST_CLASSES + 1);
    lp->pattern.value = SCRATCH(solver, double, MOST_CLASSES + 1);
}

static void add_classes(PatternLp *lp) {
    lp_start(&lp->program, false);
    for (int class = 1; class <= lp->classes; class ++)
        lp_add_row(&lp->program, (LpBounds){-INFINITY, INFINITY}, NULL);
    // A machine for each job keeps the makespan program feasible; cover starts with no machine.
    for (int class = 1; class <= lp->classes && !lp->cover; class ++) {
        lp->pattern.length = 1;
        lp->pattern.index[1] = class;
        lp->pattern.value[1] = 1;
        add_column(lp);
    }
}

// False if some job has no class.
static bool count_demands(PatternLp *lp, const Jobs *jobs) {
    int job = 0;
    for (int class = 1; class <= lp->classes; class ++)
        for (lp->demand[class] = 0; job < jobs->count && jobs->size[job] == lp->size[class]; job++)
            lp->demand[class]++;
    return job == jobs->count;
}

bool pattern_lp_demand(PatternLp *lp, const Jobs *jobs) {
    if (!lp_failed(&lp->program) && count_demands(lp, jobs))
        return true;
    pattern_lp_clear(lp);
    lp->cover = jobs->cover;
    lp->classes = 0;
    for (int job = 0; job < jobs->count; job = jobs_first_within(jobs, job, jobs->size[job] - 1)) {
        if (lp->classes == MOST_CLASSES)
            return false;
        lp->size[++lp->classes] = jobs->size[job];
    }
    add_classes(lp);
    return count_demands(lp, jobs);
}

void pattern_lp_clear(PatternLp *lp) {
    lp_close(&lp->program);
}

void pattern_lp_read(PatternLp *lp, int pattern) {
    lp_read_column(&lp->program, pattern, &lp->pattern);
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

// Patterns that need more jobs than are left, or were made for another limit, are shut off.
static void set_demands(PatternLp *lp, int64_t limit) {
    for (int class = 1; class <= lp->classes; class ++)
        lp_bound_row(&lp->program, class,
                     lp->cover ? (LpBounds){-INFINITY, lp->demand[class]}
                               : (LpBounds){lp->demand[class], INFINITY});
    for (int pattern = lp_columns(&lp->program); pattern > 0; pattern--) {
        pattern_lp_read(lp, pattern);
        bool possible = true;
        int64_t load = 0;
        for (int i = 1; i <= lp->pattern.length; i++) {
            possible &= lp->pattern.value[i] <= lp->demand[lp->pattern.index[i]];
            load += (int64_t)lp->pattern.value[i] * lp->size[lp->pattern.index[i]];
        }
        possible &= as_cost(lp->cover, load) <= as_cost(lp->cover, limit);
        lp_bound_column(&lp->program, pattern, (LpBounds){0, possible ? INFINITY : 0});
    }
    lp->solver->nodes += 4 * (uint64_t)lp_columns(&lp->program);
}

// Each solve takes time for every pattern, so the older idle ones go when there are too many.
static void drop_idle_patterns(PatternLp *lp) {
    int patterns = lp_columns(&lp->program);
    if (patterns < PATTERNS_PER_ROW * lp->classes + SPARE_PATTERNS)
        return;
    ScratchMark mark = lp->solver->top;
    int *idle = SCRATCH(lp->solver, int, patterns + 1);
    int count = 0;
    for (int pattern = 1 + (lp->cover ? 0 : lp->classes); pattern < patterns / 2; pattern++)
        if (lp_column_place(&lp->program, pattern) != LP_BASIC)
            idle[++count] = pattern;
    lp_drop_columns(&lp->program, count, idle);
    lp->solver->top = mark;
}

static bool run_simplex(PatternLp *lp) {
    Lp *program = &lp->program;
    LpMethod method = {.most_pivots = PIVOTS_PER_ROW * lp->classes + SPARE_PIVOTS};
    int before = lp_pivots(program);
    LpOutcome outcome = lp_solve(program, method);
    if (outcome == LP_UNFINISHED || outcome == LP_BAD_BASIS) {
        lp_forget_basis(program);
        outcome = lp_solve(program, method);
    }
    uint64_t passes = 8 + (uint64_t)MAX(lp_pivots(program) - before, 0);
    uint64_t entries = (uint64_t)lp_entries(program) + 16 * (uint64_t)lp->classes;
    return spend(lp->solver, 200 + passes * entries / 12) && outcome == LP_OPTIMAL;
}

// Rounds the duals down to whole worths, and returns what a machine is worth on that scale.
static double set_worths(const PatternLp *lp, Knapsack *knapsack) {
    int count = knapsack->jobs.count;
    double sign = lp->cover ? -1 : 1;
    double *dual = SCRATCH(lp->solver, double, count);
    double total = 2;
    for (int job = 0; job < count; job++)
        total += dual[job] = fmax(sign * lp_dual(&lp->program, lp->class_of[job]), 0);
    double scale = (WORTH_TOTAL - count) / total;
    for (int job = 0; job < count; job++)
        knapsack->worth[job] = (int32_t)floor(sign * dual[job] * scale);
    return scale * (sign + TOLERANCE);
}

OptAnswer pattern_lp_solve(PatternLp *lp, const Jobs *jobs, int64_t limit, bool to_the_end,
                           Knapsack *knapsack) {
    Solver *solver = lp->solver;
    ScratchMark before_table = solver->top;
    if (!knapsack_init(solver, knapsack, jobs, limit, lp->bits))
        return OPT_UNKNOWN;
    double goal = (double)as_cost(lp->cover, jobs->machines);
    set_demands(lp, limit);
    for (int feasible_rounds = 0; run_simplex(lp);) {
        ScratchMark mark = solver->top;
        int64_t threshold = (int64_t)ceil(set_worths(lp, knapsack));
        solver->top = mark;
        feasible_rounds += lp_objective(&lp->program) <= goal + TOLERANCE;
        if (!knapsack_solve(solver, knapsack, threshold, add_pattern, lp)) {
            solver->top = before_table;
            lp->bits += KNAPSACK_REFINEMENT;
            if (!spend(solver, 0) || !knapsack_init(solver, knapsack, jobs, limit, lp->bits))
                break;
            continue;
        }
        if (knapsack_margin(knapsack) < 0)
            return OPT_NO;
        if (knapsack->most == threshold || (feasible_rounds > ROUNDS_AFTER_FEASIBLE && !to_the_end))
            return OPT_YES;
        drop_idle_patterns(lp);
    }
    return OPT_UNKNOWN;
}
