#include "verify/strategy_outcomes.h"

#include "core/memory.h"

#include <string.h>

enum { MAX_LISTED_LOADS = 1 << 25 };

void outcome_normalise(const Problem *problem, Amount *loads, size_t schedules) {
    size_t machines = problem->machines;
    for (size_t k = 0; k < schedules && !problem->speeds.count; k++)
        row_sort(loads + k * machines, machines);
    rows_sort(&(Rows){.at = loads, .width = machines, .count = schedules});
}

Amount outcome_value(const Problem *problem, const Amount *loads) {
    Amount value = AMOUNT_ZERO;
    for (int i = 0; i < problem->machines; i++) {
        Amount time = loads[i];
        if (problem->speeds.count)
            time = amount_div(time, amount_from_mpq(problem->speeds.at[i]));
        if (i == 0 ||
            (problem->objective == MAKESPAN ? amount_lt(value, time) : amount_lt(time, value)))
            value = time;
    }
    return value;
}

void outcomes_init(Outcomes *outcomes, const Problem *problem, size_t schedules) {
    *outcomes = (Outcomes){problem, schedules, NEW(Rows, schedules)};
    for (size_t k = 0; k < schedules; k++)
        outcomes->of_schedule[k].width = problem->machines;
}

void outcomes_clear(Outcomes *outcomes) {
    for (size_t k = 0; k < outcomes->schedules; k++)
        free(outcomes->of_schedule[k].at);
    free(outcomes->of_schedule);
}

// Replaces one schedule's possible loads by those after the job.
static bool place(const Problem *problem, Rows *rows, Amount job, const Amount *drop_from) {
    size_t machines = rows->width;
    bool identical = !problem->speeds.count;
    Rows placed = {.width = machines};
    for (size_t row = 0; row < rows->count; row++) {
        const Amount *before = rows_at(rows, row);
        for (size_t i = 0; i < machines; i++) {
            if (identical && i + 1 < machines && amount_eq(before[i], before[i + 1]))
                continue;
            if (placed.count * machines > MAX_LISTED_LOADS) {
                free(placed.at);
                return false;
            }
            Amount *after = memcpy(rows_push(&placed), before, machines * sizeof(Amount));
            Amount raised = amount_add(before[i], job);
            size_t slot = i;
            for (; identical && slot + 1 < machines && amount_lt(after[slot + 1], raised); slot++)
                after[slot] = after[slot + 1];
            after[slot] = raised;
            if (drop_from && amount_le(*drop_from, outcome_value(problem, after)))
                placed.count--;
        }
    }
    rows_drop_repeats(&placed);
    free(rows->at);
    *rows = placed;
    return true;
}

bool outcomes_list(Outcomes *outcomes, const Amount *loads, const Numbers *jobs,
                   const Amount *drop_from) {
    for (size_t k = 0; k < outcomes->schedules; k++) {
        Rows *rows = &outcomes->of_schedule[k];
        rows->count = 0;
        memcpy(rows_push(rows), loads + k * rows->width, rows->width * sizeof(Amount));
        for (size_t i = 0; i < jobs->count; i++)
            if (!place(outcomes->problem, rows, amount_from_mpq(jobs->at[i]), drop_from))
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
    if (outcomes->schedules > 1)
        outcome_normalise(outcomes->problem, loads, outcomes->schedules);
    return index == 0;
}
