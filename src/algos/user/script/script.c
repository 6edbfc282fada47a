#include "algos/user/script/script.h"

#include "algos/user/quote.h"
#include "core/memory.h"
#include "core/suggest.h"

#include <string.h>

const char *const function_names[] = {"place", "assign", "dispatch", "solve"};

static bool name_script(const Script *script, Error *error) {
    if (!strstr(error->message, script->source.name))
        error_prefix(error, "%s", script->source.name);
    return false;
}

bool script_call(Script *script, const Call *call, Path *path, Error *error) {
    void *copy = stock_take(&script->copies);
    Outline outline = {0};
    copy = copy ? copy : script->language->open(&script->source, &outline, error);
    spec_clear(&outline.defaults);
    if (!copy)
        return name_script(script, error);
    path_begin(path, call->exact, call->traced ? call->input_count : 0);
    bool answered = script->language->call(copy, call, path, error);
    stock_put(&script->copies, copy);
    return answered || name_script(script, error);
}

// Null if the text is no number. The caller frees it.
static char *lowest_terms(const char *text) {
    mpq_t number;
    mpq_init(number);
    Error not_a_number;
    char *lowest = rational_parse(number, text, &not_a_number) ? rational_text(number) : NULL;
    mpq_clear(number);
    return lowest;
}

static void take_parameters(Script *script, const Spec *spec) {
    for (size_t i = 0; i < spec->count; i++) {
        const SpecEntry *entry = &spec->entries[i];
        if (!spec_is_scripts_own(entry->key))
            continue;
        char *number = lowest_terms(entry->value);
        spec_set(&script->source.parameters, entry->key, number ? number : entry->value);
        free(number);
    }
}

static bool check_parameter(const SpecEntry *given, const Spec *defaults, Error *error) {
    const char *typed = spec_get(defaults, given->key);
    if (!typed) {
        Suggestion suggestion = {.typed = given->key};
        for (size_t i = 0; i < defaults->count; i++)
            suggestion_offer(&suggestion, defaults->entries[i].key);
        return FAIL(error, "its global `parameters` has no default for '%.60s'.%s", given->key,
                    suggestion_text(&suggestion));
    }
    char *number = lowest_terms(given->value);
    bool fits = typed[0] == 'n'   ? number != NULL
                : typed[0] == 'b' ? !strcmp(given->value, "true") || !strcmp(given->value, "false")
                                  : true;
    free(number);
    return fits || FAIL(error, "the parameter %.60s is %s, not '%.60s'", given->key,
                        typed[0] == 'n' ? "a number" : "true or false", given->value);
}

// The result then names every parameter, so that it does not depend on the defaults.
static bool spell_out(Algorithm *algorithm, const Spec *defaults, Error *error) {
    const Spec *given = &((Script *)algorithm->rule)->source.parameters;
    for (size_t i = 0; i < given->count; i++)
        if (!check_parameter(&given->entries[i], defaults, error))
            return false;
    for (size_t i = 0; i < defaults->count; i++) {
        const char *key = defaults->entries[i].key, *value = spec_get(given, key);
        if (spec_is_scripts_own(key))
            spec_set(&algorithm->spec, key, value ? value : defaults->entries[i].value + 1);
    }
    return true;
}

static bool choose_function(Script *script, const Outline *outline, Error *error) {
    int found = 0;
    for (Function function = FUNCTION_COUNT; function-- > 0;)
        if (outline->defines[function] && found++ == 0)
            script->function = function;
        else if (outline->defines[function])
            return FAIL(error, "it defines both %s and %s; rename the one that is only a helper",
                        function_names[function], function_names[script->function]);
    return found > 0 ||
           FAIL(error, "it must define a global function place(loads, job, problem), "
                       "assign(job, machines, state, problem), dispatch(now, waiting, machines, "
                       "state, problem) or solve(jobs, problem). A program that reads lines of "
                       "JSON is given as exec:COMMAND");
}

static bool take_traits(Algorithm *algorithm, const Outline *outline, Error *error) {
    static const unsigned traits[] = {
        [ASSIGN] = ALGO_MEMORY,
        [DISPATCH] = ALGO_NEEDS_REALTIME | ALGO_WHOLE_INPUTS,
        [SOLVE] = ALGO_OFFLINE | ALGO_WHOLE_INPUTS,
    };
    Function function = ((Script *)algorithm->rule)->function;
    algorithm->traits |= traits[function];
    if (outline->chooses)
        algorithm->traits |= ALGO_MIXTURE | ALGO_MAY_SAMPLE | ALGO_WHOLE_INPUTS;
    if (function != SOLVE && spec_get(&algorithm->spec, "offline"))
        return FAIL(error, "%s is online; to see every job, define solve(jobs, problem)",
                    function_names[function]);
    if (function == SOLVE)
        spec_set(&algorithm->spec, "offline", "true");
    return function == DISPATCH || !algorithm->problem.realtime ||
           FAIL(error,
                "%s takes no release times; define dispatch(now, waiting, machines, state, "
                "problem), or drop --arrival realtime",
                function_names[function]);
}

bool script_prepare(Algorithm *algorithm, const Language *language, Error *error) {
    Script *script = algorithm->rule;
    const char *text = spec_get(&algorithm->spec, "script");
    const char *file = spec_get(&algorithm->spec, "file");
    if (!text)
        return FAIL(error, "the script is missing; name its file, as in --algo mine.py");
    char *name = copy_text(file ? file : spec_default_file(&algorithm->spec));
    make_printable(name);
    *script = (Script){language, {name, text, .problem = &algorithm->problem}, .view = VIEW_TRUE};
    omp_init_lock(&script->lock);
    stock_init(&script->copies);
    script->decisions = decisions_new();
    take_parameters(script, &algorithm->spec);
    Outline outline = {0};
    void *copy = language->open(&script->source, &outline, error);
    if (copy)
        stock_put(&script->copies, copy);
    bool prepared = copy && choose_function(script, &outline, error) &&
                    spell_out(algorithm, &outline.defaults, error) &&
                    take_traits(algorithm, &outline, error);
    spec_clear(&outline.defaults);
    return prepared || name_script(script, error);
}

void script_dispose(void *rule) {
    Script *script = rule;
    if (!script->language)
        return;
    stock_clear(&script->copies, script->language->close);
    decisions_let_go(script->decisions);
    omp_destroy_lock(&script->lock);
    spec_clear(&script->source.parameters);
    free((char *)script->source.name);
}
