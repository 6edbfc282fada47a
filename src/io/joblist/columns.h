// Jobs in the rows of a sheet, from the row `first` on.
#pragma once

#include "io/joblist/decimal_marks.h"
#include "io/joblist/reading.h"
#include "io/sheet.h"

#define NO_HEADER SIZE_MAX

// One job a row. `header` is the row that names the columns.
bool read_table(Reading *reading, Sheet *sheet, size_t header, size_t first);

// Appends the cell's number; a failure names the line.
bool read_cell(Reading *reading, Numbers *numbers, const Marks *marks, char *cell, size_t line);

// Semicolons part the cells where the comma is the decimal mark, which settles 1,234.
void marks_settle(Marks *marks, const Sheet *sheet);
