#include "adversary/search/portfolio/accounts.h"

#include "adversary/search/anneal/fresh.h"
#include "core/budget.h"
#include "core/memory.h"

#include <math.h>

// Before any evidence: raw sizes and grids suit few machines, and programs many.
static const double few_machines = 14;
static const struct {
    double on_few, decay, on_many; // on_few * (few_machines / m)^decay + on_many
} priors[] = {[ANNEAL] = {4, 2, 0.1}, [BEAM] = {0.8, 2, 0.02}, [EXHAUSTIVE] = {0.5, 4, 0.001}};
static const double machines_a_unit_of_phases = 6, most_prior_of_phases = 4;

static const double barren_gain = 0.15; // keeps a method that finds nothing in the rotation
static const double gain_memory = 8;    // tasks
static const double least_weight = 1e-3;
static const double first_charge = 1e5; // so that at the start the heaviest method goes first

// A task is a twelfth of the run so far until it is `settled`, and later an 800th.
static const double early_tasks = 12, late_tasks = 800;
static const double shortest_task = 2e6, settled_task = 4e7, longest_task = 3e9;
static const double least_plays_a_task = 2500; // fewer would hardly leave their start
static const double least_tasks_a_run = 8, share_before_landing = 0.3;

enum { TIMED_PLAYS = 8 };
static const double timing_share = 0.02; // of the run
static const double tolerated_slowness = 2;

static double prior(const Space *space, Method method) {
    if ((method != ANNEAL && !space->stepwise) || (method == EXHAUSTIVE && !tree_applies(space)))
        return 0;
    if (method == PHASES)
        return MIN(space->machines / machines_a_unit_of_phases, most_prior_of_phases);
    double few = MIN(1, few_machines / space->machines);
    return priors[method].on_few * pow(few, priors[method].decay) + priors[method].on_many;
}

static double weight(const Search *search, Method method) {
    return prior(&search->rungs[0].space, method) * (barren_gain + search->accounts[method].gain);
}

Method accounts_next_method(const Search *search) {
    Method next = search->settings.method;
    if (next != AUTO)
        return next;
    double soonest = INFINITY;
    for (int method = 0; method < METHOD_COUNT; method++) {
        double share = weight(search, (Method)method);
        double due = share > 0 ? search->accounts[method].pass + first_charge / share : INFINITY;
        if (due < soonest) {
            soonest = due;
            next = (Method)method;
        }
    }
    return next;
}

void accounts_charge(Search *search, Method method, double work) {
    search->accounts[method].pass += work / MAX(weight(search, method), least_weight);
}

void accounts_reward(Search *search, Method method, double reward) {
    Account *account = &search->accounts[method];
    account->gain += (reward - account->gain) / gain_memory;
}

double accounts_total_work(const Search *search) {
    double work = 0;
    for (int method = 0; method < METHOD_COUNT; method++)
        work += search->accounts[method].work;
    return work;
}

double accounts_usual_task(const Search *search) {
    double spent = accounts_total_work(search);
    double grown = MAX(MIN(spent / early_tasks, settled_task), spent / late_tasks);
    double plays = least_plays_a_task * (double)search->rungs[0].space.play_cost;
    double usual = MAX(grown, MAX(shortest_task, plays));
    return MIN(usual, search->longest_task > 0 ? search->longest_task : longest_task);
}

// Nanoseconds for a unit of work, at best, since the first play also starts the program.
static double slowness(Search *search, double until) {
    Arena *arena = search_side_arena(search, 0, UINT64_MAX, 0);
    Candidate input = {0};
    double least = INFINITY;
    for (int play = 0; arena && play < TIMED_PLAYS && (play < 2 || !out_of_time(until)); play++) {
        random_input(arena, &input);
        uint64_t work = arena->effort.work;
        double began = clock_seconds();
        arena_score(arena, &input, AIM_VALUE, INFINITY);
        least = fmin(least, (clock_seconds() - began) * 1e9 / (double)(arena->effort.work - work));
    }
    candidate_clear(&input);
    return isfinite(least) ? least : 1;
}

void accounts_fit_to_clock(Search *search, double deadline) {
    double now = clock_seconds(), seconds = MAX(deadline - now, 0);
    if (search->settings.method == AUTO || search->settings.method == PHASES)
        search->landing =
            (Landing){.earliest = now + seconds * share_before_landing, .deadline = deadline};
    search->longest_task = MIN(MAX(seconds * 1e9 / least_tasks_a_run, shortest_task), longest_task);
    const Algorithm *algorithm = search->rungs[0].space.algorithm;
    if (!(algorithm->traits & ALGO_USERS) ||
        (algorithm_places(algorithm) && !(algorithm->traits & ALGO_SLOW_STEPS)))
        return;
    double factor = slowness(search, now + seconds * timing_share);
    for (int rung = 0; factor > tolerated_slowness && rung < search->rung_count; rung++) {
        Space *space = &search->rungs[rung].space;
        space_set_cost(space, (Cost){(uint64_t)((double)space->play_cost * factor),
                                     (uint64_t)((double)space->job_cost * factor)});
    }
}
