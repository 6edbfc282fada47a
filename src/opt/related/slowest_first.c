#include "opt/related/slowest_first.h"

#include "opt/common/failures.h"

// Machines take their turns from the smallest target up, since those have the fewest choices.
typedef struct {
    Solver *solver;
    const int64_t *target;
    const int *by_target;
    int *machine;
    Failures failures;
    uint64_t *key; // the machines left, then a bit for each job that is placed
} Filling;

// The jobs and machines that are left.
typedef struct {
    Jobs jobs;
    const int *name;
    int64_t slack, target;
} Turn;

static OptAnswer fill(Filling *filling, Turn *turn);

static void toggle(Filling *filling, int name) {
    filling->key[1 + name / 64] ^= UINT64_C(1) << name % 64;
}

static OptAnswer next_turn(Filling *filling, const Turn *turn, int64_t waste) {
    Solver *solver = filling->solver;
    const Jobs *jobs = &turn->jobs;
    filling->key[0] = (uint64_t)jobs->machines - 1;
    if (failures_has(&filling->failures, filling->key))
        return OPT_NO;
    ScratchMark mark = solver->top;
    Turn next = {.name = turn->name, .slack = turn->slack - waste};
    next.jobs = jobs_unplaced(solver, jobs, filling->key + 1, &next.name);
    OptAnswer answer = fill(filling, &next);
    solver->top = mark;
    filling->key[0] = (uint64_t)jobs->machines - 1;
    if (answer == OPT_NO && uses(solver, RULE_CACHE))
        failures_add(&filling->failures, filling->key);
    return answer;
}

// Adds jobs from `from` on whose sum is from `least` to `most`. A covered machine takes no more.
static OptAnswer pick(Filling *filling, const Turn *turn, int from, int64_t load, int64_t least,
                      int64_t most) {
    const Jobs *jobs = &turn->jobs;
    if (!spend(filling->solver, 1))
        return OPT_UNKNOWN;
    int start =
        jobs->cover && load >= turn->target ? jobs->count : jobs_first_within(jobs, from, most);
    for (int job = start; job < jobs->count && jobs_between(jobs, job, jobs->count) >= least;
         job++) {
        int64_t size = jobs->size[job];
        if ((job > start && size == jobs->size[job - 1]) ||
            (size < least && most - size < jobs->size[jobs->count - 1]))
            continue;
        toggle(filling, turn->name[job]);
        filling->machine[turn->name[job]] = filling->by_target[jobs->machines - 1];
        OptAnswer answer = pick(filling, turn, job + 1, load + size, least - size, most - size);
        toggle(filling, turn->name[job]);
        if (answer != OPT_NO)
            return answer;
    }
    return least > 0 ? OPT_NO : next_turn(filling, turn, labs(load - turn->target));
}

static OptAnswer fill(Filling *filling, Turn *turn) {
    const Jobs *jobs = &turn->jobs;
    if (jobs->machines == 1) {
        for (int job = 0; job < jobs->count; job++)
            filling->machine[turn->name[job]] = filling->by_target[0];
        return OPT_YES;
    }
    int64_t target = turn->target = filling->target[filling->by_target[jobs->machines - 1]];
    // Loads that keep to their share of the slack come first.
    int64_t waste[] = {-1, turn->slack / jobs->machines, turn->slack};
    OptAnswer answer = OPT_NO;
    for (int i = 0; i < 2 && answer == OPT_NO && waste[i] < waste[i + 1]; i++)
        answer = jobs->cover
                     ? pick(filling, turn, 0, 0, target + waste[i] + 1, target + waste[i + 1])
                     : pick(filling, turn, 0, 0, target - waste[i + 1], target - waste[i] - 1);
    return answer;
}

OptAnswer related_decide(Solver *solver, const Jobs *jobs, const int64_t *target, int *machine) {
    __int128 slack = -jobs_total(jobs);
    for (int i = 0; i < jobs->machines; i++)
        slack += target[i];
    slack = jobs->cover ? -slack : slack;
    if (slack < 0)
        return OPT_NO;
    if (slack > MOST_SLACK)
        return OPT_UNKNOWN;
    ScratchMark mark = solver->top;
    int words = 2 + jobs->count / 64;
    Filling filling = {solver,
                       target,
                       order_descending(solver, target, jobs->machines),
                       machine,
                       failures_new(solver, words),
                       SCRATCH_ZEROS(solver, uint64_t, words)};
    Turn first = {*jobs, order_as_given(solver, jobs->count), .slack = (int64_t)slack};
    OptAnswer answer = fill(&filling, &first);
    failures_free(&filling.failures);
    solver->top = mark;
    return answer;
}
