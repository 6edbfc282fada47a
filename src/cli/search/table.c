#include "cli/search/table.h"

#include "core/memory.h"
#include "io/file.h"
#include "io/result.h"

#include <string.h>

enum { WIDEST_CELL = 28 };

static void put(json_t *row, const char *column, char *text) {
    json_object_set_new(row, column, json_string(text ? text : ""));
    free(text);
}

static char *number_at(const json_t *object, const char *key) {
    mpq_t number;
    mpq_init(number);
    Error absent;
    const json_t *value = json_object_get(object, key);
    char *text = value && number_from_json(number, value, &absent) ? plan_number(number) : NULL;
    mpq_clear(number);
    return text;
}

// The value that varies comes first.
static json_t *table_row(const Plan *plan, const Row *planned, const json_t *result) {
    json_t *row = json_object();
    if (planned->value)
        put(row, plan->key, copy_text(planned->value));
    put(row, "machines", format_text("%d", planned->machines));
    if (plan->key && !planned->value)
        put(row, plan->key, number_at(json_object_get(result, "algorithm"), plan->key));
    Ratio ratio;
    ratio_init(&ratio);
    Error absent;
    bool found = json_is_object(result) &&
                 ratio_from_json(&ratio, json_object_get(result, "ratio"), &absent);
    put(row, "ratio", found ? ratio_text(&ratio) : NULL);
    put(row, "ratio_decimal", found ? ratio_decimal(&ratio) : NULL);
    put(row, "upper_bound", number_at(result, "upper_bound"));
    put(row, "jobs",
        found ? format_text("%zu", json_array_size(json_object_get(result, "jobs"))) : NULL);
    put(row, "file", found && planned->path ? copy_text(planned->path) : NULL);
    ratio_clear(&ratio);
    return row;
}

json_t *table_from_results(const Plan *plan, const json_t *results) {
    json_t *table = json_array();
    for (size_t i = 0; i < json_array_size(results); i++)
        json_array_append_new(table, table_row(plan, &plan->rows[i], json_array_get(results, i)));
    return table;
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
    for (size_t line = 0; line <= json_array_size(table); line++) {
        json_object_foreach(widths, column, value) {
            if (strcmp(column, "file") == 0)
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
        json_object_foreach(json_array_get(table, line ? line - 1 : 0), column, value) {
            put_field(&csv, line ? json_string_value(value) : column,
                      strcmp(column, "file") == 0 ? '\n' : ',');
        }
    }
    bool written = file_write(path, csv.data, csv.size, error);
    bytes_clear(&csv);
    return written;
}
