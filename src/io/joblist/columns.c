#include "io/joblist/columns.h"

#include "core/memory.h"
#include "core/suggest.h"

#include <ctype.h>
#include <string.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    Reading *reading;
    Sheet *sheet;
    size_t header, first, width;
} JobTable;

static const char *column_name(const JobTable *table, size_t column) {
    return table->header == NO_HEADER ? "" : sheet_cell(table->sheet, table->header, column);
}

// A column of sizes may hold a few mistakes, which must be reported and not hide it.
static bool *find_numeric_columns(const JobTable *table) {
    const Sheet *sheet = table->sheet;
    size_t *filled = NEW(size_t, table->width), *numbers = NEW(size_t, table->width);
    for (size_t row = table->first; row < sheet->row_count; row++) {
        for (size_t column = 0; column < sheet->rows[row].count; column++) {
            const char *cell = sheet_cell(sheet, row, column);
            filled[column] += *cell != '\0';
            numbers[column] += sheet_is_numeric(cell);
        }
    }
    bool *numeric = NEW(bool, table->width);
    for (size_t column = 0; column < table->width; column++)
        numeric[column] = numbers[column] && numbers[column] * 2 >= filled[column];
    // R and pandas number the rows in a first column with no name.
    if (table->header != NO_HEADER && !*column_name(table, 0))
        numeric[0] = false;
    free(filled);
    free(numbers);
    return numeric;
}

// "'id', 'size'", of the columns that are marked.
static void list_columns(char *text, size_t size, const JobTable *table, const bool *marked) {
    size_t used = 0;
    text[0] = '\0';
    for (size_t column = 0; column < table->width && used + 60 < size; column++) {
        const char *name = column_name(table, column), *comma = used ? ", " : "";
        if (marked[column] && *name)
            used += snprintf(text + used, size - used, "%s'%.40s'", comma, name);
        else if (marked[column])
            used += snprintf(text + used, size - used, "%s%zu", comma, column + 1);
    }
}

static bool find_named(const JobTable *table, const char *wanted, const char *numeric_names,
                       size_t *found) {
    Suggestion suggestion = {.typed = wanted};
    for (size_t column = 0; column < table->width; column++) {
        const char *name = column_name(table, column);
        if (!strcasecmp(name, wanted) && *found != NO_COLUMN)
            return FAIL(table->reading->error, "two columns are called '%s'; give a number", name);
        if (!strcasecmp(name, wanted))
            *found = column;
        if (*name)
            suggestion_offer(&suggestion, name);
    }
    char *end;
    size_t number = strtoul(wanted, &end, 10);
    if (*found == NO_COLUMN && !*end && number >= 1 && number <= table->width)
        *found = number - 1;
    return *found != NO_COLUMN ||
           FAIL(table->reading->error, "there is no column '%.60s'.%s Numbers are in: %s", wanted,
                suggestion_text(&suggestion), numeric_names);
}

static bool choose_columns(const JobTable *table, bool *numeric, size_t *size, size_t *release) {
    const JoblistOptions *options = table->reading->options;
    Error *error = table->reading->error;
    char names[512];
    list_columns(names, sizeof names, table, numeric);
    if (options->column && !find_named(table, options->column, names, size))
        return false;
    size_t others[2] = {NO_COLUMN, NO_COLUMN}, count = 0, timed = NO_COLUMN;
    if (options->release_column && !find_named(table, options->release_column, names, &timed))
        return false;
    if (options->release_column && timed == *size)
        return FAIL(error, "--column and --release-column name the same column");
    for (size_t column = 0; column < table->width; column++)
        if (column != *size && names_release(column_name(table, column)) && timed == NO_COLUMN)
            timed = column;
    *release = options->realtime ? timed : NO_COLUMN;
    for (size_t column = 0; column < table->width; column++)
        if (numeric[column] && column != *size && column != *release && count++ < 2)
            others[count - 1] = column;

    size_t unplaced = *size == NO_COLUMN;
    if (options->realtime && *release == NO_COLUMN && count > unplaced) {
        if (table->header != NO_HEADER || count > unplaced + 1)
            return FAIL(error,
                        "call the column of release times 'release', or name it with "
                        "--release-column. Numbers are in: %s",
                        names);
        *release = others[--count];
        reading_note(table->reading, 0, "column %zu is read as the release times", *release + 1);
    }
    if (unplaced && count > 1)
        return FAIL(error, "several columns hold numbers (%s); choose the sizes with --column%s",
                    names, timed != *release ? ", or add --arrival realtime" : "");
    if (unplaced)
        *size = others[0];
    return *size != NO_COLUMN || FAIL(error, "no column holds plain numbers, such as 7 or 1.5");
}

static bool read_column(const JobTable *table, size_t column, Numbers *numbers) {
    Reading *reading = table->reading;
    Sheet *sheet = table->sheet;
    Marks marks = {0};
    for (size_t row = table->first; row < sheet->row_count; row++)
        marks_observe(&marks, sheet_cell(sheet, row, column));
    marks_settle(&marks, sheet->separator);
    for (size_t row = table->first; row < sheet->row_count; row++) {
        const SheetRow *cells = &sheet->rows[row];
        bool read =
            *sheet_cell(sheet, row, column)
                ? reading_append_cell(reading, numbers, &marks, sheet->cells[cells->first + column],
                                      cells->line)
                : FAIL(reading->error, "%s:%zu: column %zu is empty; fill it in or remove the row",
                       reading->name, cells->line, column + 1);
        if (!read && row == table->first)
            sheet_suspect_header(sheet, row, reading->error);
        if (!read)
            return false;
    }
    return true;
}

// Finds the width, and refuses rows whose cells would be read from the wrong column or as a job.
static bool check_rows(JobTable *table) {
    const Sheet *sheet = table->sheet;
    Reading *reading = table->reading;
    bool fixed = table->header != NO_HEADER || sheet->separator == ' ';
    table->width = sheet->rows[table->header != NO_HEADER ? table->header : table->first].count;
    for (size_t row = table->first; row < sheet->row_count; row++) {
        const SheetRow *cells = &sheet->rows[row];
        if (fixed && (cells->count > table->width ||
                      (sheet->separator == ' ' && cells->count < table->width)))
            return FAIL(
                reading->error, "%s:%zu: this row has %zu cells and the table %zu columns%s",
                reading->name, cells->line, cells->count, table->width,
                sheet->separator == ',' ? "; write decimals with a point, not a comma" : "");
        if (names_total(sheet_cell(sheet, row, 0)))
            return FAIL(reading->error, "%s:%zu: this row looks like a total, not a job; remove it",
                        reading->name, cells->line);
        table->width = MAX(table->width, cells->count);
    }
    return true;
}

bool column_counts_rows(const Sheet *sheet, size_t first, size_t column) {
    enum { FEWEST_IN_A_RUN = 3, FEWEST_RISING = 6 }; // below which it may well be chance
    size_t rows = sheet->row_count - first;
    long start = 0, last = 0;
    for (size_t row = first; row < sheet->row_count; row++) {
        char *end;
        const char *cell = sheet_cell(sheet, row, column);
        long number = strtol(cell, &end, 10);
        if (*end || !isdigit((unsigned char)*cell) || (row > first && number <= last))
            return false;
        start = row == first ? number : start;
        last = number;
    }
    bool is_run = (size_t)(last - start) + 1 == rows;
    return rows >= FEWEST_RISING || (is_run && rows >= (start <= 1 ? 2 : FEWEST_IN_A_RUN));
}

static void note_ids(const JobTable *table, size_t size) {
    const char *name = column_name(table, size);
    bool numbers_rows = table->width > 1 && size == 0 && !*name &&
                        column_counts_rows(table->sheet, table->first, size);
    if (!table->reading->options->column && (numbers_rows || names_id(name)))
        reading_note(table->reading, WHOLE_FILE,
                     "the sizes are read from column %zu, which looks like ids; --column chooses "
                     "another",
                     size + 1);
}

bool read_table(Reading *reading, Sheet *sheet, size_t header, size_t first) {
    JobTable table = {reading, sheet, header, first, 0};
    if (!check_rows(&table))
        return false;
    bool *numeric = find_numeric_columns(&table);
    size_t size = NO_COLUMN, release = NO_COLUMN;
    bool ok = choose_columns(&table, numeric, &size, &release) ||
              FAIL_AT(reading->error, "%s", reading->name);
    free(numeric);
    if (ok)
        note_ids(&table, size);
    return ok && read_column(&table, size, &reading->input->size) &&
           (release == NO_COLUMN || read_column(&table, release, &reading->input->release));
}
