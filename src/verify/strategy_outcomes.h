// Every way to place some jobs, for the strategy checker.
#pragma once

#include "core/amount.h"
#include "core/problem.h"

// Rows of equal width. Zeroed, with a width, is empty.
typedef struct {
    Amount *at;
    size_t width, count, capacity;
} Rows;

static inline Amount *rows_at(const Rows *rows, size_t row) {
    return rows->at + row * rows->width;
}

Amount *rows_push(Rows *rows);
void rows_sort(Rows *rows);
int row_compare(const Amount *a, const Amount *b, size_t width);
void row_sort(Amount *row, size_t width);

// Puts the loads of all schedules in the one order in which equal outcomes look alike.
void outcome_normalise(const Problem *problem, Amount *loads, size_t schedules);

// The makespan or the cover of one schedule.
Amount outcome_value(const Problem *problem, const Amount *loads);

// Replaces one schedule's possible loads by those after the job, without repeats, and without
// those whose value is `drop_from` or more, unless that is null. False if they are too many.
bool outcomes_place(const Problem *problem, Rows *outcomes, Amount job, const Amount *drop_from);
