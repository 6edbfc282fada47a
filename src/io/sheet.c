#include "io/sheet.h"

#include "core/limits.h"
#include "core/memory.h"

#include <ctype.h>
#include <string.h>

enum { MOST_CELLS = 4 * MAX_JOBS };

// What a spreadsheet leaves of a failed formula: #N/A, #DIV/0!, #NAME? and the like.
static bool is_formula_error(const char *at) {
    size_t length = 1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return !strncmp(at, "#N/A", 4) || (length > 3 && (at[length] == '!' || at[length] == '?'));
}

bool sheet_starts_comment(const char *at) {
    return (*at == '#' && !is_formula_error(at)) || *at == '%' || (at[0] == '/' && at[1] == '/');
}

// After data, "%" is a unit and "#12" a name.
static bool starts_remark(const char *at) {
    return sheet_starts_comment(at) && *at != '%' && !isdigit((unsigned char)at[1]);
}

// The first of the separators that is in the last line or in most lines; a title may hold any.
static char find_separator(const char *text) {
    static const char separators[] = ";\t|,";
    enum { SEPARATORS = sizeof separators - 1 };
    size_t lines = 0, holding[SEPARATORS] = {0};
    unsigned last = 0;
    for (const char *at = text; *(at += strspn(at, " \t\n")); at += strcspn(at, "\n")) {
        if (sheet_starts_comment(at))
            continue;
        last = 0;
        for (bool quoted = false; *at && *at != '\n'; at++) {
            quoted ^= *at == '"';
            if (!quoted && isblank((unsigned char)*at) && starts_remark(at + strspn(at, " \t")))
                break;
            const char *found = quoted ? NULL : strchr(separators, *at);
            last |= found ? 1U << (found - separators) : 0;
            at += *at == ' ' ? strspn(at, " ") - 1 : 0;
        }
        lines++;
        for (int i = 0; i < SEPARATORS; i++)
            holding[i] += last >> i & 1;
    }
    for (int i = 0; i < SEPARATORS; i++)
        if (last >> i & 1 || holding[i] * 2 > lines)
            return separators[i];
    return ' ';
}

// The length of the blank at `at`, if it is no separator: a space, a tab or a no-break space.
static size_t padding(const char *at, char separator) {
    if (at[0] == '\xc2' && at[1] == '\xa0')
        return 2;
    return *at == ' ' || (*at == '\t' && separator != '\t');
}

typedef struct {
    char *at;
    size_t line;
    char separator;
} Scanner;

// Copies a quoted stretch to `*out`, with "" as one quote. False if it never ends.
static bool scan_quoted(Scanner *scanner, char **out) {
    char *at = scanner->at + 1;
    for (; *at && !(at[0] == '"' && at[1] != '"'); at++) {
        at += *at == '"';
        scanner->line += *at == '\n';
        *(*out)++ = *at;
    }
    scanner->at = at + (*at == '"');
    return *at == '"';
}

// Cuts out the next cell, and gives the character that ended it, or '"' for an open quote.
static char scan_cell(Scanner *scanner, char **cell) {
    char separator = scanner->separator, *start = scanner->at;
    for (size_t blank; (blank = padding(scanner->at, separator));)
        scanner->at += blank;
    bool after_blank = scanner->at > start || separator == ' ' || separator == '\t';
    char *out = *cell = scanner->at;
    if (*scanner->at == '"' && !scan_quoted(scanner, &out))
        return '"';
    char *end = out, *at = scanner->at;
    while (*at && *at != '\n' && *at != separator && !(separator == ' ' && *at == '\t')) {
        if (after_blank && starts_remark(at)) {
            at += strcspn(at, "\n");
            break;
        }
        size_t blank = padding(at, separator);
        after_blank = blank;
        for (size_t i = 0; i < MAX(blank, 1); i++)
            *out++ = *at++;
        end = blank ? end : out;
    }
    char ending = *at;
    scanner->at = at + (ending != '\0');
    *end = '\0';
    *cell += strspn(*cell, " ");
    return ending;
}

static bool scan_row(Sheet *sheet, Scanner *scanner, const char *name, Error *error) {
    SheetRow row = {sheet->cell_count, 0, scanner->line};
    for (char ending = ' '; ending && ending != '\n';) {
        char *cell;
        if ((ending = scan_cell(scanner, &cell)) == '"')
            return FAIL(error, "%s:%zu: a quote opens here and never closes", name, row.line);
        if (sheet->cell_count >= MOST_CELLS)
            return FAIL(error, "%s has more cells than the limit of %d", name, MOST_CELLS);
        sheet->cells =
            reserve(sheet->cells, &sheet->cell_capacity, sheet->cell_count + 1, sizeof(char *));
        sheet->cells[sheet->cell_count++] = cell;
        if (*cell)
            row.count = sheet->cell_count - row.first;
    }
    sheet->cell_count = row.first + row.count;
    sheet->rows = reserve(sheet->rows, &sheet->row_capacity, sheet->row_count + 1, sizeof row);
    sheet->rows[sheet->row_count] = row;
    sheet->row_count += row.count > 0;
    return true;
}

bool sheet_split(Sheet *sheet, const char *name, char *text, Error *error) {
    // Excel announces its separator in a first line such as "sep=;".
    bool announced = !strncasecmp(text, "sep=", 4) && text[4] && text[4] != '"' && text[5] == '\n';
    if (announced || !sheet->separator)
        sheet->separator = (char)(announced ? text[4] : find_separator(text));
    Scanner scanner = {text + (announced ? 6 : 0), 1 + announced, sheet->separator};
    for (; *scanner.at; scanner.line++) {
        const char *first = scanner.at + strspn(scanner.at, " \t");
        // "#" alone in the first cell is the heading of a column of row numbers.
        bool is_header =
            first[0] == '#' && first[1] == sheet->separator && first[1] != ' ' && !sheet->row_count;
        if (sheet_starts_comment(first) && !is_header) {
            scanner.at += strcspn(scanner.at, "\n");
            scanner.at += *scanner.at == '\n';
        } else if (!scan_row(sheet, &scanner, name, error)) {
            return false;
        }
    }
    return true;
}

void sheet_clear(Sheet *sheet) {
    free(sheet->cells);
    free(sheet->rows);
    *sheet = (Sheet){0};
}

void sheet_drop_row(Sheet *sheet, size_t row) {
    memmove(sheet->rows + row, sheet->rows + row + 1,
            (--sheet->row_count - row) * sizeof(SheetRow));
}

static bool rows_are_equal(const Sheet *sheet, size_t a, size_t b) {
    bool equal = sheet->rows[a].count == sheet->rows[b].count;
    for (size_t column = 0; equal && column < sheet->rows[a].count; column++)
        equal = !strcmp(sheet_cell(sheet, a, column), sheet_cell(sheet, b, column));
    return equal;
}

void sheet_drop_repeats(Sheet *sheet, size_t header) {
    size_t kept = header + 1;
    for (size_t row = kept; row < sheet->row_count; row++)
        if (!rows_are_equal(sheet, header, row))
            sheet->rows[kept++] = sheet->rows[row];
    sheet->row_count = kept;
}

void sheet_suspect_header(const Sheet *sheet, size_t row, Error *error) {
    for (size_t column = 0; column < sheet->rows[row].count; column++)
        if (sheet_is_numeric(sheet_cell(sheet, row, column)))
            return;
    error_set(error, "%s. If this line is a second header row, remove it", error->message);
}

const char *sheet_cell(const Sheet *sheet, size_t row, size_t column) {
    return column < sheet->rows[row].count ? sheet->cells[sheet->rows[row].first + column] : "";
}

bool sheet_is_numeric(const char *cell) {
    static const char digits[] = "0123456789";
    cell += *cell == '-' || *cell == '+';
    size_t length = strspn(cell, "0123456789.,");
    if (strcspn(cell, digits) >= length)
        return false;
    cell += length;
    if (*cell == '/')
        return !cell[1 + strspn(cell + 1, digits)];
    if (*cell == 'e' || *cell == 'E')
        cell += 1 + strspn(cell + 1, "+-");
    return !cell[strspn(cell, digits)];
}
