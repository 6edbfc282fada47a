#include "io/show/cases/steps.h"

#include "core/memory.h"

#include <string.h>

enum { LONGEST_UNFOLDED = 12, MOST_FOLDS = 24 };

static bool is_plain(const Strategy *strategy) {
    return !strategy->problem.speeds.count && strategy_schedules(strategy) == 1;
}

// Whether the one node that follows has the loads that its one job gives on a least loaded machine.
static bool needs_least_loaded(const Strategy *strategy, const StrategyNode *node) {
    if (!is_plain(strategy) || node->next_count != 1 || node->jobs.count != 1)
        return false;
    Numbers ours = {0}, theirs = {0};
    numbers_copy(&ours, &node->loads);
    numbers_copy(&theirs, &strategy->nodes[node->next[0]].loads);
    numbers_sort(&ours);
    mpq_add(ours.at[0], ours.at[0], node->jobs.at[0]);
    numbers_sort(&ours);
    numbers_sort(&theirs);
    size_t equal = 0;
    while (equal < ours.count && mpq_equal(ours.at[equal], theirs.at[equal]))
        equal++;
    numbers_clear(&ours);
    numbers_clear(&theirs);
    return equal == node->loads.count;
}

// Whether these nodes begin with a job for each machine, of which any two on one machine reach the
// ratio: the later one does so on the lowest load and the smallest job before it.
static bool opens_layer(const Strategy *strategy, const size_t *nodes, size_t count) {
    if (!is_plain(strategy) || strategy->problem.objective != MAKESPAN)
        return false;
    mpq_srcptr lowest = numbers_extreme(&strategy->nodes[*nodes].loads, -1), smallest = NULL;
    mpq_t optimum, limit, load;
    mpq_inits(optimum, limit, load, NULL);
    size_t sent = 0, machines = (size_t)strategy->problem.machines;
    bool loses = machines > 1;
    for (size_t i = 0; loses && sent < machines && i < count; i++) {
        const StrategyNode *node = &strategy->nodes[nodes[i]];
        bool ends = case_limit(strategy, node, optimum, limit);
        for (size_t job = 0; job < node->jobs.count; job++, sent++) {
            mpq_add(load, lowest, node->jobs.at[job]);
            if (smallest) {
                mpq_add(load, load, smallest);
                loses &= ends && mpq_cmp(load, limit) >= 0;
            }
            if (!smallest || mpq_cmp(node->jobs.at[job], smallest) < 0)
                smallest = node->jobs.at[job];
        }
    }
    mpq_clears(optimum, limit, load, NULL);
    return loses && sent == machines;
}

// Nodes with at most one that follows each. A step begins with each node that begins a phase.
static void add_stretch(Steps *steps, const Strategy *strategy, const size_t *nodes, size_t count) {
    Input input = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t job = 0; job < strategy->nodes[nodes[i]].jobs.count; job++)
            numbers_append(&input.size, strategy->nodes[nodes[i]].jobs.at[job]);
    // Only within a layer is it known that jobs take different machines.
    int *machine = NEW(int, input.size.count), machines = strategy->problem.machines;
    memset(machine, -1, input.size.count * sizeof *machine);
    for (size_t i = 0, job = 0; i < count; job += strategy->nodes[nodes[i++]].jobs.count)
        if (job % (size_t)machines == 0 && opens_layer(strategy, nodes + i, count - i))
            for (int k = 0; k < machines; k++)
                machine[job + (size_t)k] = k;
    Phases phases = phases_of(&input, machine, machines, MOST_FOLDS);
    const Phase *phase = phases.at;
    for (size_t i = 0, job = 0, first = 0; i < count; i++) {
        const StrategyNode *node = &strategy->nodes[nodes[i]];
        while (phase->first + phase->count <= job)
            phase++;
        if (!i || phase->first == job || count <= LONGEST_UNFOLDED || !node->next_count) {
            steps->at = reserve(steps->at, &steps->capacity, steps->count + 1, sizeof(Step));
            steps->at[steps->count++] = (Step){nodes[i], .phase = *phase, .spread = true};
            first = job;
        }
        Step *step = &steps->at[steps->count - 1];
        step->last = nodes[i];
        step->spread = step->spread && needs_least_loaded(strategy, node);
        for (size_t k = 0; k < node->jobs.count; k++, job++)
            numbers_append(&step->jobs, node->jobs.at[k]);
        step->in_layers = machine[first] == 0 && machine[job - 1] == machines - 1;
        for (size_t k = first; step->in_layers && k < job; k++)
            step->in_layers = machine[k] >= 0;
    }
    free(phases.at);
    free(machine);
    input_clear(&input);
}

void steps_add_line(Steps *steps, const Strategy *strategy, const size_t *nodes, size_t count) {
    size_t before = steps->count;
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && strategy->nodes[nodes[first]].next_count == 1 &&
                              strategy->nodes[nodes[end]].next_count <= 1;)
            end++;
        add_stretch(steps, strategy, nodes + first, end - first);
    }
    // A step that is not a whole phase has no shape.
    for (Step *step = steps->at + before; step < steps->at + steps->count; step++)
        step->phase = (Phase){step->phase.count == step->jobs.count && step->first != step->last
                                  ? step->phase.shape
                                  : PHASE_MIXED,
                              0, step->jobs.count, step->phase.round};
}

void steps_free(Steps *steps) {
    for (size_t i = 0; i < steps->count; i++)
        numbers_clear(&steps->at[i].jobs);
    free(steps->at);
    *steps = (Steps){0};
}

// The least that a makespan of `limit` or more can be, or the most for a cover.
static void sharpen(const Problem *problem, const StrategyNode *node, mpq_t limit) {
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, &node->loads);
    numbers_refine_unit(unit, &node->jobs);
    mpq_div(limit, limit, unit);
    rational_round(limit, problem->objective == MAKESPAN);
    mpq_mul(limit, limit, unit);
    mpq_clear(unit);
}

// For one job and one schedule. False if no place reaches the limit.
static bool best_losing_place(const Problem *problem, const StrategyNode *node, mpq_t limit) {
    int sign = problem->objective == MAKESPAN ? 1 : -1;
    Numbers times = {0}, losing = {0};
    numbers_copy(&times, &node->loads);
    for (size_t i = 0; i < problem->speeds.count; i++)
        mpq_div(times.at[i], times.at[i], problem->speeds.at[i]);
    size_t worst = (size_t)(numbers_extreme(&times, sign) - times.at[0]);
    mpq_t raised;
    mpq_init(raised);
    for (size_t i = 0; i < times.count; i++) {
        mpq_add(raised, node->loads.at[i], node->jobs.at[0]);
        if (problem->speeds.count)
            mpq_div(raised, raised, problem->speeds.at[i]);
        mpq_swap(raised, times.at[i]);
        mpq_srcptr value = i == worst ? numbers_extreme(&times, sign) : times.at[worst];
        value = sign > 0 && mpq_cmp(times.at[i], value) > 0 ? times.at[i] : value;
        if (mpq_cmp(value, limit) * (int64_t)sign >= 0)
            numbers_append(&losing, value);
        mpq_swap(raised, times.at[i]);
    }
    bool loses = losing.count > 0;
    if (loses)
        mpq_set(limit, numbers_extreme(&losing, -sign));
    mpq_clear(raised);
    numbers_clear(&times);
    numbers_clear(&losing);
    return loses;
}

bool node_ending(const Strategy *strategy, size_t at, mpq_t online, mpq_t offline) {
    const StrategyNode *node = &strategy->nodes[at];
    if (!case_limit(strategy, node, offline, online))
        return false;
    if (node->jobs.count == 1 && strategy_schedules(strategy) == 1)
        return best_losing_place(&strategy->problem, node, online);
    if (!strategy->problem.speeds.count)
        sharpen(&strategy->problem, node, online);
    return true;
}
