#include "runner/setup.h"

#include "algos/catalogue.h"
#include "core/cluster.h"
#include "core/json_bytes.h"
#include "core/memory.h"
#include "io/file.h"

#include <string.h>

bool setup_machines(const Options *options, int fallback, int *machines, Error *error) {
    if (options->machines.count > 1)
        return FAIL(error, "%s takes one machine count, not a range", options->command);
    *machines = options->speeds.count > 0 ? (int)options->speeds.count : fallback;
    if (options->machines.count == 1)
        *machines = options->machines.at[0];
    return *machines > 0 || FAIL(error, "say how many machines there are, as in -m 4");
}

bool setup_problem(Problem *problem, const Options *options, int machines, Objective fallback,
                   Error *error) {
    problem->objective = fallback;
    if (options->objective && !objective_parse(&problem->objective, options->objective))
        return FAIL(error, "--objective is makespan or cover, not '%.60s'", options->objective);
    if (options->speeds.count > 0 && options->speeds.count != (size_t)machines)
        return FAIL(error, "there are %zu speeds for %d machines; give --speeds one for each",
                    options->speeds.count, machines);
    if (options->speed_key)
        return FAIL(error, "%s takes one value for each speed, not a sweep", options->command);
    problem->machines = machines;
    numbers_copy(&problem->speeds, &options->speeds);
    problem->speeds_open = options->speeds_search;
    problem->knows_opt = options->knows_opt;
    problem->knows_sum = options->knows_sum;
    mpq_set(problem->known_opt, options->known_opt);
    mpq_set(problem->known_sum, options->known_sum);
    problem->decreasing = options->decreasing;
    problem->realtime = options->realtime;
    problem->schedules = options->schedules;
    return true;
}

JoblistOptions setup_joblist(const Options *options) {
    return (JoblistOptions){.format = options->input_format,
                            .column = options->column,
                            .release_column = options->release_column,
                            .realtime = options->realtime,
                            .needs_machines = !options->machines.count && !options->speeds.count,
                            .quiet = options->quiet};
}

bool setup_spec(Spec *spec, const char *text, Error *error) {
    if (!text)
        return FAIL(error, "name an algorithm, as in --algo list; 'adversary algos' lists them");
    if (!spec_parse(spec, text, error))
        return FAIL_AT(error, "--algo");
    if (!spec_default_file(spec) || !spec_get(spec, "file"))
        return true;
    char *script = file_read_text(spec_get(spec, "file"), error);
    if (!script)
        return false;
    spec_set(spec, "script", script);
    free(script);
    return true;
}

// A flag that denies what the algorithm implies would otherwise be overruled in silence.
static bool check_denials(const Options *options, const Algorithm *algorithm, Error *error) {
    const char *name = algorithm->type->name;
    if (algorithm->problem.realtime && !options->realtime &&
        json_object_get(options->given, "arrival"))
        return FAIL(error, "%s works in real time here; drop --arrival list", name);
    if (algorithm->problem.decreasing && !options->decreasing &&
        json_object_get(options->given, "order"))
        return FAIL(error, "%s needs non-increasing sizes; drop --order any", name);
    return true;
}

static void give_advice(const Algorithm *algorithm) {
    static bool given; // a sweep makes many
    const char *advice = algorithm->type->advice ? algorithm->type->advice(algorithm) : NULL;
    if (advice && !given && cluster_rank() == 0)
        fprintf(stderr, "adversary: note: %s\n", advice);
    given |= advice != NULL;
}

Algorithm *setup_algorithm_from(const Options *options, const Spec *spec, int machines,
                                Error *error) {
    const AlgorithmType *type = algorithm_find(spec->name, error);
    if (!type)
        return NULL;
    if (options->offline && !(type->traits & ALGO_USERS)) {
        error_set(error, "--offline is for exec:COMMAND; %s does not look ahead", type->name);
        return NULL;
    }
    Spec stated = {0};
    spec_copy(&stated, spec);
    if (options->offline)
        spec_set(&stated, "offline", "true");
    Problem problem;
    problem_init(&problem, MAKESPAN, machines);
    Objective own = type->traits & ALGO_COVER ? COVER : MAKESPAN;
    Algorithm *algorithm = NULL;
    if (setup_problem(&problem, options, machines, own, error))
        algorithm = algorithm_new(&stated, &problem, error);
    spec_clear(&stated);
    problem_clear(&problem);
    if (algorithm && !options->quiet)
        give_advice(algorithm);
    if (!algorithm || check_denials(options, algorithm, error))
        return algorithm;
    algorithm_free(algorithm);
    return NULL;
}

Algorithm *setup_algorithm(const Options *options, const char *text, int machines, Error *error) {
    Spec spec = {0};
    Algorithm *algorithm = NULL;
    if (setup_spec(&spec, text, error))
        algorithm = setup_algorithm_from(options, &spec, machines, error);
    spec_clear(&spec);
    return algorithm;
}

bool setup_is_outside(const Spec *spec) {
    Error unknown;
    const AlgorithmType *type = algorithm_find(spec->name, &unknown);
    return type && type->traits & ALGO_UNSANDBOXED;
}

static bool are_same_value(const char *given, const char *stored) {
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    Error no_number;
    bool same = stored && (!strcmp(given, stored) ||
                           (rational_parse(a, given, &no_number) &&
                            rational_parse(b, stored, &no_number) && mpq_equal(a, b)));
    mpq_clears(a, b, NULL);
    return same;
}

// Only what the user named is run. Its parameters are the file's.
static Algorithm *open_named(const char *given, const Sequence *sequence, Error *error) {
    const Spec *stored = &sequence->algorithm;
    Spec spec = {0};
    bool usable = setup_spec(&spec, given, error);
    if (usable && strcmp(spec.name, stored->name) != 0)
        usable = FAIL(error, "--algo names another kind of algorithm than this result's, %s",
                      stored->name);
    for (size_t i = 0; usable && i < spec.count; i++) {
        const SpecEntry *entry = &spec.entries[i];
        if (spec_default_file(&spec) && spec_is_scripts_own(entry->key) &&
            !are_same_value(entry->value, spec_get(stored, entry->key)))
            usable =
                FAIL(error, "the result has another value for %.60s; give --algo the file alone",
                     entry->key);
    }
    for (size_t i = 0; usable && i < stored->count; i++) {
        const SpecEntry *entry = &stored->entries[i];
        bool is_code = !strcmp(entry->key, "script") ||
                       (!strcmp(entry->key, "command") && !spec_default_file(&spec));
        if (!is_code && !spec_get(&spec, entry->key))
            spec_set(&spec, entry->key, entry->value);
    }
    Algorithm *algorithm = usable ? algorithm_new(&spec, &sequence->problem, error) : NULL;
    spec_clear(&spec);
    return algorithm;
}

Algorithm *setup_stored_algorithm(const char *given, const Sequence *sequence, Error *error) {
    const Spec *stored = &sequence->algorithm;
    if (!setup_is_outside(stored))
        return algorithm_new(stored, &sequence->problem, error);
    if (given)
        return open_named(given, sequence, error);
    if (spec_default_file(stored))
        error_set(error,
                  "this result is for a Python script, and code in a file is never run; name "
                  "the script yourself with --algo FILE.py");
    else
        error_set(error, "this result is for an outside program, and a command in a file is never "
                         "run; give it yourself with --algo exec:COMMAND");
    return NULL;
}

void setup_stamp(json_t *result, const Options *options, json_t *work) {
    json_t *made = json_pack("{s:s, s:s, s:o, s:o}", "version", ADVERSARY_VERSION, "command",
                             options->command, "options", json_legible(options->given), "seed",
                             json_sprintf("%llu", (unsigned long long)options->seed));
    if (work)
        json_object_set_new(made, "work", work);
    json_object_set_new(result, "made", made);
}
