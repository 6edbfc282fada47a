#include "search/searching.h"

#include <criterion/criterion.h>

Search *search_for(const Algorithm *algorithm, SearchSettings settings, uint64_t evals) {
    settings.threads += settings.threads == 0;
    settings.memory += settings.memory == 0 ? 1 << 30 : 0;
    Error error = {""};
    Search *search = search_new(algorithm, &settings, &error);
    cr_assert_not_null(search, "%s", error.message);
    cr_assert(search_run(search, &(SearchBudget){.evals = evals}, &error), "%s: %s",
              algorithm->type->name, error.message);
    return search;
}

void expect_ratio(const Ratio *ratio, const char *expected) {
    char *text = ratio_text(ratio);
    cr_assert_str_eq(text, expected);
    free(text);
}
