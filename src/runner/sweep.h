// The rows of a search or a game: one for each machine count and each value of what is varied.
// A run on one problem is a sweep of one row.
#pragma once

#include "runner/options.h"

typedef struct {
    int machines;
    char *value; // of what is varied, or null
    char *path;  // of its result, or null
} Row;

// Zeroed is empty.
typedef struct {
    const char *key; // what is varied, or null
    Row *rows;
    int count;
    char *csv_path;
    bool streamed; // several rows go to -o as one document, and so have no paths
} Sweep;

// Reads FIRST..LAST:STEP, or FIRST..LAST in ten steps.
bool sweep_parse_values(const char *range, Numbers *values, Error *error);

// `values` may be empty.
bool sweep_init(Sweep *sweep, const Range *machines, const char *key, const Numbers *values,
                Error *error);
void sweep_clear(Sweep *sweep);

// The options for one row, with its value for a speed that is swept. They borrow all but `speeds`,
// which the caller clears.
Options sweep_row_options(const Options *options, const Row *row);

// What -o means when there are several rows, unless it is a stream.
typedef enum {
    FILES_IN_FOLDER, // a folder, with a result for each row
    FILES_AND_TABLE, // that and table.csv; or runs.json, which gives runs-m4.json and runs.csv
} SweepFiles;

// Makes the folder, if there is to be one.
void sweep_name_files(Sweep *sweep, const Options *options, SweepFiles files);

// The deadline of the first of so many parts, which share evenly the time until `end`; 0 if that
// is.
double sweep_share(double end, int parts);

// A decimal where that is exact, as people write parameters. The caller frees it.
char *sweep_value_text(const mpq_t value);
