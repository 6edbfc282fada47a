#include "algos/builtin/factors.h"

#include "algos/catalogue.h"
#include "core/memory.h"

#include <string.h>

void factor_to_mpq(mpq_t number, Factor factor) {
    size_t mark = amount_mark();
    amount_to_mpq(number, factor_value(factor));
    amount_release(mark);
}

bool rule_parameter(Algorithm *algorithm, const char *key, const char *least, const char *most,
                    Factor *factor, Error *error) {
    mpq_t value;
    mpq_init(value);
    bool valid = algorithm_parameter(algorithm, key, least, most, value, error);
    if (valid)
        *factor = algorithm_factor(algorithm, value);
    mpq_clear(value);
    return valid;
}

Amount rule_constant(Algorithm *algorithm, Amount value) {
    mpq_t number;
    mpq_init(number);
    amount_to_mpq(number, value);
    Amount constant = algorithm_constant(algorithm, number);
    mpq_clear(number);
    return constant;
}

Factor rule_factor(Algorithm *algorithm, Amount value) {
    mpq_t number;
    mpq_init(number);
    amount_to_mpq(number, value);
    Factor factor = algorithm_factor(algorithm, number);
    mpq_clear(number);
    return factor;
}

bool rule_guarded_bound(const Algorithm *algorithm, Factor alpha, mpq_t bound) {
    int64_t m = algorithm->problem.machines;
    factor_to_mpq(bound, alpha);
    if (mpq_cmp_si(bound, 2 * m - 1, (unsigned long)m) < 0)
        rational_set(bound, 2 * m - 1, m);
    return algorithm->problem.objective == MAKESPAN;
}

static bool may_be_member(const Algorithm *outer, const Spec *spec, Error *error) {
    const char *name = outer->type->name;
    if (strcmp(spec->name, "lua") == 0 || strcmp(spec->name, "exec") == 0)
        return FAIL(error, "%s takes built-in algorithms only", name);
    const AlgorithmType *type = algorithm_find(spec->name, error);
    if (!type)
        return false;
    if (type->traits & (ALGO_MIXTURE | ALGO_SAMPLED))
        return FAIL(error, "%s takes deterministic algorithms only, and %s is not", name,
                    type->name);
    if (type == outer->type || strcmp(type->name, "best-of") == 0)
        return FAIL(error, "%s cannot hold %s", name, type->name);
    return true;
}

Algorithm *rule_member(const Algorithm *outer, const char *text, const Problem *problem,
                       Error *error) {
    Spec spec = {0};
    Problem unlimited;
    problem_init(&unlimited, problem->objective, problem->machines);
    problem_copy(&unlimited, problem);
    unlimited.schedules = 0;
    Algorithm *member = NULL;
    if (spec_parse(&spec, text, error) && may_be_member(outer, &spec, error))
        member = algorithm_new(&spec, &unlimited, error);
    problem_clear(&unlimited);
    spec_clear(&spec);
    return member;
}

char *rule_unbracket(const char *text) {
    int length = (int)strlen(text);
    if (length >= 2 && strchr("[(", text[0]) && strchr("])", text[length - 1]))
        return format_text("%.*s", length - 2, text + 1);
    return copy_text(text);
}
