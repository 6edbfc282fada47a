#include "runner/search/opponents.h"

#include "runner/setup.h"

#include <string.h>

static bool find_range(const Opponents *opponents, const char **key, Numbers *values,
                       Error *error) {
    const Spec *spec = &opponents->spec;
    bool built_in = strcmp(spec->name, "lua") != 0 && strcmp(spec->name, "exec") != 0;
    *key = opponents->options->refute;
    for (size_t i = 0; built_in && i < spec->count; i++) {
        const SpecEntry *entry = &spec->entries[i];
        if (!strstr(entry->value, ".."))
            continue;
        if (*key)
            return FAIL(error, "only one parameter can vary; give %s one value", entry->key);
        *key = entry->key;
        if (!sweep_parse_values(entry->value, values, error))
            return FAIL_AT(error, "--algo: %s", entry->key);
    }
    return true;
}

static bool check_row(const Opponents *opponents, const Row *row, Error *error) {
    const char *refute = opponents->options->refute;
    Algorithm *algorithm = opponent_new(opponents, row->machines, row->value, error);
    bool defined = algorithm != NULL;
    if (defined && refute && !spec_get(&algorithm->spec, refute))
        defined = FAIL(error, "--refute: %s has no parameter '%.60s'; 'adversary algos' lists them",
                       algorithm->type->name, refute);
    algorithm_free(algorithm);
    return defined;
}

bool opponents_init(Opponents *opponents, const Options *options, Error *error) {
    *opponents = (Opponents){.options = options};
    Sweep *sweep = &opponents->sweep;
    Numbers values = {0};
    const char *key = NULL;
    int only = 0;
    Range machines = options->machines.count > 1 ? options->machines : (Range){&only, 1};
    bool valid = setup_spec(&opponents->spec, options->algo, error) &&
                 (machines.count > 1 || setup_machines(options, 0, &only, error)) &&
                 find_range(opponents, &key, &values, error) &&
                 sweep_init(sweep, &machines, key, &values, error);
    for (int row = 0; valid && row < sweep->count; row++)
        valid = check_row(opponents, &sweep->rows[row], error);
    numbers_clear(&values);
    const char *place = json_string_value(json_object_get(options->places, "algo"));
    if (!valid && place && (options->machines.count > 0 || only > 0))
        error_prefix(error, "%s", place);
    if (valid)
        sweep_name_files(sweep, options, FILES_AND_TABLE);
    return valid;
}

void opponents_clear(Opponents *opponents) {
    sweep_clear(&opponents->sweep);
    spec_clear(&opponents->spec);
}

Algorithm *opponent_new(const Opponents *opponents, int machines, const char *value, Error *error) {
    Spec spec = {0};
    spec_copy(&spec, &opponents->spec);
    if (value)
        spec_set(&spec, opponents->sweep.key, value);
    Algorithm *algorithm = setup_algorithm_from(opponents->options, &spec, machines, error);
    spec_clear(&spec);
    return algorithm;
}
