// Delimited text as rows of cells, whichever separator it was saved with.
#pragma once

#include "core/error.h"

#include <stddef.h>

typedef struct {
    size_t first, count; // in Sheet.cells; empty cells at the end are not counted
    size_t line;
} SheetRow;

// Comments and blank rows are left out. Zeroed is empty.
typedef struct {
    char separator; // ';', '\t', '|', ',' or ' ', which stands for any run of blanks
    char **cells;   // trimmed and unquoted, inside the text that was split
    SheetRow *rows;
    size_t cell_count, cell_capacity, row_count, row_capacity;
} Sheet;

// Cuts up `text`, which must outlive the sheet. The sheet starts empty, with a separator if
// that is known. Clear it afterwards, even on failure.
bool sheet_split(Sheet *sheet, const char *name, char *text, Error *error);
void sheet_clear(Sheet *sheet);

void sheet_drop_row(Sheet *sheet, size_t row);
void sheet_drop_repeats(Sheet *sheet, size_t header); // which joined files hold

// Adds to the message about a bad cell if its row has no number and may be part of the header.
void sheet_suspect_header(const Sheet *sheet, size_t row, Error *error);

const char *sheet_cell(const Sheet *sheet, size_t row, size_t column); // "" past the row's end

// Whether the text has the look of a number, with a decimal point or comma.
bool sheet_is_numeric(const char *cell);

bool sheet_starts_comment(const char *line);
