// The last steps before a result is reported.
#include "adversary/search/portfolio/state.h"

#include "adversary/score.h"
#include "adversary/search/polish/polish.h"
#include "adversary/search/polish/vertex.h"
#include "adversary/search/scoring/proof.h"
#include "adversary/search/shrink/shrink.h"
#include "core/budget.h"
#include "core/memory.h"

#include <string.h>

enum { VERTEX_WORK = 1500000000, SHRINK_WORK = 150000000, VERTICES = 2, READABLE_DIGITS = 18 };
enum { FULL_AUDIT_WORK = 30000 }; // jobs times machines; `verify` has no such limit

// The best of many estimates is biased upwards, so the one to report is drawn afresh.
static void estimate_again(Search *search) {
    Sequence fresh;
    sequence_init(&fresh);
    sequence_copy(&fresh, &search->best);
    uint64_t seed = scramble(search->settings.seed ^ ~search->tasks) >> 12;
    Error failed;
    OptLimits limits = {
        .deadline = cutoff(), .work = PROOF_PACKING_WORK, .memory = PROOF_MEMORY, .warm = true};
    if (score_sequence(&fresh, search->rungs[0].space.algorithm, &limits, SCRUTINY_FULL, seed,
                       &failed))
        sequence_swap(&search->best, &fresh);
    sequence_clear(&fresh);
}

static bool has_limit(const Sequence *sequence) {
    return sequence->limit.infinite || mpq_sgn(sequence->limit.value) != 0;
}

// A point just inside a boundary is arbitrary, so it is not worth numbers of many more digits than
// the best input has, when that lies as close: then only its limit is taken.
static void take_vertex(Search *search, Arena *arena, const Candidate *candidate, Aim aim) {
    Sequence *best = &search->best;
    Sequence vertex;
    sequence_init(&vertex);
    sequence_copy(&vertex, best);
    vertex_improve(arena, candidate, aim, &vertex);
    bool unwieldy = mpz_sizeinbase(mpq_denref(vertex.ratio.value), 10) > READABLE_DIGITS;
    if (has_limit(&vertex) && unwieldy && vertex.input.size.count >= best->input.size.count &&
        ratio_to_double(&vertex.limit) < ratio_to_double(&best->ratio) * (1 + 10 * SAME_RATIO)) {
        ratio_copy(&best->limit, &vertex.limit);
    } else {
        search->improvements += ratio_compare(&vertex.ratio, &best->ratio) > 0;
        sequence_swap(best, &vertex);
    }
    sequence_clear(&vertex);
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
            take_vertex(search, arena, &candidate, (Aim)aim);
        }
    }
    candidate_clear(&candidate);
}

// An audit compares two new plays, and both may differ from the one that the search kept.
static bool plays_as_kept(const Sequence *best, const Schedule *again, Error *error) {
    if (best->online_kind != ONLINE_SCHEDULE ||
        !memcmp(again->machine, best->online.machine, again->count * sizeof *again->machine))
        return true;
    char *name = spec_text(&best->algorithm);
    error_set(error, "%.200s played the best input in two ways, but must be a pure function", name);
    free(name);
    return false;
}

static bool audit_in_full(const Search *search, Error *error) {
    const Algorithm *algorithm = search->rungs[0].space.algorithm;
    const Sequence *best = &search->best;
    if (!algorithm->type->audit ||
        best->input.size.count * (size_t)best->problem.machines > FULL_AUDIT_WORK)
        return true;
    // As `verify` will meet it, with nothing that the search has learnt about it.
    Algorithm *unknown = algorithm_new(&algorithm->spec, &best->problem, error);
    if (!unknown)
        return past_cutoff();
    Schedule again;
    schedule_init(&again);
    Player player;
    bool sound = player_open(&player, unknown, error) &&
                 player_replay(&player, &best->problem, &best->input, 0, &again, error) &&
                 plays_as_kept(best, &again, error);
    player_close(&player);
    algorithm_free(unknown);
    schedule_clear(&again);
    return sound || past_cutoff();
}

bool search_finish(Search *search, double deadline, Error *error) {
    if (!search->has_best || stop_requested())
        return true;
    if (search->best.online_kind == ONLINE_ESTIMATE) {
        estimate_again(search);
        return true;
    }
    Arena *arena = search_side_arena(search, 0, VERTEX_WORK, deadline);
    if (!arena)
        return true;
    if (!search_report(search).reached_bound)
        try_vertices(search, arena);
    arena = search_side_arena(search, 0, SHRINK_WORK, deadline);
    Sequence *best = &search->best;
    if (has_limit(best))
        shrink_scale(arena, best);
    else
        shrink(arena, best, &best->ratio);
    return audit_in_full(search, error);
}
