// The last steps before a result is reported.
#include "adversary/search/state.h"

#include "adversary/search/polish.h"
#include "adversary/search/proof.h"
#include "adversary/search/shrink.h"
#include "adversary/search/vertex.h"
#include "core/budget.h"
#include "core/memory.h"

enum { VERTEX_WORK = 1500000000, SHRINK_WORK = 150000000, VERTICES = 2 };

// The best of many estimates is biased upwards, so the one to report is drawn afresh.
static void estimate_again(Search *search) {
    Sequence fresh;
    sequence_init(&fresh);
    sequence_copy(&fresh, &search->best);
    uint64_t seed = scramble(search->settings.seed ^ ~search->tasks) >> 12;
    Error failed;
    if (draft_prove(&fresh, &search->rungs[0].space, PROOF_PACKING_WORK, seed, &failed))
        sequence_swap(&search->best, &fresh);
    sequence_clear(&fresh);
}

static void try_vertices(Search *search, Arena *arena) {
    const Space *space = arena->space;
    double best = ratio_to_double(&search->best.ratio);
    Candidate candidate = {0};
    int tried = 0;
    for (int aim = AIM_COUNT - 1; aim >= 0; aim--) {
        const Pool *pool = &search->rungs[0].pools[aim];
        for (int i = 0; i < pool->count && tried < VERTICES && !arena_spent(arena); i++) {
            if (pool->members[i].ratio < best * (1 - 10 * SAME_RATIO))
                break;
            tried++;
            candidate_copy(&candidate, &pool->members[i]);
            candidate_rescale(&candidate, space);
            vertex_improve(arena, &candidate, (Aim)aim, &search->best);
        }
    }
    candidate_clear(&candidate);
}

void search_finish(Search *search, double deadline) {
    if (!search->has_best || stop_requested())
        return;
    if (search->best.online_kind == ONLINE_ESTIMATE) {
        estimate_again(search);
        return;
    }
    Arena *arena = search_side_arena(search, 0, VERTEX_WORK, deadline);
    if (!arena)
        return;
    if (!search_report(search).reached_bound)
        try_vertices(search, arena);
    arena = search_side_arena(search, 0, SHRINK_WORK, deadline);
    Sequence *best = &search->best;
    bool has_limit = best->limit.infinite || mpq_sgn(best->limit.value) != 0;
    if (has_limit)
        shrink_scale(arena, best);
    else
        shrink(arena, best, &best->ratio);
}
