#include "runner/table.h"

#include "core/memory.h"
#include "io/file.h"

#include <string.h>

enum { WIDEST_CELL = 13 };

json_t *table_add_row(json_t *table) {
    json_t *row = json_object();
    json_array_append_new(table, row);
    return row;
}

void table_put(json_t *row, const char *column, char *text) {
    json_object_set_new(row, column, json_string_nocheck(text ? text : ""));
    free(text);
}

// Line 0 is the header. An exact ratio that is too long to read is left to the file.
static const char *shown_cell(const json_t *table, size_t line, const char *column) {
    const char *text =
        line ? json_string_value(json_object_get(json_array_get(table, line - 1), column)) : column;
    if (!text || !*text)
        return "-";
    return strlen(text) > WIDEST_CELL && strcmp(column, "ratio") == 0 ? "(long)" : text;
}

void table_print(FILE *out, const json_t *table) {
    json_t *widths = json_object();
    const char *column;
    json_t *value;
    json_object_foreach(json_array_get(table, 0), column, value) {
        size_t width = 0;
        for (size_t line = 0; line <= json_array_size(table); line++)
            width = MAX(width, strlen(shown_cell(table, line, column)));
        json_object_set_new(widths, column, json_integer((json_int_t)width));
    }
    json_object_del(widths, "algorithm"); // it is there for a plot of the file
    for (size_t line = 0; line <= json_array_size(table); line++) {
        size_t left = json_object_size(widths);
        json_object_foreach(widths, column, value) {
            if (--left == 0)
                fprintf(out, "%s\n", shown_cell(table, line, column));
            else
                fprintf(out, "%-*s  ", (int)json_integer_value(value),
                        shown_cell(table, line, column));
        }
    }
    json_decref(widths);
}

// Quotes where needed, and keeps a spreadsheet from taking a file name for a formula.
static void put_field(Bytes *csv, const char *text, char end) {
    bool quoted = strpbrk(text, ",\"\r\n") != NULL;
    bytes_put(csv, "\"", quoted);
    bytes_put(csv, "./", *text && strchr("=+@", *text) ? 2 : 0);
    for (; *text; text++) {
        bytes_put(csv, "\"", *text == '"');
        bytes_put(csv, text, 1);
    }
    bytes_put(csv, "\"", quoted);
    bytes_put(csv, &end, 1);
}

bool table_write_csv(const char *path, const json_t *table, Error *error) {
    Bytes csv = {0};
    for (size_t line = 0; line <= json_array_size(table); line++) {
        const char *column;
        json_t *value;
        json_t *row = json_array_get(table, line ? line - 1 : 0);
        size_t left = json_object_size(row);
        json_object_foreach(row, column, value) {
            put_field(&csv, line ? json_string_value(value) : column, --left ? ',' : '\n');
        }
    }
    bool written = file_write(path, csv.data, csv.size, error);
    bytes_clear(&csv);
    return written;
}
