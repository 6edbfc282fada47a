#include "adversary/search/pool.h"

#include "adversary/search/polish.h"
#include "core/memory.h"

#include <math.h>

static int kind_of(const Candidate *candidate) {
    return candidate->count < 64 ? candidate->count
                                 : (int)(64 + 24 * log2(candidate->count / 64.0));
}

static bool ranks_above(const Candidate *a, const Candidate *b) {
    return fabs(a->ratio - b->ratio) > SAME_RATIO ? a->ratio > b->ratio : a->count < b->count;
}

Admission pool_offer(Pool *pool, const Candidate *candidate) {
    if (candidate->count == 0 || !(candidate->ratio > 0))
        return REFUSED;
    bool record = pool->count == 0 || candidate->ratio > pool->members[0].ratio + 10 * SAME_RATIO;
    int at = 0;
    while (at < pool->count && kind_of(&pool->members[at]) != kind_of(candidate))
        at++;
    bool entered = at == pool->count && pool->count < POOL_SIZE;
    pool->count += entered;
    at = MIN(at, POOL_SIZE - 1);
    // An equal one replaces the old, which lets a plateau be crossed.
    if (!entered && candidate->ratio < pool->members[at].ratio - SAME_RATIO)
        return REFUSED;
    entered |= candidate->ratio > pool->members[at].ratio + 10 * SAME_RATIO;
    candidate_copy(&pool->members[at], candidate);
    for (; at > 0 && ranks_above(&pool->members[at], &pool->members[at - 1]); at--)
        candidate_swap(&pool->members[at], &pool->members[at - 1]);
    return record ? NEW_BEST : (entered ? ENTERED : REFUSED);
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
    bool same = a->length == b->length && a->closes == b->closes &&
                (a->halvings >= FINE_SAND) == (b->halvings >= FINE_SAND);
    for (int i = 0; same && i < a->length; i++)
        same = a->moves[i].kind == b->moves[i].kind;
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
