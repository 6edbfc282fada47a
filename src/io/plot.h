// Ratios along an axis, read from the CSV of a sweep or from a log of improvements.
#pragma once

#include "core/error.h"

#include <stddef.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    char *name;
    Point *points; // finite, and ascending in x
    size_t count, capacity;
    bool is_bound;
} Series;

// Zeroed is empty.
typedef struct {
    char *x_name;
    char *algorithm; // as --algo takes it; null if the file does not name one
    bool is_game;
    bool is_log;     // each ratio holds until the next
    size_t left_out; // entries with no finite ratio
    Series *series;
    size_t count;
} Plot;

// Whether the text starts with a line of a log.
bool plot_is_log(const char *text);

// Changes the text. A plot that was read has at least one point. Clear it even on failure.
bool plot_parse(Plot *plot, const char *name, char *text, Error *error);
void plot_clear(Plot *plot);
