// Telling a decimal comma from a separator and from a mark between thousands.
#pragma once

#include "core/error.h"

// Whether the word could be one number that holds a comma: 1,5 or 1,234.5 or 1.234,5.
bool marks_may_be_one_number(const char *word);

// Whether the word is three digits that start with 0, as in "1 000".
bool marks_is_digit_group(const char *word);

// What a column of numbers shows about its marks. Zeroed has seen nothing.
typedef struct {
    bool comma_is_decimal, point_is_decimal; // shown by a cell that cannot be read otherwise
    bool has_comma;
} Marks;

void marks_observe(Marks *marks, const char *cell);

// Semicolons part the cells where the comma is the decimal mark, which settles 1,234.
void marks_settle(Marks *marks, char separator);

// Rewrites the cell with a decimal point and no other mark, or fails if the column leaves it open.
bool marks_resolve(const Marks *marks, char *cell, Error *error);
