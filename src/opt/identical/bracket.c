#include "opt/identical/bracket.h"

#include "opt/identical/crew.h"
#include "opt/identical/heuristics/exchange.h"
#include "opt/identical/heuristics/greedy.h"
#include "opt/identical/heuristics/resplit.h"

bool bracket_goes_on(Bracket *bracket) {
    if (bracket->crew)
        crew_confer(bracket);
    return bracket_is_open(bracket) && spend(bracket->solver, 0);
}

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

bool bracket_anneal(Bracket *bracket, int64_t cost, uint64_t effort) {
    Solver *solver = bracket->solver;
    const Jobs *jobs = &bracket->jobs;
    memcpy(bracket->trial, bracket->machine, jobs->count * sizeof(int));
    uint64_t outer = work_narrow(solver, effort);
    solver->asked = cost;
    bool met = exchange_towards(solver, jobs, as_cost(jobs->cover, cost), bracket->trial);
    solver->asked = NO_COST;
    work_widen(solver, outer);
    bracket_offer(bracket, jobs_cost(solver, jobs, bracket->trial));
    return met;
}

static OptAnswer ask(Solver *solver, Search *search, const Question *question, int *machine) {
    const Jobs *jobs = &question->jobs;
    if (jobs_slack(jobs, question->limit) < 0 || (jobs->cover && jobs->count < jobs->machines))
        return OPT_NO;
    if (jobs->count == 0 || jobs->machines == 1) {
        memset(machine, 0, jobs->count * sizeof *machine);
        return OPT_YES;
    }
    solver->asked = as_cost(jobs->cover, question->limit);
    OptAnswer answer = search(solver, question, machine);
    solver->asked = NO_COST;
    return answer;
}

// The question is about the jobs from `first` on, less some sand.
static OptAnswer probe(Bracket *bracket, Search *search, const Question *question, int first) {
    const Jobs *core = &question->jobs;
    bracket->solver->nodes += 1 + (uint64_t)(bracket->jobs.count - core->count) / 32;
    OptAnswer answer = ask(bracket->solver, search, question, bracket->trial + first);
    if (answer == OPT_NO)
        bracket->low = MAX(bracket->low, as_cost(core->cover, question->limit) + 1);
    if (answer == OPT_YES) {
        for (int job = 0; job < first; job++)
            bracket->trial[job] = core->machines + job;
        bracket_offer(bracket, greedy_least_loaded(bracket->solver, &bracket->jobs,
                                                   first + core->count, bracket->trial));
    }
    return answer;
}

OptAnswer bracket_probe(Bracket *bracket, Search *search, int64_t cost) {
    Question question = {.limit = as_cost(bracket->jobs.cover, cost),
                         .ledger = bracket->ledger,
                         .patterns = bracket->patterns};
    int first = 0;
    question.jobs = jobs_that_matter(bracket->solver, &bracket->jobs, question.limit, &first);
    return probe(bracket, search, &question, first);
}

OptAnswer bracket_probe_all(Bracket *bracket, Search *search, const void *tables, int64_t cost) {
    Question question = {bracket->jobs, as_cost(bracket->jobs.cover, cost), tables,
                         .ledger = bracket->ledger};
    return probe(bracket, search, &question, 0);
}
