#include "opt/identical/crew.h"

#include "opt/identical/patterns/pattern_lp.h"

#include <omp.h>

struct Crew {
    omp_lock_t lock;
    Bracket *joint; // its bound and its schedule are read and written under the lock
    SharedRange range;
    Shift *shift;
    void *context;
};

static void adopt(Bracket *to, const Bracket *from) {
    to->low = MAX(to->low, from->low);
    to->high = MIN(to->high, from->high);
    if (from->cost < to->cost) {
        to->cost = from->cost;
        memcpy(to->machine, from->machine, from->jobs.count * sizeof(int));
    }
}

void crew_confer(Bracket *bracket) {
    Crew *crew = bracket->crew;
    if (crew->range.low == bracket->low && crew->range.high == bracket->high)
        return;
    omp_set_lock(&crew->lock);
    adopt(crew->joint, bracket);
    adopt(bracket, crew->joint);
    crew->range.low = bracket->low;
    crew->range.high = bracket->high;
    omp_unset_lock(&crew->lock);
}

static void work(const Crew *crew, Bracket *bracket, int seat, int seats) {
    PatternLp patterns;
    pattern_lp_init(&patterns, bracket->solver, bracket->jobs.count);
    bracket->patterns = &patterns;
    crew->shift(bracket, seat, seats, crew->context);
    bracket->patterns = NULL;
    pattern_lp_clear(&patterns);
}

// Returns the work done.
static uint64_t work_beside_others(Crew *crew, const Bracket *start) {
    int thread = omp_get_thread_num();
    const Solver *lead = start->solver;
    Solver *solver = lead->helpers[thread];
    solver->nodes = 0;
    work_start(solver, work_left(lead), 1);
    solver->pcg = pcg_seeded(lead->nodes, (uint64_t)thread);
    solver->without = lead->without;
    solver->deadline = lead->deadline;
    solver->shared = &crew->range;
    Bracket own = *start;
    own.solver = solver;
    own.crew = crew;
    own.machine = SCRATCH(solver, int, own.jobs.count);
    own.trial = SCRATCH(solver, int, own.jobs.count);
    own.cost = INT64_MAX;
    omp_set_lock(&crew->lock);
    adopt(&own, crew->joint);
    omp_unset_lock(&crew->lock);
    work(crew, &own, thread, omp_get_num_threads());
    crew_confer(&own);
    solver->shared = NULL;
    return solver->nodes;
}

void crew_work(Bracket *bracket, Shift *shift, void *context) {
    Solver *solver = bracket->solver;
    Crew crew = {.joint = bracket,
                 .range = {bracket->low, bracket->high},
                 .shift = shift,
                 .context = context};
    if (uses(solver, RULE_CACHE))
        bracket->ledger = ledger_new(MAX(state_words(&bracket->jobs), 2), solver->memory / 4);
    if (solver->helper_count > 1) {
        const Bracket start = *bracket;
        uint64_t spent = 0;
        omp_init_lock(&crew.lock);
#pragma omp parallel num_threads(solver->helper_count) reduction(max : spent)
        spent = work_beside_others(&crew, &start);
        omp_destroy_lock(&crew.lock);
        solver->nodes += spent;
    } else {
        work(&crew, bracket, 0, 1);
    }
    ledger_free(bracket->ledger);
    bracket->ledger = NULL;
}
