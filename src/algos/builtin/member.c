#include "algos/builtin/member.h"

#include "algos/catalogue.h"
#include "core/memory.h"

#include <string.h>

static bool may_be_member(const Algorithm *outer, const Spec *spec, Error *error) {
    const char *name = outer->type->name;
    const AlgorithmType *type = algorithm_find(spec->name, error);
    if (!type)
        return false;
    if (type->traits & ALGO_USERS)
        return FAIL(error, "%s takes built-in algorithms only", name);
    if (type->traits & (ALGO_MIXTURE | ALGO_SAMPLED))
        return FAIL(error, "%s takes deterministic algorithms only, and %s is not", name,
                    type->name);
    if (type == outer->type || strcmp(type->name, "best-of") == 0)
        return FAIL(error, "%s cannot hold %s", name, type->name);
    return true;
}

Algorithm *member_new(const Algorithm *outer, const char *text, const Problem *problem,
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

char *member_unbracket(const char *text) {
    int length = (int)strlen(text);
    if (length >= 2 && strchr("[(", text[0]) && strchr("])", text[length - 1]))
        return format_text("%.*s", length - 2, text + 1);
    return copy_text(text);
}
