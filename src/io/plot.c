#include "io/plot.h"

#include "core/memory.h"
#include "core/ratio.h"
#include "io/sheet.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

enum { MOST_SERIES = 100 };

static const double largest = 1e100; // so that differences and their products stay finite

static char *printable(const char *text) {
    char *copy = copy_text(text);
    for (char *at = copy; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = '?';
    return copy;
}

static bool add_point(Plot *plot, const char *name, Point point, bool is_bound, Error *error) {
    if (!(fabs(point.x) < largest && fabs(point.y) < largest)) {
        plot->left_out += !is_bound;
        return true;
    }
    char *label = printable(name);
    size_t at = 0;
    while (at < plot->count && strcmp(plot->series[at].name, label) != 0)
        at++;
    if (at == plot->count && at < MOST_SERIES) {
        plot->series = reallocate(plot->series, ++plot->count, sizeof(Series));
        plot->series[at] = (Series){.name = copy_text(label), .is_bound = is_bound};
    }
    free(label);
    if (at == MOST_SERIES)
        return FAIL(error, "a plot has at most %d lines; plot the sweep's CSV", MOST_SERIES);
    Series *series = &plot->series[at];
    series->points = reserve(series->points, &series->capacity, series->count + 1, sizeof point);
    series->points[series->count++] = point;
    return true;
}

// An empty cell is NAN. A spreadsheet may have given it a decimal comma.
static bool read_value(double *value, const char *cell, Error *error) {
    char *text = copy_text(cell), *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    Ratio ratio;
    ratio_init(&ratio);
    bool missing = !*text || !strcmp(text, "-"), infinite = !strcmp(text, "inf");
    bool ok = missing || infinite || rational_parse(ratio.value, text, error);
    *value = missing || infinite ? NAN : ratio_to_double(&ratio);
    ratio_clear(&ratio);
    free(text);
    return ok;
}

bool plot_is_log(const char *text) {
    text += strspn(text, " \t\n");
    json_t *entry = json_loadb(text, MIN(strcspn(text, "\n"), 1 << 16), 0, NULL);
    bool is_log = json_object_get(entry, "seconds") && !json_object_get(entry, "format");
    json_decref(entry);
    return is_log;
}

static bool read_log_line(Plot *plot, const char *line, Error *error) {
    json_t *entry = json_loads(line, 0, NULL);
    const char *ratio = NULL, *task = json_string_value(json_object_get(entry, "task"));
    Point point = {0};
    bool ok = !json_unpack(entry, "{sF ss}", "seconds", &point.x, "ratio", &ratio) ||
              FAIL(error, "expected an object with \"seconds\" and \"ratio\"");
    ok = ok && read_value(&point.y, ratio, error) &&
         add_point(plot, task ? task : "best ratio", point, false, error);
    json_decref(entry);
    return ok;
}

static bool read_log(Plot *plot, const char *name, char *text, Error *error) {
    plot->x_name = copy_text("seconds");
    plot->is_log = true;
    size_t number = 1;
    for (char *line; (line = strsep(&text, "\n")); number++) {
        if (!line[strspn(line, " \t")] || read_log_line(plot, line, error))
            continue;
        if (text)
            return FAIL_AT(error, "%s:%zu", name, number);
        plot->left_out++; // a last line with no end is still being written
    }
    return true;
}

static size_t find_column(const Sheet *sheet, size_t row, const char *name) {
    for (size_t column = 1; column < sheet->rows[row].count; column++)
        if (!strcasecmp(sheet_cell(sheet, row, column), name))
            return column;
    return SIZE_MAX;
}

// The decimal comes first, since a spreadsheet turns 7/4 into a date.
static size_t find_ratios(const Sheet *sheet, size_t row) {
    size_t column = find_column(sheet, row, "ratio_decimal");
    return column != SIZE_MAX ? column : find_column(sheet, row, "ratio");
}

static bool read_sweep(Plot *plot, const char *name, const Sheet *sheet, Error *error) {
    size_t header = 0;
    while (header < sheet->row_count && find_ratios(sheet, header) == SIZE_MAX)
        header++;
    if (header == sheet->row_count)
        return FAIL(error,
                    "%s is not a result, a log, or a sweep's CSV with a column 'ratio'. To draw a "
                    "job list, first make a result of it with 'adversary run' or 'adversary opt'",
                    name);
    plot->x_name = printable(sheet_cell(sheet, header, 0));
    size_t ratios = find_ratios(sheet, header), bounds = find_column(sheet, header, "upper_bound");
    for (size_t row = header + 1; row < sheet->row_count; row++) {
        double x, ratio, bound;
        if (!read_value(&x, sheet_cell(sheet, row, 0), error) ||
            !read_value(&ratio, sheet_cell(sheet, row, ratios), error) ||
            !read_value(&bound, sheet_cell(sheet, row, bounds), error) ||
            !add_point(plot, "ratio found", (Point){x, ratio}, false, error) ||
            !add_point(plot, "upper bound", (Point){x, bound}, true, error))
            return FAIL_AT(error, "%s:%zu", name, sheet->rows[row].line);
    }
    return true;
}

static int by_place(const void *first, const void *second) {
    const Point *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

bool plot_parse(Plot *plot, const char *name, char *text, Error *error) {
    Sheet sheet = {0};
    bool ok = plot_is_log(text)
                  ? read_log(plot, name, text, error)
                  : sheet_split(&sheet, name, text, error) && read_sweep(plot, name, &sheet, error);
    sheet_clear(&sheet);
    for (size_t i = 0; i < plot->count; i++)
        qsort(plot->series[i].points, plot->series[i].count, sizeof(Point), by_place);
    return ok && (plot->count || FAIL(error, "%s holds no finite ratio to plot", name));
}

void plot_clear(Plot *plot) {
    for (size_t i = 0; i < plot->count; i++) {
        free(plot->series[i].name);
        free(plot->series[i].points);
    }
    free(plot->series);
    free(plot->x_name);
    *plot = (Plot){0};
}
