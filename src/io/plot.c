#include "io/plot.h"

#include "core/memory.h"
#include "core/ratio.h"
#include "io/sheet.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

enum { MOST_SERIES = 1000 };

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

// Gives an entry for each line, null for a blank one.
static bool read_log_entries(Plot *plot, json_t *entries, char *text) {
    for (char *line; (line = strsep(&text, "\n"));) {
        bool blank = !line[strspn(line, " \t")];
        json_t *entry = blank ? NULL : json_loads(line, 0, NULL);
        if (!blank && !entry && !text) {
            plot->left_out++; // a last line with no end is still being written
        } else if (!blank && !(json_is_number(json_object_get(entry, "seconds")) &&
                               json_is_string(json_object_get(entry, "ratio")))) {
            json_decref(entry);
            return false;
        }
        json_array_append_new(entries, entry ? entry : json_null());
    }
    return true;
}

static bool varies(const json_t *entries, const char *key) {
    const json_t *first = NULL;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *value = json_object_get(json_array_get(entries, i), key);
        first = first ? first : value;
        if (value && !json_equal(first, value))
            return true;
    }
    return false;
}

// Where the entries name several, what they share before their parameters is left.
static void note_algorithm(Plot *plot, const char *text) {
    if (!text || !*text)
        return;
    if (!plot->algorithm)
        plot->algorithm = copy_text(text);
    if (strcmp(plot->algorithm, text) == 0)
        return;
    size_t name = strcspn(text, ":");
    bool shared = strcspn(plot->algorithm, ":") == name && !strncmp(plot->algorithm, text, name);
    free(plot->algorithm);
    plot->algorithm =
        shared ? format_text("%.*s", (int)name, text) : copy_text("several algorithms");
}

// The log of a sweep has a line for each of its cases, named by what sets it apart.
static void name_case(char *name, size_t size, const json_t *machines, const json_t *algorithm) {
    const char *text = json_is_string(algorithm) ? json_string_value(algorithm) : "";
    const char *parameters = strchr(text, ':') ? strchr(text, ':') + 1 : text;
    if (machines)
        snprintf(name, size, "m=%" JSON_INTEGER_FORMAT "%s%s", json_integer_value(machines),
                 *text ? " " : "", parameters);
    else
        snprintf(name, size, "%s", *text ? parameters : "best ratio");
}

static bool read_log(Plot *plot, const char *name, char *text, Error *error) {
    plot->x_name = copy_text("seconds");
    plot->is_log = true;
    json_t *entries = json_array();
    bool ok = read_log_entries(plot, entries, text) ||
              FAIL(error, "%s:%zu: expected an object with \"seconds\" and \"ratio\"", name,
                   json_array_size(entries) + 1);
    bool by_machines = varies(entries, "machines"), by_algorithm = varies(entries, "algorithm");
    for (size_t i = 0; ok && i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        note_algorithm(plot, json_string_value(json_object_get(entry, "algorithm")));
        plot->is_game |= json_object_get(entry, "nodes") != NULL;
        const char *ratio = json_string_value(json_object_get(entry, "ratio"));
        Point point = {json_number_value(json_object_get(entry, "seconds")), 0};
        char series[400];
        name_case(series, sizeof series, by_machines ? json_object_get(entry, "machines") : NULL,
                  by_algorithm ? json_object_get(entry, "algorithm") : NULL);
        ok = !ratio ||
             (read_value(&point.y, ratio, error) && add_point(plot, series, point, false, error)) ||
             FAIL_AT(error, "%s:%zu", name, i + 1);
    }
    json_decref(entries);
    return ok;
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

static bool read_sweep(Plot *plot, const char *name, Sheet *sheet, Error *error) {
    size_t header = 0;
    while (header < sheet->row_count && find_ratios(sheet, header) == SIZE_MAX)
        header++;
    if (header == sheet->row_count)
        return FAIL(error,
                    "%s is not a result, a log, or a sweep's CSV with a column 'ratio'. To draw a "
                    "job list, first make a result of it with 'adversary run' or 'adversary opt'",
                    name);
    sheet_drop_repeats(sheet, header);
    plot->x_name = printable(sheet_cell(sheet, header, 0));
    size_t ratios = find_ratios(sheet, header), bounds = find_column(sheet, header, "upper_bound");
    // A sweep of a parameter and of the machine count gives a line for each count.
    size_t machines = find_column(sheet, header, "machines");
    bool by_machines = false;
    for (size_t row = header + 2; row < sheet->row_count; row++)
        by_machines |=
            strcmp(sheet_cell(sheet, row, machines), sheet_cell(sheet, row - 1, machines)) != 0;
    plot->is_game = find_column(sheet, header, "verdict") != SIZE_MAX;
    for (size_t row = header + 1; row < sheet->row_count; row++) {
        note_algorithm(plot, sheet_cell(sheet, row, find_column(sheet, header, "algorithm")));
        char found[40] = "ratio found", proved[40] = "upper bound";
        if (by_machines) {
            snprintf(found, sizeof found, "m=%.20s", sheet_cell(sheet, row, machines));
            snprintf(proved, sizeof proved, "m=%.20s bound", sheet_cell(sheet, row, machines));
        }
        double x, ratio, bound;
        if (!read_value(&x, sheet_cell(sheet, row, 0), error) ||
            !read_value(&ratio, sheet_cell(sheet, row, ratios), error) ||
            !read_value(&bound, sheet_cell(sheet, row, bounds), error) ||
            !add_point(plot, found, (Point){x, ratio}, false, error) ||
            !add_point(plot, proved, (Point){x, bound}, true, error)) {
            sheet_suspect_header(sheet, row, error);
            return FAIL_AT(error, "%s:%zu", name, sheet->rows[row].line);
        }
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
    free(plot->algorithm);
    *plot = (Plot){0};
}
