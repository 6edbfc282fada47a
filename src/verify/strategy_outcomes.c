#include "verify/strategy_outcomes.h"

#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

enum { MAX_LISTED_LOADS = 1 << 25 };

static Amount speed_of(const Problem *problem, size_t machine) {
    return problem->speeds.count ? amount_borrow(problem->speeds.at[machine]) : AMOUNT_ONE;
}

void machines_init(Machines *machines, const Problem *problem) {
    size_t count = problem->machines;
    *machines = (Machines){problem, count, NEW(size_t, count), NEW(size_t, count)};
    Rows ranked = {.width = 2}; // a speed and its machine
    for (size_t i = 0; i < count; i++)
        memcpy(rows_push(&ranked), (Amount[]){speed_of(problem, i), amount_of((int64_t)i)},
               2 * sizeof(Amount));
    rows_sort(&ranked);
    for (size_t rank = 0, before = 0; rank < count; rank++) {
        size_t i = amount_small(rows_at(&ranked, rank)[1]);
        bool alike = rank && amount_eq(speed_of(problem, before), speed_of(problem, i));
        machines->first[i] = alike ? machines->first[before] : i;
        machines->next[i] = count;
        if (alike)
            machines->next[before] = i;
        before = i;
    }
    free(ranked.at);
}

void machines_clear(Machines *machines) {
    free(machines->first);
    free(machines->next);
}

Amount machine_time(const Machines *machines, size_t machine, Amount load) {
    const Problem *problem = machines->problem;
    return problem->speeds.count ? amount_div(load, speed_of(problem, machine)) : load;
}

static void sort_each_speed(const Machines *machines, Amount *loads) {
    Amount *alike = NEW(Amount, machines->count);
    for (size_t first = 0; first < machines->count; first++) {
        if (machines->first[first] != first)
            continue;
        size_t count = 0;
        for (size_t i = first; i < machines->count; i = machines->next[i])
            alike[count++] = loads[i];
        row_sort(alike, count);
        for (size_t i = first, rank = 0; rank < count; i = machines->next[i])
            loads[i] = alike[rank++];
    }
    free(alike);
}

static void sort_schedules(const Machines *machines, Amount *loads, size_t schedules) {
    rows_sort(&(Rows){.at = loads, .width = machines->count, .count = schedules});
}

void outcome_normalise(const Machines *machines, Amount *loads, size_t schedules) {
    for (size_t k = 0; k < schedules; k++)
        sort_each_speed(machines, loads + k * machines->count);
    sort_schedules(machines, loads, schedules);
}

void outcome_raise(const Machines *machines, Amount *loads, size_t machine, Amount raised) {
    for (size_t next;
         (next = machines->next[machine]) < machines->count && amount_lt(loads[next], raised);
         machine = next)
        loads[machine] = loads[next];
    loads[machine] = raised;
}

Amount outcome_value(const Machines *machines, const Amount *loads) {
    bool makespan = machines->problem->objective == MAKESPAN;
    Amount value = machine_time(machines, 0, loads[0]);
    for (size_t i = 1; i < machines->count; i++)
        value = (makespan ? amount_max : amount_min)(value, machine_time(machines, i, loads[i]));
    return value;
}

void outcomes_init(Outcomes *outcomes, const Machines *machines, size_t schedules) {
    *outcomes = (Outcomes){machines, schedules, NEW(Rows, schedules)};
    for (size_t k = 0; k < schedules; k++)
        outcomes->of_schedule[k].width = machines->count;
}

void outcomes_clear(Outcomes *outcomes) {
    for (size_t k = 0; k < outcomes->schedules; k++)
        free(outcomes->of_schedule[k].at);
    free(outcomes->of_schedule);
}

// Replaces one schedule's possible loads, none of which is to be dropped, by those after the job.
static bool place(const Machines *machines, Rows *rows, Amount job, const Amount *drop_from) {
    size_t count = machines->count;
    Rows placed = {.width = count};
    for (size_t row = 0; row < rows->count; row++) {
        const Amount *before = rows_at(rows, row);
        for (size_t i = 0; i < count; i++) {
            if (machines->next[i] < count && amount_eq(before[i], before[machines->next[i]]))
                continue;
            Amount raised = amount_add(before[i], job);
            if (drop_from && amount_le(*drop_from, machine_time(machines, i, raised)))
                continue;
            if (placed.count * count > MAX_LISTED_LOADS) {
                free(placed.at);
                return false;
            }
            outcome_raise(machines, memcpy(rows_push(&placed), before, count * sizeof(Amount)), i,
                          raised);
        }
    }
    rows_drop_repeats(&placed);
    free(rows->at);
    *rows = placed;
    return true;
}

bool outcomes_list(Outcomes *outcomes, const Amount *loads, const Numbers *jobs,
                   const Amount *drop_from) {
    const Machines *machines = outcomes->machines;
    for (size_t k = 0; k < outcomes->schedules; k++, loads += machines->count) {
        Rows *rows = &outcomes->of_schedule[k];
        rows->count = 0;
        if (!drop_from || amount_lt(outcome_value(machines, loads), *drop_from))
            memcpy(rows_push(rows), loads, rows->width * sizeof(Amount));
        for (size_t i = 0; i < jobs->count; i++)
            if (past_cutoff() || !place(machines, rows, amount_borrow(jobs->at[i]), drop_from))
                return false;
    }
    return true;
}

// The index has one digit for each schedule, in the base of that schedule's count.
bool outcomes_get(const Outcomes *outcomes, size_t index, Amount *loads) {
    for (size_t k = 0; k < outcomes->schedules; k++) {
        const Rows *rows = &outcomes->of_schedule[k];
        if (!rows->count)
            return false;
        memcpy(loads + k * rows->width, rows_at(rows, index % rows->count),
               rows->width * sizeof(Amount));
        index /= rows->count;
    }
    sort_schedules(outcomes->machines, loads, outcomes->schedules);
    return index == 0;
}
