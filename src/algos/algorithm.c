#include "algos/algorithm.h"

#include "algos/catalogue.h"
#include "algos/constants.h"
#include "core/memory.h"
#include "core/suggest.h"

#include <string.h>

static bool check_key(const AlgorithmType *type, const char *key, Error *error) {
    Suggestion suggestion = {.typed = key};
    Error known = {"no parameters"};
    for (const Parameter *p = type->parameters; p && p->key; p++) {
        if (strcmp(p->key, key) == 0)
            return true;
        suggestion_offer(&suggestion, p->key);
        bool first = p == type->parameters;
        error_set(&known, "%s%s%s", first ? "" : known.message, first ? "" : ", ", p->key);
    }
    return FAIL(error, "%s has no parameter '%.60s'; it takes %s.%s", type->name, key,
                known.message, suggestion_text(&suggestion));
}

static bool spell_out(Algorithm *algorithm, const Spec *given, Error *error) {
    const AlgorithmType *type = algorithm->type;
    for (size_t i = 0; i < given->count; i++)
        if (!spec_default_file(given) && !check_key(type, given->entries[i].key, error))
            return false;
    algorithm->spec.name = copy_text(type->name);
    for (const Parameter *p = type->parameters; p && p->key; p++) {
        const char *value = spec_get(given, p->key);
        if (value || p->fallback)
            spec_set(&algorithm->spec, p->key, value ? value : p->fallback);
    }
    for (size_t i = 0; i < given->count; i++)
        spec_set(&algorithm->spec, given->entries[i].key, given->entries[i].value);
    return true;
}

static void add_implied_promises(Algorithm *algorithm) {
    algorithm->problem.knows_opt |= (algorithm->traits & ALGO_NEEDS_OPT) != 0;
    algorithm->problem.decreasing |= (algorithm->traits & ALGO_NEEDS_ORDER) != 0;
    algorithm->problem.realtime |= (algorithm->traits & ALGO_NEEDS_REALTIME) != 0;
}

static bool check_model(const Algorithm *algorithm, Error *error) {
    const Problem *problem = &algorithm->problem;
    const char *name = algorithm->type->name;
    if (problem_is_related(problem) && !(algorithm->traits & ALGO_RELATED))
        return FAIL(error, "%s is defined on identical machines only; drop --speeds", name);
    if (problem->realtime && !(algorithm->traits & (ALGO_REALTIME | ALGO_NEEDS_REALTIME)))
        return FAIL(error, "%s is not defined for release times; drop --arrival realtime", name);
    if (problem->realtime && problem->objective == COVER)
        return FAIL(error, "real-time arrival is defined for makespan only; drop --objective");
    return true;
}

static bool count_schedules(Algorithm *algorithm, Error *error) {
    Problem *problem = &algorithm->problem;
    size_t kept = algorithm->traits & ALGO_PARALLEL ? algorithm->schedules : 1;
    if (problem->schedules > 0 && kept > (size_t)problem->schedules)
        return FAIL(error,
                    "%s keeps %zu schedules here, more than the %d allowed; drop --schedules",
                    algorithm->type->name, kept, problem->schedules);
    if (problem->schedules == 0 && kept > 1)
        problem->schedules = (int)MIN(kept, INT32_MAX);
    return true;
}

static bool prepare(Algorithm *algorithm, const Spec *spec, Error *error) {
    const AlgorithmType *type = algorithm->type;
    add_implied_promises(algorithm);
    if (!spell_out(algorithm, spec, error) || !check_model(algorithm, error))
        return false;
    if (type->prepare && !type->prepare(algorithm, error))
        return false;
    add_implied_promises(algorithm);
    return check_model(algorithm, error) && count_schedules(algorithm, error);
}

Algorithm *algorithm_new(const Spec *spec, const Problem *problem, Error *error) {
    const AlgorithmType *type = algorithm_find(spec->name, error);
    if (!type)
        return NULL;
    Algorithm *algorithm = NEW(Algorithm, 1);
    algorithm->type = type;
    algorithm->traits = type->traits;
    algorithm->schedules = 1;
    algorithm->rule = allocate(1, type->rule_size);
    problem_init(&algorithm->problem, problem->objective, problem->machines);
    problem_copy(&algorithm->problem, problem);
    if (prepare(algorithm, spec, error))
        return algorithm;
    algorithm_free(algorithm);
    return NULL;
}

void algorithm_free(Algorithm *algorithm) {
    if (!algorithm)
        return;
    if (algorithm->type->dispose)
        algorithm->type->dispose(algorithm->rule);
    constants_free(algorithm->constants);
    free(algorithm->rule);
    spec_clear(&algorithm->spec);
    problem_clear(&algorithm->problem);
    free(algorithm);
}

void algorithm_drop_defaults(Spec *chosen, const Spec *spec, const Problem *problem) {
    Error keeps_all;
    Algorithm *plain = algorithm_new(&(Spec){.name = spec->name}, problem, &keeps_all);
    *chosen = (Spec){.name = copy_text(spec->name)};
    for (const SpecEntry *entry = spec->entries; entry < spec->entries + spec->count; entry++) {
        const char *usual = plain ? spec_get(&plain->spec, entry->key) : NULL;
        if (!usual || strcmp(usual, entry->value) != 0)
            spec_set(chosen, entry->key, entry->value);
    }
    algorithm_free(plain);
}

void algorithm_study(Algorithm *algorithm, const Algorithm *like) {
    if (algorithm->type->study)
        algorithm->type->study(algorithm, like);
}

bool algorithm_proven_bound(const Algorithm *algorithm, mpq_t bound) {
    return algorithm->type->proven_bound && algorithm->type->proven_bound(algorithm, bound);
}

// A promised makespan that is too high does no harm if the adversary can make it exact afterwards,
// by filling each offline machine: the jobs so far stay where they are, so the algorithm's makespan
// cannot fall. These are the cases in which it cannot.
bool promise_needs_proof(const Problem *problem, unsigned traits) {
    if (!problem->knows_opt)
        return false;
    if (problem->objective == COVER) // further jobs would not lower the optimum
        return true;
    if (problem->knows_sum) // they would change the sum
        return true;
    if (traits & ALGO_OFFLINE) // it would see them, and might place the others differently
        return true;
    // They would be released while the algorithm still decides. One that never reads the promise
    // plays the same under the true one, and its ratio is then no lower.
    return problem->realtime && traits & (ALGO_NEEDS_OPT | ALGO_SEES_PROMISES);
}
