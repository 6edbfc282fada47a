// From the linear program to a schedule: fix a pattern that it uses, and solve it again.
#include "opt/identical/patterns/pattern_lp.h"
#include "opt/identical/question.h"

#include <math.h>

enum {
    MOST_IN_PATTERN = 6000, // pricing recurses once for each job of a pattern
    CHOICES = 3,            // patterns tried at each step
    DETOURS = 2,            // from the first choice, on one path
};

// A search under the duals gets some nodes and a part of what the program took, or at the root a
// part of all the work that is left.
enum { LEAST_SEARCH = 2000, SEARCH_DIVISOR = 4, ROOT_SEARCH_DIVISOR = 3 };

static const double LEAST_USE = 1e-6;   // of a pattern, below which it is rounding
static const double MERIT_NOISE = 0.25; // the most that chance adds to a pattern's use

typedef struct {
    PatternLp *lp;
    Ledger *ledger;
    int64_t limit;
    int *machine;
    int *first_job; // of each class; its jobs are placed from the last one back
} Dive;

// A pattern of the fractional schedule, and how many machines get it.
typedef struct {
    int length, times;
    int *class, *copies;
} Choice;

// The most used patterns, in an order that varies a little from dive to dive.
static int choose(Dive *dive, int machines, Choice *choices) {
    PatternLp *lp = dive->lp;
    Solver *solver = lp->solver;
    int patterns = lp_columns(&lp->program);
    double *merit = SCRATCH(solver, double, patterns + 1);
    for (int pattern = 1; pattern <= patterns; pattern++) {
        double use = lp_primal(&lp->program, pattern);
        merit[pattern] = use < LEAST_USE ? 0 : use * (1 + pcg_unit(&solver->pcg) * MERIT_NOISE);
    }
    for (int count = 0; count < CHOICES; count++) {
        int best = 0;
        merit[0] = 0;
        for (int pattern = 1; pattern <= patterns; pattern++)
            best = merit[pattern] > merit[best] ? pattern : best;
        if (best == 0)
            return count;
        merit[best] = 0;
        pattern_lp_read(lp, best);
        Choice *choice = &choices[count];
        *choice = (Choice){lp->pattern.length, (int)fmax(lp_primal(&lp->program, best), 1),
                           SCRATCH(solver, int, lp->pattern.length),
                           SCRATCH(solver, int, lp->pattern.length)};
        choice->times = MIN(choice->times, machines - 1);
        for (int i = 0; i < lp->pattern.length; i++) {
            choice->class[i] = lp->pattern.index[i + 1];
            choice->copies[i] = (int)lp->pattern.value[i + 1];
            choice->times = MIN(choice->times, lp->demand[choice->class[i]] / choice->copies[i]);
        }
    }
    return CHOICES;
}

static void fix(Dive *dive, const Choice *choice, int machines) {
    for (int time = 1; time <= choice->times; time++)
        for (int i = 0; i < choice->length; i++)
            for (int copy = 0, class = choice->class[i]; copy < choice->copies[i]; copy++)
                dive->machine[dive->first_job[class] + --dive->lp->demand[class]] = machines - time;
}

static void unfix(Dive *dive, const Choice *choice) {
    for (int i = 0; i < choice->length; i++)
        dive->lp->demand[choice->class[i]] += choice->times * choice->copies[i];
}

static void keep(Dive *dive, const int *machine) {
    for (int class = 1, job = 0; class <= dive->lp->classes; class ++)
        for (int copy = 0; copy < dive->lp->demand[class]; copy++)
            dive->machine[dive->first_job[class] + copy] = machine[job++];
}

// Solves the program for the jobs that are left, then searches under its duals.
static OptAnswer examine(Dive *dive, int machines, bool at_root) {
    Solver *solver = dive->lp->solver;
    Knapsack knapsack;
    Question question = {pattern_lp_jobs(dive->lp, machines), dive->limit, &knapsack,
                         .ledger = at_root ? dive->ledger : NULL};
    const Jobs *jobs = &question.jobs;
    int *machine = SCRATCH_ZEROS(solver, int, jobs->count);
    if (jobs_slack(jobs, dive->limit) < 0)
        return OPT_NO;
    if (machines == 1 || jobs->count == 0) {
        keep(dive, machine);
        return OPT_YES;
    }
    uint64_t start = solver->nodes;

    OptAnswer answer = pattern_lp_solve(dive->lp, jobs, dive->limit, at_root, &knapsack);
    if (answer != OPT_YES)
        return answer;
    if (!uses(solver, RULE_COMPLETE))
        return OPT_UNKNOWN;
    uint64_t work = LEAST_SEARCH + (solver->nodes - start) / SEARCH_DIVISOR;
    uint64_t outer =
        work_narrow(solver, at_root ? MAX(work, work_left(solver) / ROOT_SEARCH_DIVISOR) : work);
    answer = search_by_machine(solver, &question, machine);
    work_widen(solver, outer);
    if (answer == OPT_YES)
        keep(dive, machine);
    return answer;
}

// Goes on from a solved program. A choice that is refuted at once is free, but each other one after
// the first takes a detour.
static bool descend(Dive *dive, int machines, int detours) {
    Solver *solver = dive->lp->solver;
    ScratchMark mark = solver->top;
    Choice choices[CHOICES];
    int count = choose(dive, machines, choices);
    ScratchMark chosen = solver->top;
    bool found = false;
    for (int i = 0; i < count && detours >= 0 && !found && spend(solver, 1); i++) {
        int left = machines - choices[i].times;
        if (left == machines)
            continue;
        fix(dive, &choices[i], machines);
        OptAnswer answer = examine(dive, left, false);
        solver->top = chosen;
        found = answer == OPT_YES || (answer == OPT_UNKNOWN && descend(dive, left, detours--));
        unfix(dive, &choices[i]);
    }
    solver->top = mark;
    return found;
}

OptAnswer search_by_patterns(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    if (MIN(jobs->count, question->limit / jobs->size[jobs->count - 1]) > MOST_IN_PATTERN)
        return OPT_UNKNOWN;
    PatternLp *lp = question->patterns;
    if (!pattern_lp_demand(lp, jobs))
        return OPT_UNKNOWN;
    ScratchMark mark = solver->top;
    Dive dive = {lp, question->ledger, question->limit, machine,
                 SCRATCH_ZEROS(solver, int, lp->classes + 1)};
    for (int class = 2; class <= lp->classes; class ++)
        dive.first_job[class] = dive.first_job[class - 1] + lp->demand[class - 1];
    ScratchMark ready = solver->top;
    OptAnswer answer = examine(&dive, jobs->machines, true);
    solver->top = ready;
    if (answer == OPT_UNKNOWN && uses(solver, RULE_DIVE) && descend(&dive, jobs->machines, DETOURS))
        answer = OPT_YES;
    solver->top = mark;
    return answer;
}
