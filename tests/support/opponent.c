#include "support/opponent.h"

#include <criterion/criterion.h>

Algorithm *opponent_on(const char *text, const Problem *problem) {
    Spec spec = {0};
    Error error = {0};
    Algorithm *algorithm = NULL;
    if (spec_parse(&spec, text, &error))
        algorithm = algorithm_new(&spec, problem, &error);
    spec_clear(&spec);
    cr_assert_not_null(algorithm, "%s: %s", text, error.message);
    return algorithm;
}

Algorithm *opponent_new(const char *text, Objective objective, int machines) {
    Problem problem;
    problem_init(&problem, objective, machines);
    Algorithm *algorithm = opponent_on(text, &problem);
    problem_clear(&problem);
    return algorithm;
}
