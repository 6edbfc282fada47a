#include "adversary/search/portfolio/pool.h"

#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>

static int kind_of(const Candidate *candidate) {
    return candidate->count < 64 ? candidate->count
                                 : (int)(64 + 24 * log2(candidate->count / 64.0));
}

// Inputs with one ratio are most often one input with its jobs cut differently.
static bool same_ratio(const Candidate *a, const Candidate *b) {
    return fabs(a->ratio - b->ratio) <= 10 * SAME_RATIO;
}

// An equal one takes the place of the old, which lets a plateau be crossed.
static bool displaces(const Candidate *new, const Candidate *old) {
    return same_ratio(new, old) ? new->count <= old->count : new->ratio > old->ratio;
}

static bool are_rivals(const Candidate *a, const Candidate *b) {
    return same_ratio(a, b) || kind_of(a) == kind_of(b);
}

Admission pool_offer(Pool *pool, const Candidate *candidate) {
    if (candidate->count == 0 || !(candidate->ratio > 0))
        return REFUSED;
    Candidate *members = pool->members;
    bool is_news = true;
    for (int i = 0; i < pool->count; i++) {
        if (are_rivals(candidate, &members[i]) && !displaces(candidate, &members[i]))
            return REFUSED;
        is_news &= !same_ratio(candidate, &members[i]);
    }
    int kept = 0;
    for (int i = 0; i < pool->count; i++)
        if (!are_rivals(candidate, &members[i]))
            candidate_swap(&members[kept++], &members[i]);
    if (kept == POOL_SIZE && !displaces(candidate, &members[POOL_SIZE - 1]))
        return REFUSED;
    int at = MIN(kept, POOL_SIZE - 1);
    pool->count = at + 1;
    candidate_copy(&members[at], candidate);
    for (; at > 0 && members[at].ratio > members[at - 1].ratio; at--)
        candidate_swap(&members[at], &members[at - 1]);
    if (!is_news)
        return REFUSED;
    return at == 0 ? NEW_BEST : ENTERED;
}

void pool_clear(Pool *pool) {
    for (int i = 0; i < POOL_SIZE; i++)
        candidate_clear(&pool->members[i]);
    pool->count = 0;
}

// Programs with one ratio are most often one program with different padding.
static bool same_kind(const Program *a, const Program *b) {
    if (fabs(a->ratio - b->ratio) < 2e-5)
        return true;
    bool same = a->length == b->length && a->closes == b->closes;
    for (int i = 0; same && i < a->length; i++)
        same = a->moves[i].kind == b->moves[i].kind &&
               sand_is_fine(a->moves[i].sand) == sand_is_fine(b->moves[i].sand);
    return same;
}

Admission shelf_offer(Shelf *shelf, const Program *program) {
    if (program->length == 0 || !(program->ratio > 0))
        return REFUSED;
    bool record = shelf->count == 0 || program->ratio > shelf->members[0].ratio + 1e-5;
    int at = 0;
    while (at < shelf->count && !same_kind(&shelf->members[at], program))
        at++;
    if (at == shelf->count && shelf->count < SHELF_SIZE)
        shelf->members[shelf->count++] = (Program){0};
    at = MIN(at, SHELF_SIZE - 1);
    if (program_merit(program) <= program_merit(&shelf->members[at]))
        return REFUSED;
    for (; at > 0 && program->ratio > shelf->members[at - 1].ratio; at--)
        shelf->members[at] = shelf->members[at - 1];
    shelf->members[at] = *program;
    return record ? NEW_BEST : ENTERED;
}

int pick_rank(Pcg *pcg, int count) {
    return (int)(pow(pcg_unit(pcg), 2.5) * count);
}
