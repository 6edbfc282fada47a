// Lists of exact numbers, which the checkers sort and compare.
#pragma once

#include "core/amount.h"
#include "core/numbers.h"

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
void rows_drop_repeats(Rows *rows); // and sorts them

// Among sorted rows, finds the first that starts with these `width` numbers.
bool rows_find(const Rows *rows, const Amount *start, size_t width, size_t *row);

int row_compare(const Amount *a, const Amount *b, size_t width);
void row_sort(Amount *row, size_t width);
