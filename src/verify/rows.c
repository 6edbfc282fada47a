#include "verify/rows.h"

#include "core/memory.h"

#include <string.h>

Amount *rows_push(Rows *rows) {
    rows->at = reserve(rows->at, &rows->capacity, (rows->count + 1) * rows->width, sizeof(Amount));
    return rows_at(rows, rows->count++);
}

int row_compare(const Amount *a, const Amount *b, size_t width) {
    for (size_t i = 0; i < width; i++) {
        if (a[i].bits == b[i].bits)
            continue;
        if (amount_lt(a[i], b[i]))
            return -1;
        if (amount_lt(b[i], a[i]))
            return 1;
    }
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

void rows_drop_repeats(Rows *rows) {
    rows_sort(rows);
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++)
        if (!kept || row_compare(rows_at(rows, kept - 1), rows_at(rows, i), rows->width))
            memmove(rows_at(rows, kept++), rows_at(rows, i), rows->width * sizeof(Amount));
    rows->count = kept;
}

bool rows_find(const Rows *rows, const Amount *start, size_t width, size_t *row) {
    *row = 0;
    for (size_t end = rows->count; *row < end;) {
        size_t middle = (*row + end) / 2;
        if (row_compare(rows_at(rows, middle), start, width) < 0)
            *row = middle + 1;
        else
            end = middle;
    }
    return *row < rows->count && !row_compare(rows_at(rows, *row), start, width);
}
