// Long lists as short Coq terms. Coq reads only some 20,000 words a second, and a layered strategy
// lists millions of jobs, most of them as the node before it does.
#pragma once

#include <stddef.h>

// Coq terms, which the list owns. A zeroed list is empty.
typedef struct {
    char **at;
    size_t count, capacity;
} Terms;

void terms_push(Terms *terms, char *term);
void terms_clear(Terms *terms);
void terms_sort(Terms *terms); // the shorter first, which for names of numbers is by value

// One term for the whole list, with a run of equal terms as `times COUNT TERM`. The caller frees
// it.
char *terms_join(const Terms *terms);

// The same, and a run that is also in `earlier` is `part FIRST COUNT (source)`. Both are sorted.
char *terms_join_after(const Terms *terms, const Terms *earlier, const char *source);
