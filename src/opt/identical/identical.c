#include "opt/identical/identical.h"

#include "opt/identical/bounds/counting.h"
#include "opt/identical/bounds/reachable_sums.h"
#include "opt/identical/bracket.h"
#include "opt/identical/crew.h"
#include "opt/identical/heuristics/greedy.h"
#include "opt/identical/heuristics/resplit.h"
#include "opt/identical/subsets/listing.h"

enum {
    FIRST_FIT_TRIES = 10,
    FIRST_EFFORT = 256, // the nodes of a turn in the first round, besides those for each job
    FIRST_EFFORT_A_JOB = 2,
    EFFORT_GROWTH = 3,      // from one round to the next
    LEAST_TURN = 1000,      // of a method that has not declined it
    TABLE_EFFORT = 1 << 14, // from which the methods that build tables join in
};

// The length of a method's turn, against the effort of the round.
enum {
    SUMS_DIVISOR = 4,
    ANNEALING_FACTOR = 6,
    FEWEST_FACTOR = 4,
    PATTERNS_FACTOR = 16,
    SUBSETS_FACTOR = 32
};

enum {
    SAND_LEAST_JOBS = 257, // from which a try without the sand is made
    SAND_DIVISOR = 16,     // of the width of the bracket, for the largest grain
    SAND_WORK_A_JOB = 64,  // the most that this try gets
};

static int64_t midway(int64_t low, int64_t high) {
    return low + (high - low - 1) / 2;
}

// Bisects on the capacity, after a try at the bound itself, which inputs built to be tight meet.
static void try_first_fit(Bracket *bracket) {
    const Jobs *jobs = &bracket->jobs;
    int64_t low = bracket->low;
    int64_t high = bracket->high;
    for (int i = 0; i < FIRST_FIT_TRIES && low < high && bracket_goes_on(bracket); i++) {
        int64_t aim = i == 0 ? low : midway(low, high);
        int64_t capacity = as_cost(jobs->cover, aim);
        if (jobs->cover)
            capacity += jobs_slack(jobs, capacity) / jobs->machines;
        int64_t cost = greedy_first_fit(bracket->solver, jobs, capacity, bracket->trial);
        bracket_offer(bracket, cost);
        low = cost > aim ? aim + 1 : low;
        high = MIN(high, cost);
    }
}

static OptAnswer probe(Bracket *bracket, Search *search, int64_t cost, uint64_t effort) {
    uint64_t outer = work_narrow(bracket->solver, effort);
    OptAnswer answer = bracket_probe(bracket, search, cost);
    work_widen(bracket->solver, outer);
    if (answer == OPT_YES)
        bracket_polish(bracket, RESPLIT_QUICK);
    return answer;
}

// A search is quickest far from the optimum, so it works inwards from both ends. Bisection crosses
// a wide bracket; asking for anything better than the best is what ends it.
static void squeeze(Bracket *bracket, Search *search, uint64_t effort) {
    bool bisects = true;
    while (bracket_goes_on(bracket) &&
           probe(bracket, search, bracket->high - 1, effort) == OPT_YES) {
        if (bisects && bracket_goes_on(bracket))
            bisects = probe(bracket, search, midway(bracket->low, bracket->high), effort / 2) !=
                      OPT_UNKNOWN;
    }
    int64_t hard = bracket->high - 1;
    for (int64_t cost = bracket->low; cost < hard && bracket_goes_on(bracket);) {
        if (probe(bracket, search, cost, effort / 2) != OPT_NO)
            break;
        cost = midway(bracket->low, hard + 1);
    }
}

// Bisects on the linear program, from the bound up, since that is where the optimum tends to be.
static void climb(Bracket *bracket, uint64_t effort) {
    int64_t cost = bracket->low;
    for (int step = 0; bracket_goes_on(bracket); step++) {
        if (probe(bracket, search_by_patterns, cost, effort) == OPT_UNKNOWN)
            break;
        cost = step % 2 ? midway(bracket->low, bracket->high) : bracket->high - 1;
    }
}

// The optimum is often at the bound, and a miss there still leaves a good schedule.
static void anneal(Bracket *bracket, uint64_t effort) {
    if (bracket_goes_on(bracket))
        bracket_anneal(bracket, bracket->low, effort);
    bool gains = bracket->high - bracket->low > 1;
    while (gains && bracket_goes_on(bracket))
        gains = bracket_anneal(bracket, bracket->high - 1, effort);
}

static void polish_and_round(Bracket *bracket, int round, uint64_t effort) {
    Solver *solver = bracket->solver;
    uint64_t outer = work_narrow(solver, effort);
    bracket_polish(bracket, MIN(RESPLIT_QUICK + round, RESPLIT_WIDEST));
    work_widen(solver, outer);
    if (!uses(solver, RULE_SUMS) || round == 0 || !bracket_goes_on(bracket))
        return;
    work_narrow(solver, effort / SUMS_DIVISOR);
    bracket->low = sums_lift_by_remainders(solver, &bracket->jobs, bracket->low, bracket->high);
    if (bracket->low > bracket->asked_low)
        bracket->low = sums_round_bound(solver, &bracket->jobs, bracket->low, bracket->high);
    work_widen(solver, outer);
}

static void list_subsets(Bracket *bracket, uint64_t effort) {
    uint64_t outer = work_narrow(bracket->solver, effort);
    subsets_narrow(bracket);
    work_widen(bracket->solver, outer);
}

enum { POLISHING, ANNEALING, BRANCHING, SUBSETS, FEWEST, PATTERNS, TURNS_A_ROUND };

static uint64_t effort_in(const Jobs *jobs, int round) {
    uint64_t effort = FIRST_EFFORT + FIRST_EFFORT_A_JOB * (uint64_t)jobs->count;
    for (; round > 0 && effort < UINT64_MAX / EFFORT_GROWTH / SUBSETS_FACTOR; round--)
        effort *= EFFORT_GROWTH;
    return effort;
}

static bool lists_subsets(const Bracket *bracket) {
    return uses(bracket->solver, RULE_SUBSETS) && subsets_suit(&bracket->jobs);
}

// No method knows beforehand how long it needs, so the turns get longer with each round. Those that
// build tables start late and get long turns.
static void take_turn(Bracket *bracket, int number) {
    const Solver *solver = bracket->solver;
    int round = number / TURNS_A_ROUND, method = number % TURNS_A_ROUND;
    uint64_t effort = effort_in(&bracket->jobs, round);
    if (method == POLISHING)
        polish_and_round(bracket, round, effort);
    else if (method == ANNEALING && round > 0 && uses(solver, RULE_RESPLIT))
        anneal(bracket, lists_subsets(bracket) ? effort / 2
                                               : (uint64_t)MIN(round, ANNEALING_FACTOR) * effort);
    else if (method == BRANCHING)
        squeeze(bracket, uses(solver, RULE_COMPLETE) ? search_by_machine : search_by_job, effort);
    else if (effort < TABLE_EFFORT)
        return;
    else if (method == SUBSETS && lists_subsets(bracket))
        list_subsets(bracket, SUBSETS_FACTOR * effort);
    else if (method == FEWEST && uses(solver, RULE_FEWEST))
        probe(bracket, search_by_fewest, bracket->high - 1, FEWEST_FACTOR * effort);
    else if (method == PATTERNS && uses(solver, RULE_LP))
        climb(bracket, PATTERNS_FACTOR * effort);
}

typedef struct {
    int first_round;
    atomic_int next_turn;
} Agenda;

// A turn that ends early is taken again with other dives, unless the program had nothing to do.
static void keep_to_patterns(Bracket *bracket, int round) {
    const Solver *solver = bracket->solver;
    for (uint64_t used = LEAST_TURN; used >= LEAST_TURN && bracket_goes_on(bracket);) {
        uint64_t before = solver->nodes;
        take_turn(bracket, round * TURNS_A_ROUND + PATTERNS);
        used = solver->nodes - before;
        round += used >= PATTERNS_FACTOR * effort_in(&bracket->jobs, round);
    }
}

// Each thread takes the next turn that is due. But the linear program, which gets about half of the
// work, builds on its own earlier turns; so every second thread keeps to it, unless subsets suit.
static void take_long_turns(Bracket *bracket, int seat, int seats, void *context) {
    Agenda *agenda = context;
    bool divides = seats > 1 && !subsets_suit(&bracket->jobs);
    if (divides && seat % 2 == 0)
        keep_to_patterns(bracket, agenda->first_round);
    while (bracket_goes_on(bracket)) {
        int turn = agenda->next_turn++;
        if (!divides || seat % 2 == 0 || turn % TURNS_A_ROUND != PATTERNS)
            take_turn(bracket, turn);
    }
}

static void narrow(Bracket *bracket);

// Sand adds little to a makespan but its volume, so the work goes much further without it. What
// bounds the other jobs bounds them all.
static void try_without_sand(Bracket *bracket) {
    Solver *solver = bracket->solver;
    const Jobs *jobs = &bracket->jobs;
    Bracket rocks = {
        solver, *jobs, bracket->low, bracket->high, .cost = INT64_MAX, .asked_low = bracket->low};
    rocks.jobs.count = jobs_first_within(jobs, 0, (bracket->high - bracket->low) / SAND_DIVISOR);
    if (rocks.jobs.count > jobs->count / 2 || rocks.jobs.count <= jobs->machines)
        return;
    ScratchMark mark = solver->top;
    rocks.machine = SCRATCH(solver, int, rocks.jobs.count);
    rocks.trial = SCRATCH(solver, int, rocks.jobs.count);
    uint64_t outer =
        work_narrow(solver, MIN(work_left(solver) / 2, SAND_WORK_A_JOB * (uint64_t)jobs->count));
    narrow(&rocks);
    work_widen(solver, outer);
    bracket->low = rocks.low;
    memcpy(bracket->trial, rocks.machine, rocks.jobs.count * sizeof(int));
    bracket_offer(bracket, greedy_least_loaded(solver, jobs, rocks.jobs.count, bracket->trial));
    solver->top = mark;
}

static void narrow(Bracket *bracket) {
    Solver *solver = bracket->solver;
    const Jobs *jobs = &bracket->jobs;
    if (bracket_is_open(bracket))
        bracket_offer(bracket, greedy_least_loaded(solver, jobs, 0, bracket->trial));
    if (uses(solver, RULE_SAND) && !jobs->cover && jobs->count >= SAND_LEAST_JOBS &&
        bracket_goes_on(bracket))
        try_without_sand(bracket);
    if (uses(solver, RULE_FIRST_FIT))
        try_first_fit(bracket);
    int turn = 0;
    while (bracket_goes_on(bracket) && (turn % TURNS_A_ROUND <= BRANCHING ||
                                        effort_in(jobs, turn / TURNS_A_ROUND) < TABLE_EFFORT))
        take_turn(bracket, turn++);
    if (bracket_goes_on(bracket))
        crew_work(bracket, take_long_turns, &(Agenda){turn / TURNS_A_ROUND, turn});
}

// A job of at least the mean load has a machine to itself in some optimal schedule, since whatever
// shared it could move to the least loaded machine.
static int count_loners(const Jobs *jobs) {
    int loners = 0;
    while (loners < MIN(jobs->count, jobs->machines - 1) &&
           (__int128)jobs->size[loners] * (jobs->machines - loners) >=
               jobs_between(jobs, loners, jobs->count))
        loners++;
    return loners;
}

bool identical_solve(Solver *solver, const Instance *instance, int *machine, bool warm,
                     int64_t enough, int64_t ceiling, int64_t *low, int64_t *cost) {
    bool cover = instance->objective == COVER;
    const int *order = order_descending(solver, instance->size, instance->count);
    int64_t *size = SCRATCH(solver, int64_t, instance->count);
    int count = 0;
    for (; count < instance->count && instance->size[order[count]] > 0; count++)
        size[count] = instance->size[order[count]];
    solver->nodes += 1 + (uint64_t)count / 8;

    Bracket bracket = {.solver = solver, .high = ceiling, .cost = INT64_MAX};
    bracket.jobs = jobs_of(solver, cover, instance->machines, size, count);
    bracket.machine = SCRATCH(solver, int, count);
    bracket.trial = SCRATCH(solver, int, count);
    if (count < instance->machines) {
        bracket.low = cover || count == 0 ? 0 : size[0];
    } else {
        Jobs shared = jobs_without_largest(&bracket.jobs, cover ? count_loners(&bracket.jobs) : 0);
        bracket.low = bound_by_counting(solver, &shared);
    }
    bracket.asked_low = enough > bracket.low ? enough : INT64_MIN;
    bracket.low = MAX(bracket.low, enough);
    if (warm && bracket_is_open(&bracket)) {
        for (int job = 0; job < count; job++)
            bracket.trial[job] = machine[order[job]];
        bracket_offer(&bracket, jobs_cost(solver, &bracket.jobs, bracket.trial));
    }
    narrow(&bracket);

    *low = bracket.low;
    *cost = bracket.cost;
    if (bracket.cost >= ceiling)
        return false;
    for (int job = 0; job < instance->count; job++)
        machine[order[job]] = job < count ? bracket.machine[job] : 0;
    return true;
}
