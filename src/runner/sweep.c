#include "runner/sweep.h"

#include "core/budget.h"
#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"

#include <string.h>

enum { MOST_ROWS = 10000, MOST_PLACES = 12, DEFAULT_STEPS = 10 };

char *sweep_value_text(const mpq_t value) {
    mpz_t power;
    mpz_init_set_ui(power, 1);
    int places = 0;
    for (; places <= MOST_PLACES && !mpz_divisible_p(power, mpq_denref(value)); places++)
        mpz_mul_ui(power, power, 10);
    mpz_clear(power);
    return places > MOST_PLACES ? rational_text(value) : rational_decimal(value, places);
}

static bool list_values(const mpq_t last, const mpq_t step, mpq_t value, Numbers *values,
                        Error *error) {
    if (mpq_sgn(step) <= 0 || mpq_cmp(value, last) > 0)
        return FAIL(error, "a range must rise; write FIRST..LAST or FIRST..LAST:STEP");
    for (; mpq_cmp(value, last) <= 0 && values->count <= MOST_ROWS; mpq_add(value, value, step))
        numbers_append(values, value);
    return true;
}

bool sweep_parse_values(const char *range, Numbers *values, Error *error) {
    char *first_text = copy_text(range);
    char *last_text = strstr(first_text, "..");
    *last_text = '\0';
    last_text += 2;
    char *step_text = strchr(last_text, ':');
    if (step_text)
        *step_text++ = '\0';
    mpq_t first, last, step;
    mpq_inits(first, last, step, NULL);
    bool valid = rational_parse(first, first_text, error) && rational_parse(last, last_text, error);
    mpq_sub(step, last, first);
    mpz_mul_ui(mpq_denref(step), mpq_denref(step), DEFAULT_STEPS);
    mpq_canonicalize(step);
    valid = valid && (!step_text || rational_parse(step, step_text, error)) &&
            list_values(last, step, first, values, error);
    mpq_clears(first, last, step, NULL);
    free(first_text);
    return valid;
}

bool sweep_init(Sweep *sweep, const Range *machines, const char *key, const Numbers *values,
                Error *error) {
    size_t per_count = MAX(values->count, 1);
    size_t count = machines->count * per_count;
    if (count > MOST_ROWS)
        return FAIL(error, "a sweep has at most %d rows; take larger steps", MOST_ROWS);
    *sweep = (Sweep){key, NEW(Row, count), .count = (int)count};
    for (size_t i = 0; i < count; i++) {
        sweep->rows[i].machines = machines->at[i / per_count];
        sweep->rows[i].value = values->count ? sweep_value_text(values->at[i % per_count]) : NULL;
    }
    return true;
}

void sweep_clear(Sweep *sweep) {
    for (int i = 0; i < sweep->count; i++) {
        free(sweep->rows[i].value);
        free(sweep->rows[i].path);
    }
    free(sweep->rows);
    free(sweep->csv_path);
}

double sweep_share(double end, int parts) {
    double now = clock_seconds();
    return end > 0 ? now + MAX(end - now, 0) / parts : 0;
}

Options sweep_row_options(const Options *options, const Row *row) {
    Options own = *options;
    own.speeds = (Numbers){0};
    own.speed_key = NULL;
    numbers_copy(&own.speeds, &options->speeds);
    Error none;
    for (size_t i = 0; i < own.speeds.count; i++)
        if (mpq_sgn(own.speeds.at[i]) == 0)
            rational_parse(own.speeds.at[i], row->value, &none);
    return own;
}

// The file called `name`, or the table if that is null.
static char *one_of_many(const char *output, SweepFiles files, const char *name) {
    const char *extension = name ? "json" : "csv";
    size_t length = strlen(output), stem = MAX(file_plain_length(output), 5) - 5;
    if (files == FILES_AND_TABLE && stem > 0 && strncmp(output + stem, ".json", 5) == 0)
        return name ? format_text("%.*s-%s%s", (int)stem, output, name, output + stem)
                    : format_text("%.*s.csv", (int)stem, output);
    if (cluster_rank() == 0)
        file_make_folder(output);
    const char *slash = length > 0 && output[length - 1] == '/' ? "" : "/";
    return format_text("%s%s%s.%s", output, slash, name ? name : "table", extension);
}

void sweep_name_files(Sweep *sweep, const Options *options, SweepFiles files) {
    sweep->streamed = sweep->count > 1 && options->output && file_is_stream(options->output);
    const char *output = sweep->streamed ? NULL : options->output;
    if (options->csv)
        sweep->csv_path = copy_text(options->csv);
    else if (output && sweep->count > 1 && files == FILES_AND_TABLE)
        sweep->csv_path = one_of_many(output, files, NULL);
    for (Row *row = sweep->rows; output && row < sweep->rows + sweep->count; row++) {
        char *name = row->value ? format_text("m%d-%s%s", row->machines, sweep->key, row->value)
                                : format_text("m%d", row->machines);
        for (char *slash = strchr(name, '/'); slash; slash = strchr(slash, '/'))
            *slash = '_';
        row->path = sweep->count > 1 ? one_of_many(output, files, name) : copy_text(output);
        free(name);
    }
}
