// Gives most machines a pattern of few jobs, chosen at random, and searches for the last ones.
#include "opt/identical/question.h"

enum {
    MOST_JOBS = 1024,
    MOST_MEMBERS = 5,
    MOST_PATTERNS = 20000,
    MOST_SLACK_SHARES = 4, // that one pattern may waste
    TRIES_A_PATTERN = 8,
    FEWEST_SEARCHED = 3, // machines that a try leaves to the search
    MOST_SEARCHED = 8,
    FINISH_WORK = 30000, // for that search
};

// Prices are sorted as merits of two bytes, which the radix sort takes in two passes.
enum { TOP_MERIT = 0xffff, MERIT_A_JOB = 1024 };

typedef struct {
    int64_t waste;
    int count;
    int16_t job[MOST_MEMBERS];
} Pattern;

typedef struct {
    Solver *solver;
    const Question *question;
    int64_t slack;
    Pattern *at;
    int count;
} Patterns;

// Lists the ways to add `more` jobs, from `from` on, whose sum is from `least` to `most`.
static bool list(Patterns *patterns, Pattern partial, int more, int from, int64_t least,
                 int64_t most) {
    const Jobs *jobs = &patterns->question->jobs;
    if (more == 0) {
        partial.waste = jobs->cover ? -least : most;
        patterns->at[patterns->count++] = partial;
        return patterns->count < MOST_PATTERNS;
    }
    int64_t smallest = jobs_between(jobs, jobs->count - (more - 1), jobs->count);
    partial.count++;
    for (int job = jobs_first_within(jobs, from, most - smallest);
         job + more <= jobs->count && jobs_between(jobs, job, job + more) >= least; job++) {
        partial.job[partial.count - 1] = (int16_t)job;
        int64_t size = jobs->size[job];
        if (!spend(patterns->solver, 1) ||
            !list(patterns, partial, more - 1, job + 1, least - size, most - size))
            return false;
    }
    return true;
}

// Gives machines, from the last one down to `keep`, to disjoint patterns: those with few jobs and
// little waste first, with some noise. Returns how many machines are still empty.
static int take_patterns(const Patterns *patterns, int keep, int *machine) {
    Solver *solver = patterns->solver;
    int machines = patterns->question->jobs.machines;
    int64_t slack = patterns->slack;
    double per_waste = pcg_unit(&solver->pcg) * machines / ((double)slack + machines);
    int64_t *merit = SCRATCH(solver, int64_t, patterns->count);
    for (int i = 0; i < patterns->count; i++) {
        const Pattern *pattern = &patterns->at[i];
        double price =
            pattern->count + per_waste * (double)pattern->waste + pcg_unit(&solver->pcg) / 2;
        merit[i] = (int64_t)MAX(TOP_MERIT - MERIT_A_JOB * price, 0);
    }
    const int *order = order_descending(solver, merit, patterns->count);
    solver->nodes += (uint64_t)patterns->count / 2;
    for (int i = 0; i < patterns->count && machines > keep; i++) {
        const Pattern *pattern = &patterns->at[order[i]];
        bool is_free = pattern->waste <= slack;
        for (int member = 0; member < pattern->count; member++)
            is_free &= machine[pattern->job[member]] < 0;
        if (!is_free)
            continue;
        machines--;
        slack -= pattern->waste;
        for (int member = 0; member < pattern->count; member++)
            machine[pattern->job[member]] = machines;
    }
    return machines;
}

static bool try_once(const Patterns *patterns, int *machine) {
    Solver *solver = patterns->solver;
    const Jobs *jobs = &patterns->question->jobs;
    memset(machine, -1, jobs->count * sizeof *machine);
    int keep = FEWEST_SEARCHED + pcg_below(&solver->pcg, MOST_SEARCHED - FEWEST_SEARCHED + 1);
    int machines = take_patterns(patterns, keep, machine);
    int64_t *size = SCRATCH(solver, int64_t, jobs->count);
    int count = 0;
    for (int job = 0; job < jobs->count; job++)
        if (machine[job] < 0)
            size[count++] = jobs->size[job];
    Question rest = {jobs_of(solver, jobs->cover, machines, size, count),
                     .limit = patterns->question->limit};
    int *rest_machine = SCRATCH(solver, int, count);
    uint64_t outer = work_narrow(solver, FINISH_WORK);
    OptAnswer answer = search_by_machine(solver, &rest, rest_machine);
    work_widen(solver, outer);
    for (int job = 0; job < jobs->count && answer == OPT_YES; job++)
        if (machine[job] < 0)
            machine[job] = *rest_machine++;
    return answer == OPT_YES;
}

OptAnswer search_by_fewest(Solver *solver, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    if (jobs->count > MOST_JOBS || jobs->count > MOST_MEMBERS * jobs->machines)
        return OPT_UNKNOWN;
    ScratchMark mark = solver->top;
    Patterns patterns = {solver, question, MIN(jobs_slack(jobs, question->limit), jobs_total(jobs)),
                         .at = SCRATCH(solver, Pattern, MOST_PATTERNS)};
    int64_t waste = MIN(patterns.slack, MOST_SLACK_SHARES * (patterns.slack / jobs->machines + 1));
    int64_t least = question->limit - (jobs->cover ? 0 : waste);
    uint64_t outer = work_narrow(solver, work_left(solver) / 2);
    for (int members = 1; (members - 1) * jobs->machines < jobs->count; members++)
        if (!list(&patterns, (Pattern){0}, members, 0, least, least + waste))
            break;
    work_widen(solver, outer);

    bool found = false;
    ScratchMark listed = solver->top;
    for (int tries = 0; tries < TRIES_A_PATTERN * patterns.count && !found && spend(solver, 16);
         tries++) {
        found = try_once(&patterns, machine);
        solver->top = listed;
    }
    solver->top = mark;
    return found ? OPT_YES : OPT_UNKNOWN;
}
