// A sheet with one job a row: which columns hold the sizes and the release times.
#pragma once

#include "io/joblist/reading.h"
#include "io/sheet.h"

#define NO_HEADER SIZE_MAX

// Reads the rows from `first` on. `header` is the row that names the columns.
bool read_table(Reading *reading, Sheet *sheet, size_t header, size_t first);

// Whether the column holds rising whole numbers, as ids are.
bool column_counts_rows(const Sheet *sheet, size_t first, size_t column);
