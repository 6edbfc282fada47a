// The outcome of a sweep: a JSON array with an object of strings for each row, all with the same
// keys. A cell that has no value is empty.
#pragma once

#include "core/error.h"

#include <jansson.h>

// Adds a row and returns it.
json_t *table_add_row(json_t *table);
void table_put(json_t *row, const char *column, char *text); // frees the text, which may be null

void table_print(FILE *out, const json_t *table);
bool table_write_csv(const char *path, const json_t *table, Error *error);
