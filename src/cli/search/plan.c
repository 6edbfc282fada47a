#include "cli/search/plan.h"

#include "core/cluster.h"
#include "core/memory.h"
#include "io/file.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_ROWS = 10000, MOST_PLACES = 12, DEFAULT_STEPS = 10 };

char *plan_number(const mpq_t number) {
    mpz_t power;
    mpz_init_set_ui(power, 1);
    int places = 0;
    for (; places <= MOST_PLACES && !mpz_divisible_p(power, mpq_denref(number)); places++)
        mpz_mul_ui(power, power, 10);
    mpz_clear(power);
    return places > MOST_PLACES ? rational_text(number) : rational_decimal(number, places);
}

static bool list_values(const mpq_t last, const mpq_t step, mpq_t value, Numbers *values,
                        Error *error) {
    if (mpq_sgn(step) <= 0 || mpq_cmp(value, last) > 0)
        return FAIL(error, "a range must rise; write FIRST..LAST or FIRST..LAST:STEP");
    for (; mpq_cmp(value, last) <= 0 && values->count <= MOST_ROWS; mpq_add(value, value, step))
        numbers_append(values, value);
    return true;
}

// FIRST..LAST, in ten steps, or FIRST..LAST:STEP.
static bool parse_values(const char *range, Numbers *values, Error *error) {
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

static bool find_range(Plan *plan, const Options *options, Numbers *values, Error *error) {
    bool built_in = strcmp(plan->spec.name, "lua") != 0 && strcmp(plan->spec.name, "exec") != 0;
    for (size_t i = 0; built_in && i < plan->spec.count; i++) {
        const SpecEntry *entry = &plan->spec.entries[i];
        if (!strstr(entry->value, ".."))
            continue;
        if (plan->key || options->refute)
            return FAIL(error, "only one parameter can vary; give %s one value", entry->key);
        plan->key = entry->key;
        if (!parse_values(entry->value, values, error))
            return FAIL_AT(error, "--algo: %s", entry->key);
    }
    plan->key = options->refute ? options->refute : plan->key;
    return true;
}

// -o of a sweep is a folder, or a name like runs.json that becomes runs-m4.json and runs.csv.
static char *beside_output(const char *output, const char *name, const char *extension) {
    size_t length = strlen(output);
    if (length > 5 && strcmp(output + length - 5, ".json") == 0)
        return format_text("%.*s%s%s.%s", (int)length - 5, output, name ? "-" : "",
                           name ? name : "", extension);
    if (cluster_rank() == 0)
        mkdir(output, 0777); // if this fails, so does the check that follows, with the cause
    const char *slash = length > 0 && output[length - 1] == '/' ? "" : "/";
    return format_text("%s%s%s.%s", output, slash, name ? name : "table", extension);
}

static bool name_files(Plan *plan, const Options *options, Error *error) {
    const char *output = options->output;
    if (options->csv)
        plan->csv_path = copy_text(options->csv);
    else if (output && plan->is_sweep)
        plan->csv_path = beside_output(output, NULL, "csv");
    for (Row *row = plan->rows; output && row < plan->rows + plan->count; row++) {
        char *name = row->value ? format_text("m%d-%s%s", row->machines, plan->key, row->value)
                                : format_text("m%d", row->machines);
        for (char *slash = strchr(name, '/'); slash; slash = strchr(slash, '/'))
            *slash = '_';
        row->path = plan->is_sweep ? beside_output(output, name, "json") : copy_text(output);
        free(name);
        struct stat about;
        row->is_stream = strcmp(row->path, "-") == 0 ||
                         (stat(row->path, &about) == 0 && !S_ISREG(about.st_mode));
        if (cluster_rank() == 0 && !file_check_writable(row->path, error))
            return false;
    }
    return true;
}

static bool add_row(Plan *plan, const Options *options, int machines, mpq_srcptr value,
                    Error *error) {
    Row *row = &plan->rows[plan->count++];
    *row = (Row){.machines = machines, .value = value ? plan_number(value) : NULL};
    Algorithm *algorithm = plan_algorithm(plan, options, machines, row->value, error);
    bool defined = algorithm != NULL;
    if (defined && options->refute && !spec_get(&algorithm->spec, options->refute))
        defined = FAIL(error, "--refute: %s has no parameter '%.60s'; 'adversary algos' lists them",
                       algorithm->type->name, options->refute);
    algorithm_free(algorithm);
    return defined;
}

bool plan_init(Plan *plan, const Options *options, Error *error) {
    *plan = (Plan){0};
    Numbers values = {0};
    int only = 0;
    const Range *machines = &options->machines;
    bool valid = setup_spec(&plan->spec, options->algo, error) &&
                 (machines->count > 1 || setup_machines(options, 0, &only, error)) &&
                 find_range(plan, options, &values, error);
    size_t per_count = MAX(values.count, 1);
    size_t rows = MAX(machines->count, 1) * per_count;
    if (valid && rows > MOST_ROWS)
        valid = FAIL(error, "a sweep has at most %d rows; take larger steps", MOST_ROWS);
    plan->is_sweep = rows > 1;
    plan->rows = NEW(Row, valid ? rows : 0);
    for (size_t i = 0; valid && i < rows; i++)
        valid = add_row(plan, options, only ? only : machines->at[i / per_count],
                        values.count ? values.at[i % per_count] : NULL, error);
    numbers_clear(&values);
    const char *place = json_string_value(json_object_get(options->places, "algo"));
    if (!valid && place && (machines->count > 0 || only > 0))
        error_prefix(error, "%s", place);
    return valid && name_files(plan, options, error);
}

void plan_clear(Plan *plan) {
    for (int i = 0; i < plan->count; i++) {
        free(plan->rows[i].value);
        free(plan->rows[i].path);
    }
    free(plan->rows);
    free(plan->csv_path);
    spec_clear(&plan->spec);
}

Algorithm *plan_algorithm(const Plan *plan, const Options *options, int machines, const char *value,
                          Error *error) {
    Spec spec = {0};
    spec_copy(&spec, &plan->spec);
    if (value)
        spec_set(&spec, plan->key, value);
    Algorithm *algorithm = setup_algorithm_from(options, &spec, machines, error);
    spec_clear(&spec);
    return algorithm;
}
