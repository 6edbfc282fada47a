#include "io/show/coq/coq_list.h"

#include "core/memory.h"
#include "core/text.h"

#include <stdbool.h>
#include <string.h>

// A shorter run takes fewer words in full.
enum { LEAST_REPEATED = 5, LEAST_BORROWED = 8 };

void terms_push(Terms *terms, char *term) {
    terms->at = reserve(terms->at, &terms->capacity, terms->count + 1, sizeof(char *));
    terms->at[terms->count++] = term;
}

void terms_clear(Terms *terms) {
    for (size_t i = 0; i < terms->count; i++)
        free(terms->at[i]);
    free(terms->at);
    *terms = (Terms){0};
}

static int term_order(const void *left, const void *right) {
    const char *a = *(char *const *)left, *b = *(char *const *)right;
    size_t a_length = strlen(a), b_length = strlen(b);
    return a_length == b_length ? strcmp(a, b) : a_length < b_length ? -1 : 1;
}

void terms_sort(Terms *terms) {
    if (terms->count)
        qsort(terms->at, terms->count, sizeof(char *), term_order);
}

static size_t common_run(const Terms *a, size_t in_a, const Terms *b, size_t in_b) {
    size_t run = 0;
    while (in_a + run < a->count && in_b + run < b->count &&
           !strcmp(a->at[in_a + run], b->at[in_b + run]))
        run++;
    return run;
}

char *terms_join_after(const Terms *terms, const Terms *earlier, const char *source) {
    Text text;
    text_open(&text);
    bool in_brackets = false;
    for (size_t at = 0, old = 0, taken; at < terms->count; at += taken) {
        while (old < earlier->count && term_order(&earlier->at[old], &terms->at[at]) < 0)
            old++;
        size_t borrowed = common_run(terms, at, earlier, old);
        size_t repeated = 1 + common_run(terms, at, terms, at + 1);
        const char *joint = in_brackets ? "] ++ " : at ? " ++ " : "";
        if (borrowed >= MAX(repeated, (size_t)LEAST_BORROWED)) {
            taken = borrowed;
            fprintf(text.out, "%spart %zu %zu (%s)", joint, old, taken, source);
        } else if (repeated >= LEAST_REPEATED) {
            taken = repeated;
            fprintf(text.out, "%stimes %zu (%s)", joint, taken, terms->at[at]);
        } else {
            taken = 1;
            fprintf(text.out, "%s%s", in_brackets ? "; " : at ? " ++ [" : "[", terms->at[at]);
        }
        in_brackets = taken == 1;
        old += MIN(taken, borrowed);
    }
    fputs(in_brackets ? "]" : terms->count ? "" : "[]", text.out);
    return text_close(&text);
}

char *terms_join(const Terms *terms) {
    return terms_join_after(terms, &(Terms){0}, "");
}
