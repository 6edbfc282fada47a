#include "algos/table.h"

#include "core/suggest.h"

#include <string.h>

extern const AlgorithmType algo_list, algo_kpt, algo_mr, algo_fill;

const AlgorithmType *const algorithm_types[] = {&algo_list, &algo_kpt, &algo_mr, &algo_fill, NULL};

const AlgorithmType *algorithm_find(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (const AlgorithmType *const *type = algorithm_types; *type; type++) {
        const char *alias = (*type)->alias;
        if (strcmp((*type)->name, name) == 0 || (alias && strcmp(alias, name) == 0))
            return *type;
        suggestion_offer(&suggestion, (*type)->name);
        if (alias)
            suggestion_offer(&suggestion, alias);
    }
    error_set(error, "there is no algorithm '%.60s'.%s 'adversary algos' lists them all", name,
              suggestion_text(&suggestion));
    return NULL;
}
