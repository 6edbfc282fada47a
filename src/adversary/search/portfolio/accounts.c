#include "adversary/search/portfolio/accounts.h"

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
// Proving a record starts an outside program anew, which has to stay a small part of a task.
static const double least_plays_a_task = 2500;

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
    return MIN(MAX(grown, MAX(shortest_task, plays)), longest_task);
}
