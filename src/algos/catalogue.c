#include "algos/catalogue.h"

#include "core/suggest.h"

#include <string.h>

extern const AlgorithmType algo_list, algo_kpt, algo_kpt_after, algo_kpt_mean, algo_bfkv, algo_mr,
    algo_albers, algo_azar_regev, algo_lpt, algo_sleepy, algo_fill, algo_slow_fast,
    algo_biased_greedy, algo_next_cover, algo_rfill, algo_rfill_greedy, algo_partition, algo_ps_a1,
    algo_ps_a2, algo_ps_a3, algo_ps_guess, algo_best_of, algo_earliest_finish, algo_lua,
    algo_python, algo_exec;

const AlgorithmType *const algorithm_types[] = {&algo_list,
                                                &algo_earliest_finish,
                                                &algo_kpt,
                                                &algo_kpt_after,
                                                &algo_kpt_mean,
                                                &algo_bfkv,
                                                &algo_mr,
                                                &algo_albers,
                                                &algo_azar_regev,
                                                &algo_lpt,
                                                &algo_sleepy,
                                                &algo_fill,
                                                &algo_slow_fast,
                                                &algo_biased_greedy,
                                                &algo_next_cover,
                                                &algo_rfill,
                                                &algo_rfill_greedy,
                                                &algo_partition,
                                                &algo_ps_a1,
                                                &algo_ps_a2,
                                                &algo_ps_a3,
                                                &algo_ps_guess,
                                                &algo_best_of,
                                                &algo_lua,
                                                &algo_python,
                                                &algo_exec,
                                                NULL};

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
