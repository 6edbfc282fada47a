// The searches that one command asks for: one, or a row for each machine count and parameter value.
#pragma once

#include "cli/setup.h"

typedef struct {
    int machines;
    char *value;    // of the swept parameter, or null
    char *path;     // of its result file, or null
    bool is_stream; // a pipe or the like, which can take the last result only
} Row;

typedef struct {
    Spec spec;
    const char *key; // the parameter that is swept or refuted, or null
    Row *rows;
    int count;
    bool is_sweep;
    char *csv_path;
} Plan;

// Checks that the algorithm is defined for every row. Clear the plan afterwards, even on failure.
bool plan_init(Plan *plan, const Options *options, Error *error);
void plan_clear(Plan *plan);

// With the plan's parameter set to `value`, unless that is null. Null on failure.
Algorithm *plan_algorithm(const Plan *plan, const Options *options, int machines, const char *value,
                          Error *error);

// A decimal where that is exact, as people write parameters. The caller frees it.
char *plan_number(const mpq_t number);
