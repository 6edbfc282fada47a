#include "opt/identical/bracket.h"

#include "opt/identical/heuristics/greedy.h"
#include "opt/identical/heuristics/resplit.h"

enum { WORK_WORTH_THREADS = 1 << 15 };

void bracket_offer(Bracket *bracket, int64_t cost) {
    if (cost >= bracket->cost)
        return;
    int *old = bracket->machine;
    bracket->machine = bracket->trial;
    bracket->trial = old;
    bracket->cost = cost;
    bracket->high = MIN(bracket->high, cost);
}

void bracket_polish(Bracket *bracket, int width) {
    if (!uses(bracket->solver, RULE_RESPLIT) || !bracket_goes_on(bracket))
        return;
    bracket->cost = resplit(bracket->solver, &bracket->jobs, bracket->machine, bracket->low, width);
    bracket->high = MIN(bracket->high, bracket->cost);
}

// Each thread takes a part of the tree. One yes is a yes; a no must come from all.
static OptAnswer search_in_parts(Solver *solver, Search *search, const Question *question,
                                 int *machine) {
    const Jobs *jobs = &question->jobs;
    int parts = solver->helper_count;
    atomic_bool settled = false;
    int refusals = 0;
    uint64_t spent = 0;
    uint64_t seed = pcg_next64(&solver->pcg);
#pragma omp parallel for num_threads(parts) reduction(+ : refusals) reduction(max : spent)
    for (int part = 0; part < parts; part++) {
        Solver *helper = solver->helpers[part];
        helper->nodes = 0;
        work_start(helper, work_left(solver), 1);
        helper->pcg = pcg_seeded(seed, (uint64_t)part);
        helper->without = solver->without;
        helper->deadline = solver->deadline;
        helper->part = part;
        helper->parts = parts;
        helper->settled = &settled;
        int *witness = SCRATCH(helper, int, jobs->count);
        OptAnswer answer = search(helper, question, witness);
        if (answer == OPT_YES && !atomic_exchange(&settled, true))
            memcpy(machine, witness, jobs->count * sizeof *machine);
        helper->settled = NULL;
        refusals += answer == OPT_NO;
        spent = MAX(spent, helper->nodes);
    }
    solver->nodes += spent;
    if (settled)
        return OPT_YES;
    return refusals == parts ? OPT_NO : OPT_UNKNOWN;
}

static OptAnswer ask(Solver *solver, Search *search, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    if (jobs_slack(jobs, question->limit) < 0 || (jobs->cover && jobs->count < jobs->machines))
        return OPT_NO;
    if (jobs->count == 0 || jobs->machines == 1) {
        memset(machine, 0, jobs->count * sizeof *machine);
        return OPT_YES;
    }
    if (solver->helper_count > 1 && work_left(solver) >= WORK_WORTH_THREADS)
        return search_in_parts(solver, search, question, machine);
    return search(solver, question, machine);
}

// The question is about the jobs from `first` on, less some sand.
static OptAnswer probe(Bracket *bracket, Search *search, const Question *question, int first) {
    const Jobs *core = &question->jobs;
    bracket->solver->nodes += 1 + (uint64_t)(bracket->jobs.count - core->count) / 32;
    OptAnswer answer = ask(bracket->solver, search, question, bracket->trial + first);
    if (answer == OPT_NO)
        bracket->low = as_cost(core->cover, question->limit) + 1;
    if (answer == OPT_YES) {
        for (int job = 0; job < first; job++)
            bracket->trial[job] = core->machines + job;
        bracket_offer(bracket, greedy_least_loaded(bracket->solver, &bracket->jobs,
                                                   first + core->count, bracket->trial));
    }
    return answer;
}

OptAnswer bracket_probe(Bracket *bracket, Search *search, int64_t cost) {
    Question question = {.limit = as_cost(bracket->jobs.cover, cost)};
    int first = 0;
    question.jobs = jobs_that_matter(bracket->solver, &bracket->jobs, question.limit, &first);
    return probe(bracket, search, &question, first);
}

OptAnswer bracket_probe_all(Bracket *bracket, Search *search, const void *tables, int64_t cost) {
    Question question = {bracket->jobs, as_cost(bracket->jobs.cover, cost), tables};
    return probe(bracket, search, &question, 0);
}
