// The rows of a sweep as a table.
#pragma once

#include "cli/search/plan.h"

// An array with an object of strings for each row that was run. `results` has a result or null
// each.
json_t *table_from_results(const Plan *plan, const json_t *results);

void table_print(FILE *out, const json_t *table);
bool table_write_csv(const char *path, const json_t *table, Error *error);
