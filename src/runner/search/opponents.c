#include "runner/search/opponents.h"

#include "core/budget.h"
#include "runner/setup.h"

#include <string.h>

static bool find_range(const Opponents *opponents, const char **key, Numbers *values,
                       Error *error) {
    const Spec *spec = &opponents->spec;
    const Options *options = opponents->options;
    if (options->speed_key && options->refute)
        return FAIL(error, "only one thing can vary; give the speed %s one value",
                    options->speed_key);
    *key = options->speed_key ? options->speed_key : options->refute;
    numbers_copy(values, &options->speed_values);
    for (size_t i = 0; strcmp(spec->name, "exec") != 0 && i < spec->count; i++) {
        const SpecEntry *entry = &spec->entries[i];
        if (!strstr(entry->value, "..") ||
            (spec_default_file(spec) && !spec_is_scripts_own(entry->key)))
            continue;
        if (*key)
            return FAIL(error, "only one parameter can vary; give %s one value", entry->key);
        *key = entry->key;
        if (!sweep_parse_values(entry->value, values, error))
            return FAIL_AT(error, "--algo: %s", entry->key);
    }
    return true;
}

// If no row is defined, the first says why.
static bool find_defined_row(Opponents *opponents, Error *error) {
    const char *refute = opponents->options->refute;
    Error later;
    for (int row = 0; !opponents->spare && row < opponents->sweep.count && !past_cutoff(); row++) {
        opponents->spare = opponents_make(opponents, row, NULL, row == 0 ? error : &later);
        opponents->spare_row = row;
    }
    const Algorithm *algorithm = opponents->spare;
    if (algorithm && refute && !spec_get(&algorithm->spec, refute))
        return FAIL(error, "--refute: %s has no parameter '%.60s'; 'adversary algos' lists them",
                    algorithm->type->name, refute);
    return algorithm != NULL;
}

bool opponents_init(Opponents *opponents, const Options *options, const Spec *stored,
                    Error *error) {
    *opponents = (Opponents){.options = options};
    if (stored)
        spec_copy(&opponents->spec, stored);
    Sweep *sweep = &opponents->sweep;
    Numbers values = {0};
    const char *key = NULL;
    int only = 0;
    Range machines = options->machines.count > 1 ? options->machines : (Range){&only, 1};
    bool valid = (stored || setup_spec(&opponents->spec, options->algo, error)) &&
                 (machines.count > 1 || setup_machines(options, 0, &only, error)) &&
                 find_range(opponents, &key, &values, error) &&
                 sweep_init(sweep, &machines, key, &values, error) &&
                 find_defined_row(opponents, error);
    numbers_clear(&values);
    const char *place = json_string_value(json_object_get(options->places, "algo"));
    if (!valid && place && (options->machines.count > 0 || only > 0))
        error_prefix(error, "%s", place);
    if (valid)
        sweep_name_files(sweep, options, FILES_AND_TABLE);
    return valid;
}

void opponents_clear(Opponents *opponents) {
    algorithm_free(opponents->spare);
    sweep_clear(&opponents->sweep);
    spec_clear(&opponents->spec);
}

Algorithm *opponents_make(Opponents *opponents, int row, const char *refuting, Error *error) {
    Algorithm *algorithm = opponents->spare;
    if (algorithm && row == opponents->spare_row && !refuting) {
        opponents->spare = NULL;
        return algorithm;
    }
    const Row *planned = &opponents->sweep.rows[row];
    const char *value = refuting ? refuting : opponents->options->speed_key ? NULL : planned->value;
    Spec spec = {0};
    spec_copy(&spec, &opponents->spec);
    if (value)
        spec_set(&spec, opponents->sweep.key, value);
    Options options = sweep_row_options(opponents->options, planned);
    algorithm = setup_algorithm_from(&options, &spec, planned->machines, error);
    numbers_clear(&options.speeds);
    spec_clear(&spec);
    return algorithm;
}
