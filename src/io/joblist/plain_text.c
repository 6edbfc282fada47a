// Jobs in plain text: where the data starts, and whether it is a table or a loose list of sizes.
#include "io/joblist/columns.h"

#include "core/memory.h"

#include <ctype.h>
#include <string.h>

// A number, a mistyped one, or the mark of a missing one: never to be passed over as a heading.
static bool is_value(const char *cell) {
    static const char *const missing[] = {"na",       "n/a",  "nan",  "inf",
                                          "infinity", "null", "none", "?"};
    cell += strspn(cell, "+-.$(");
    for (size_t i = 0; i < LENGTH(missing); i++)
        if (!strcasecmp(cell, missing[i]))
            return true;
    bool wide_digit = !strncmp(cell, "\xef\xbc", 2), minus_sign = !strncmp(cell, "\xe2\x88\x92", 3);
    bool formula_error = cell[0] == '#' && cell[1];
    return isdigit((unsigned char)*cell) || wide_digit || minus_sign || formula_error;
}

typedef struct {
    size_t filled, numeric;
} Tally;

static Tally tally(const Sheet *sheet, size_t row) {
    Tally counts = {0};
    for (size_t column = 0; column < sheet->rows[row].count; column++) {
        counts.filled += *sheet_cell(sheet, row, column) != '\0';
        counts.numeric += sheet_is_numeric(sheet_cell(sheet, row, column));
    }
    return counts;
}

static bool is_heading(const Sheet *sheet, size_t row) {
    Tally own = tally(sheet, row);
    if (is_value(sheet_cell(sheet, row, 0)))
        return false;
    if (!own.numeric)
        return true;
    // A title such as "Jobs of March 2024" holds a number, but does not look like what follows.
    if (sheet->separator != ' ' || own.numeric * 2 > own.filled || row + 1 == sheet->row_count)
        return false;
    Tally next = tally(sheet, row + 1);
    if (row && next.numeric && sheet->rows[row - 1].line + 1 == sheet->rows[row].line)
        return false; // "about 3", right under a header
    return next.numeric == next.filled || (!next.numeric && own.filled != next.filled);
}

// Among the headings: the widest, and of those the first that no blank line sets apart.
static size_t find_header(const Sheet *sheet, size_t first) {
    if (sheet->separator == ' ')
        return first && sheet->rows[first - 1].count == sheet->rows[first].count ? first - 1
                                                                                 : NO_HEADER;
    size_t header = NO_HEADER, widest = 0;
    for (size_t row = 0; row < first; row++) {
        size_t width = tally(sheet, row).filled;
        bool apart = row && sheet->rows[row].line > sheet->rows[row - 1].line + 1;
        if (width > widest || (width == widest && (apart || width == 1))) {
            header = row;
            widest = width;
        }
    }
    return widest > 1 || tally(sheet, first).filled == 1 ||
                   (first && sheet->rows[header].count == sheet->rows[first].count)
               ? header
               : NO_HEADER;
}

// A job's name, as opposed to the start of a list such as "jobs = [1, 2]".
static bool is_label(const char *cell) {
    return *cell && !is_value(cell) && !strpbrk(cell, ":=[");
}

static bool rows_are_even(const Sheet *sheet, size_t first) {
    for (size_t row = first; row < sheet->row_count; row++)
        if (sheet->rows[row].count != sheet->rows[first].count)
            return false;
    return true;
}

static bool is_named_table(const Reading *reading) {
    const char *format = reading->options->format;
    return reading_names_column(reading) || (format && !strcmp(format, "table"));
}

// Whether each row is one job, as opposed to every number being one.
static bool is_table(const Reading *reading, const Sheet *sheet, size_t header, size_t first) {
    if (reading->options->format)
        return is_named_table(reading);
    size_t width = sheet->rows[first].count, rows = sheet->row_count - first;
    bool even = rows_are_even(sheet, first), all_labelled = true;
    for (size_t row = first; row < sheet->row_count; row++)
        all_labelled &= is_label(sheet_cell(sheet, row, 0));
    if (is_named_table(reading) || (all_labelled && rows > 1))
        return true;
    if (header != NO_HEADER && sheet->rows[header].count > 1)
        return true;
    // More words than columns may be a header too, such as "job id  size".
    bool may_have_header = first && sheet->rows[first - 1].count > width;
    return even && width > 1 &&
           (reading->options->realtime ? rows > 1 || width == 2 : may_have_header && rows > 1);
}

// Fails if every comma in the data could be a decimal comma, as with "1,5" alone on a line.
static bool check_commas(Reading *reading, const char *text) {
    char doubt[48] = "";
    size_t line = 1, doubt_line = 0;
    for (const char *at = text; *at; at += *at == '\n', line++) {
        at += strspn(at, " \t");
        for (bool data = isdigit((unsigned char)*at); data && !strchr("#\n", *at);) {
            char word[sizeof doubt];
            size_t length = strcspn(at, " \t\n");
            snprintf(word, sizeof word, "%.*s", (int)MIN(length, sizeof word - 1), at);
            if (memchr(at, ',', length) && !marks_may_be_one_number(word))
                return true;
            if (strchr(word, ',') && !doubt_line) {
                memcpy(doubt, word, sizeof doubt);
                doubt_line = line;
            }
            at += length + strspn(at + length, " \t");
        }
        at += strcspn(at, "\n");
    }
    return !doubt_line ||
           FAIL(reading->error,
                "%s:%zu: '%s' is ambiguous: it may be one number with a decimal comma, or two. "
                "Write decimals with a point, or put a space after a comma that separates jobs, or "
                "give the column a header and name it with --column",
                reading->name, doubt_line, doubt);
}

static bool read_loose_row(Reading *reading, Sheet *sheet, const SheetRow *row,
                           const Marks *marks) {
    bool begun = false, keeps_commas = sheet->separator == ';';
    for (size_t column = 0; column < row->count; column++) {
        char *cell = sheet->cells[row->first + column], *rest = NULL;
        if (!*cell && begun && sheet->separator != '\t')
            return FAIL(reading->error, "%s:%zu: a size is missing between two separators",
                        reading->name, row->line);
        const char *breaks = keeps_commas || marks->has_comma ? " \t" : " \t,;";
        for (char *word = strtok_r(cell, breaks, &rest); word;
             word = strtok_r(NULL, breaks, &rest)) {
            if (begun && marks_is_digit_group(word))
                return FAIL(reading->error,
                            "%s:%zu: '%.40s' looks like part of the number before it; write "
                            "numbers with no mark between thousands",
                            reading->name, row->line, word);
            if (!reading_append_cell(reading, &reading->input->size, marks, word, row->line))
                return false;
            begun = true;
        }
    }
    return true;
}

// A sorted list that is broken into rows has a rising first column too.
static bool rows_go_on(const Sheet *sheet, size_t first) {
    for (size_t cell = sheet->rows[first].first + 1; cell < sheet->cell_count; cell++)
        if (strtod(sheet->cells[cell], NULL) < strtod(sheet->cells[cell - 1], NULL))
            return false;
    return sheet->row_count - first > 2;
}

static void note_ids(const Reading *reading, const Sheet *sheet, size_t first) {
    size_t width = sheet->rows[first].count;
    if (!reading->options->format && width > 1 && rows_are_even(sheet, first) &&
        column_counts_rows(sheet, first, 0) && !rows_go_on(sheet, first))
        reading_note(reading, sheet->rows[first].line,
                     "every number is read as a job; if the first column holds ids, %s",
                     width == TRACE_FIELDS ? "as in a trace, give --input-format swf"
                                           : "choose the sizes, as with --column 2");
}

static bool read_loose(Reading *reading, Sheet *sheet, size_t first, bool commas_separate) {
    note_ids(reading, sheet, first);
    Marks marks = {0};
    for (size_t cell = sheet->rows[first].first; cell < sheet->cell_count; cell++)
        marks_observe(&marks, sheet->cells[cell]);
    marks_settle(&marks, sheet->separator);
    marks.has_comma &= sheet->separator == ';' || !commas_separate;
    for (size_t row = first; row < sheet->row_count; row++)
        if (!read_loose_row(reading, sheet, &sheet->rows[row], &marks))
            return false;
    return true;
}

static bool is_rule(const Sheet *sheet, size_t row) {
    size_t marks = 0;
    for (size_t column = 0; column < sheet->rows[row].count; column++) {
        const char *cell = sheet_cell(sheet, row, column);
        if (cell[strspn(cell, "-=+:")])
            return false;
        marks += strlen(cell);
    }
    return marks >= 3;
}

// `commas_clear` is false if reading->error holds a doubt about them.
static bool read_sheet(Reading *reading, Sheet *sheet, bool commas_clear, bool quoted) {
    size_t first = 0;
    while (first < sheet->row_count && is_heading(sheet, first))
        first++;
    if (first > 1 && is_rule(sheet, first - 1)) // under the header, as in Markdown
        sheet_drop_row(sheet, --first);
    if (first == sheet->row_count)
        return !first ||
               FAIL(reading->error, "%s:%zu: '%.40s' is not a number, and no job is given",
                    reading->name, sheet->rows[first - 1].line,
                    sheet_cell(sheet, first - 1, sheet->rows[first - 1].count - 1));
    size_t header = find_header(sheet, first);
    bool table = is_table(reading, sheet, header, first);
    bool has_columns = header != NO_HEADER && sheet->rows[header].count > 1;
    if (!commas_clear && sheet->separator != ';' && !has_columns &&
        !(is_named_table(reading) && header == NO_HEADER && !first))
        return false;
    size_t headings = header == NO_HEADER ? first : header + !has_columns;
    if (headings > 0)
        reading_note_headings(reading, sheet->rows[0].line, sheet->rows[headings - 1].line);
    if (header != NO_HEADER) {
        first = header + 1;
        sheet_drop_repeats(sheet, header);
    }
    return table ? read_table(reading, sheet, header, first)
                 : read_loose(reading, sheet, first, !quoted);
}

static bool has_line(const char *text, const char *line) {
    size_t length = strlen(line);
    for (const char *at = text; (at = strcasestr(at, line)); at++)
        if ((at == text || at[-1] == '\n') && at[length] == '\n')
            return true;
    return false;
}

bool read_text_jobs(Reading *reading, char *text) {
    Sheet sheet = {0};
    bool commas_clear = check_commas(reading, text);
    // A column that stands alone under its name has no separators, so its commas are decimal.
    if (!commas_clear && reading->options->column && has_line(text, reading->options->column))
        sheet.separator = ';';
    bool quoted = strstr(text, "\n\"") || text[0] == '"';
    bool ok = sheet_split(&sheet, reading->name, text, reading->error) &&
              read_sheet(reading, &sheet, commas_clear, quoted);
    sheet_clear(&sheet);
    return ok;
}
