#include "verify/strategy_outcomes.h"

#include "core/memory.h"

#include <string.h>

enum { MAX_LISTED_LOADS = 1 << 25 };

Amount *rows_push(Rows *rows) {
    rows->at = reserve(rows->at, &rows->capacity, (rows->count + 1) * rows->width, sizeof(Amount));
    return rows_at(rows, rows->count++);
}

int row_compare(const Amount *a, const Amount *b, size_t width) {
    for (size_t i = 0; i < width; i++)
        if (!amount_eq(a[i], b[i]))
            return amount_lt(a[i], b[i]) ? -1 : 1;
    return 0;
}

static int compare_rows(const void *a, const void *b, void *width) {
    return row_compare(a, b, *(size_t *)width);
}

static void sort_rows(Amount *first, size_t count, size_t width) {
    if (count > 1)
        qsort_r(first, count, width * sizeof(Amount), compare_rows, &width);
}

void rows_sort(Rows *rows) {
    sort_rows(rows->at, rows->count, rows->width);
}

void row_sort(Amount *row, size_t width) {
    sort_rows(row, width, 1);
}

void outcome_normalise(const Problem *problem, Amount *loads, size_t schedules) {
    size_t machines = problem->machines;
    for (size_t k = 0; k < schedules && !problem->speeds.count; k++)
        row_sort(loads + k * machines, machines);
    sort_rows(loads, schedules, machines);
}

Amount outcome_value(const Problem *problem, const Amount *loads) {
    Amount value = AMOUNT_ZERO;
    for (int i = 0; i < problem->machines; i++) {
        Amount time = loads[i];
        if (problem->speeds.count)
            time = amount_div(time, amount_from_mpq(problem->speeds.at[i]));
        if (i == 0 || amount_lt(value, time) == (problem->objective == MAKESPAN))
            value = time;
    }
    return value;
}

static void drop_repeats(Rows *rows) {
    rows_sort(rows);
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++)
        if (!kept || row_compare(rows_at(rows, kept - 1), rows_at(rows, i), rows->width))
            memmove(rows_at(rows, kept++), rows_at(rows, i), rows->width * sizeof(Amount));
    rows->count = kept;
}

bool outcomes_place(const Problem *problem, Rows *outcomes, Amount job, const Amount *drop_from) {
    size_t machines = outcomes->width;
    bool identical = !problem->speeds.count;
    Rows placed = {.width = machines};
    for (size_t row = 0; row < outcomes->count; row++) {
        const Amount *before = rows_at(outcomes, row);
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
    drop_repeats(&placed);
    free(outcomes->at);
    *outcomes = placed;
    return true;
}
