// A score: the online value over an offline one that is no better than it needs to be.
#include "adversary/search/scoring/arena.h"

#include "core/memory.h"

#include <math.h>

enum {
    THOROUGH_PACKING = 20000,
    PROOF_PACKING = 1500, // a promised optimum has to be proved
};

static double rough_ratio(const Space *space, double online, double offline) {
    double above = space->cover ? offline : online;
    double below = space->cover ? online : offline;
    if (online < 0)
        return 0;
    if (below > 0)
        return above / below;
    return above > 0 ? INFINITY : 1;
}

// The online value that gives this ratio, or 0.
static double value_for(const Space *space, double ratio, double offline) {
    return ratio <= 0 ? 0 : space->cover ? offline / ratio : offline * ratio;
}

// A bound on the optimum from the volume and the tallest job; negative if outside the space.
static double optimum_bound(const Space *space, const Candidate *candidate) {
    int64_t least = 1;
    int64_t tallest = 0;
    uint64_t total = 0;
    for (int job = 0; job < candidate->count; job++) {
        least = MIN(least, candidate->size[job]);
        tallest = MAX(tallest, candidate->size[job]);
        total += (uint64_t)candidate->size[job];
    }
    int64_t latest = candidate->count > 0 ? candidate->release[candidate->count - 1] : 0;
    // The first test keeps `total` from wrapping; the second is what the solver asks for.
    if ((double)(tallest + latest) * candidate->count >= 0x1p63 ||
        (double)total + (double)latest * candidate->count >= 0x1p60)
        return -1;
    if (least < 1 || MAX(tallest, latest) > space->largest || candidate->count < space->min_jobs ||
        candidate->count > space->max_jobs ||
        (space->fixed_sum > 0 && (double)total != space->fixed_sum))
        return -1;
    double capacity = space->related ? 0 : space->machines;
    for (int i = 0; i < candidate->speed_count; i++)
        capacity += (double)candidate->speed[i];
    double mean = (double)total / capacity;
    if (!space->cover)
        return MAX(mean, (double)tallest / (double)candidate_top_speed(candidate));
    if (space->related || space->machines == 1)
        return mean;
    return MIN(mean, (double)(total - (uint64_t)tallest) / (capacity - 1));
}

// The algorithm is told the optimum, so that comes first and must be proved.
static double score_with_promise(Arena *arena, Candidate *candidate, Aim aim, double bound,
                                 double threshold) {
    const Space *space = arena->space;
    candidate->optimum = arena_offline_value(arena, candidate);
    if (candidate->optimum != bound) {
        uint64_t work = arena->packing_work ? MAX(arena->packing_work, PROOF_PACKING) : 0;
        if (!arena_optimise(arena, candidate, space->machines, true, work))
            return 0;
        candidate->optimum = arena_offline_value(arena, candidate);
    }
    bool binds = space->fixed_opt > 0;
    if (candidate->optimum == 0 ||
        (binds && fabs(candidate->optimum / space->fixed_opt - 1) > 1e-13))
        return 0;
    double wanted = value_for(space, threshold, candidate->optimum);
    return rough_ratio(space, arena_online_value(arena, candidate, aim, wanted),
                       candidate->optimum);
}

static double score_freely(Arena *arena, Candidate *candidate, Aim aim, double bound,
                           double threshold) {
    const Space *space = arena->space;
    double online = arena_online_value(arena, candidate, aim, value_for(space, threshold, bound));
    // No offline schedule beats the bound, so most candidates are refused without one.
    if (rough_ratio(space, online, bound) < threshold)
        return 0;
    candidate->optimum = arena_offline_value(arena, candidate);
    double ratio = rough_ratio(space, online, candidate->optimum);
    if (candidate->optimum == bound || (threshold > 0 && ratio >= threshold))
        return ratio;
    if (threshold > 0 && online > 0 && !space->related && !space->realtime) {
        Instance instance = arena_instance(arena, candidate, space->machines);
        int64_t limit = (int64_t)(space->cover ? ceil(online * threshold) : online / threshold);
        if (arena_decide(arena, candidate, &instance, limit, true, arena->packing_work) != OPT_YES)
            return 0;
    } else {
        arena_optimise(arena, candidate, space->machines, true, arena->packing_work);
    }
    candidate->optimum = arena_offline_value(arena, candidate);
    return rough_ratio(space, online, candidate->optimum);
}

double arena_score(Arena *arena, Candidate *candidate, Aim aim, double threshold) {
    arena->effort.evals++;
    arena->effort.work += 100;
    double bound = optimum_bound(arena->space, candidate);
    if (bound < 0 || arena->effort.failed)
        return candidate->ratio = 0;
    size_t mark = amount_mark();
    double ratio = arena->space->problem->knows_opt
                       ? score_with_promise(arena, candidate, aim, bound, threshold)
                       : score_freely(arena, candidate, aim, bound, threshold);
    amount_release(mark);
    candidate->ratio = ratio < threshold || arena->effort.failed ? 0 : ratio;
    if (candidate->ratio > 0)
        history_keep(&arena->history, arena->space->machines);
    return candidate->ratio;
}

double arena_settle(Arena *arena, Candidate *candidate, Aim aim) {
    uint64_t usual = arena->packing_work;
    arena->packing_work = usual ? THOROUGH_PACKING : 0;
    double ratio = arena_score(arena, candidate, aim, 0);
    arena->packing_work = usual;
    return ratio;
}
