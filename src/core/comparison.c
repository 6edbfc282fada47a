#include "core/comparison.h"

#include <stdlib.h>

void comparison_clear(Comparison *comparison) {
    while (comparison->count)
        mpq_clear(comparison->terms[--comparison->count].weight);
}

void comparisons_clear(Comparisons *comparisons) {
    for (size_t i = 0; i < comparisons->count; i++)
        comparison_clear(&comparisons->at[i]);
    free(comparisons->at);
    *comparisons = (Comparisons){0};
}
