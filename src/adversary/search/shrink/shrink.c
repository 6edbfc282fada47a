#include "adversary/search/shrink/shrink.h"

#include "adversary/search/anneal/anneal.h"
#include "adversary/search/exhaustive/exhaustive.h"
#include "adversary/search/polish/polish.h"
#include "adversary/search/polish/vertex.h"
#include "adversary/search/scoring/proof.h"
#include "core/memory.h"

#include <math.h>

enum { PACKING_WORK = 2000, PROOF_COST = 3000, LAST_SMALL_OPTIMUM = 40, SEARCHABLE_JOBS = 120 };

typedef struct {
    Arena *arena;
    const Space *space;
    Sequence *best;
    Ratio keep;
    double rough_keep; // a little less, so that rounding does not refuse an equal ratio
    Sequence draft;
    Candidate candidate; // `best`, roughly
    Aim aim;
} Shrinker;

// The largest size or release time, in the input's own unit.
static void height_of(mpq_t height, const Input *input) {
    mpq_t unit;
    mpq_init(unit);
    numbers_refine_unit(unit, &input->size);
    numbers_refine_unit(unit, &input->release);
    for (size_t job = 0; job < input->size.count + input->release.count; job++) {
        size_t count = input->size.count;
        mpq_srcptr number = job < count ? input->size.at[job] : input->release.at[job - count];
        if (mpq_cmp(number, height) > 0)
            mpq_set(height, number);
    }
    if (mpq_sgn(unit) != 0)
        mpq_div(height, height, unit);
    mpq_clear(unit);
}

static bool is_simpler(const Input *a, const Input *b) {
    if (a->size.count != b->size.count)
        return a->size.count < b->size.count;
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    height_of(first, a);
    height_of(second, b);
    bool simpler = mpq_cmp(first, second) < 0;
    mpq_clears(first, second, NULL);
    return simpler;
}

static bool prove_draft(Shrinker *shrinker) {
    const Space *space = shrinker->space;
    Sequence *draft = &shrinker->draft;
    uint64_t count = draft->input.size.count;
    // An export is audited, which for an outside program takes a play for each job.
    shrinker->arena->effort.work +=
        count * (PROOF_COST + 4 * space->job_cost + space->play_cost * 8);
    Error refused;
    return draft_prove(draft, space, PACKING_WORK, 0, &refused);
}

static bool adopt_draft(Shrinker *shrinker) {
    Sequence *draft = &shrinker->draft;
    bool better = ratio_compare(&draft->ratio, &shrinker->keep) >= 0 &&
                  is_simpler(&draft->input, &shrinker->best->input);
    if (better)
        sequence_swap(shrinker->best, draft);
    return better;
}

static bool try_candidate(Shrinker *shrinker, const Candidate *candidate) {
    if (candidate->count == 0 || candidate->ratio < shrinker->rough_keep)
        return false;
    draft_from_candidate(&shrinker->draft, shrinker->space, candidate);
    return prove_draft(shrinker) && adopt_draft(shrinker);
}

static void draft_best(Shrinker *shrinker) {
    const Sequence *best = shrinker->best;
    draft_from_input(&shrinker->draft, shrinker->space, &best->problem.speeds, &best->input,
                     best->offline.machine);
}

// Leaves out a run of jobs; `heir`, unless it is negative, takes over their sizes.
static bool try_without(Shrinker *shrinker, size_t first, size_t length, long heir) {
    draft_best(shrinker);
    Input *input = &shrinker->draft.input;
    Schedule *offline = &shrinker->draft.offline;
    for (size_t job = first; heir >= 0 && job < first + length; job++)
        mpq_add(input->size.at[heir], input->size.at[heir], input->size.at[job]);
    offline->count -= length;
    for (size_t job = first; job < offline->count; job++) {
        mpq_swap(input->size.at[job], input->size.at[job + length]);
        if (input->release.count > 0)
            mpq_swap(input->release.at[job], input->release.at[job + length]);
        offline->machine[job] = offline->machine[job + length];
    }
    numbers_truncate(&input->size, offline->count);
    numbers_truncate(&input->release, offline->count);
    return prove_draft(shrinker) && adopt_draft(shrinker);
}

static void drop_jobs(Shrinker *shrinker) {
    const Numbers *sizes = &shrinker->best->input.size;
    for (size_t length = sizes->count / 2; length > 0; length /= 2)
        for (size_t end = sizes->count; end >= length && sizes->count > length; end -= length) {
            if (arena_spent(shrinker->arena))
                return;
            try_without(shrinker, end - length, length, -1);
        }
}

// Joining two jobs of one offline machine keeps the offline value.
static void merge_jobs(Shrinker *shrinker) {
    const Schedule *offline = &shrinker->best->offline;
    for (size_t job = offline->count; job-- > 0;)
        for (size_t heir = 0; heir < offline->count && !arena_spent(shrinker->arena); heir++)
            if (heir != job && offline->machine[heir] == offline->machine[job] &&
                try_without(shrinker, job, 1, (long)heir))
                break;
}

static bool refresh_candidate(Shrinker *shrinker) {
    Candidate *candidate = &shrinker->candidate;
    if (!candidate_from_sequence(candidate, shrinker->space, shrinker->best))
        return false;
    bool by_floor = shrinker->space->has_floor &&
                    arena_score(shrinker->arena, candidate, AIM_FLOOR, shrinker->rough_keep) > 0;
    shrinker->aim = by_floor ? AIM_FLOOR : AIM_VALUE;
    return arena_score(shrinker->arena, candidate, shrinker->aim, 0) > 0;
}

// Looks for another input with fewer jobs, near this one.
static void anneal_fewer(Shrinker *shrinker) {
    Arena *arena = shrinker->arena;
    Candidate trial = {0};
    bool usable =
        shrinker->best->input.size.count <= SEARCHABLE_JOBS && refresh_candidate(shrinker);
    while (usable && shrinker->candidate.count > 1 && !arena_spent(arena)) {
        candidate_copy(&trial, &shrinker->candidate);
        candidate_remove(&trial, pcg_below(&arena->pcg, trial.count));
        if (arena_score(arena, &trial, shrinker->aim, 0) == 0)
            continue;
        uint64_t work = (uint64_t)(trial.count * trial.count) * shrinker->space->job_cost * 200;
        anneal(arena, &trial, shrinker->aim, &(Cooling){3e-3, 1e-4, work, trial.count});
        polish(arena, &trial, shrinker->aim);
        snap_to_whole_numbers(arena, &trial, shrinker->aim);
        if (trial.ratio < shrinker->rough_keep - SAME_RATIO)
            continue;
        draft_from_candidate(&shrinker->draft, shrinker->space, &trial);
        if (!prove_draft(shrinker))
            continue;
        if (ratio_compare(&shrinker->draft.ratio, &shrinker->keep) < 0)
            vertex_improve(arena, &trial, shrinker->aim, &shrinker->draft);
        if (adopt_draft(shrinker))
            usable = refresh_candidate(shrinker);
    }
    candidate_clear(&trial);
}

// Complete searches of small grids: first for fewer jobs, then for as many with smaller sizes.
static void exhaust_simpler(Shrinker *shrinker, int fewer) {
    if (!tree_applies(shrinker->space))
        return;
    Candidate found = {0};
    for (int optimum = 1; optimum <= LAST_SMALL_OPTIMUM && !arena_spent(shrinker->arena);) {
        int jobs = (int)shrinker->best->input.size.count - fewer;
        int next = optimum;
        found.count = 0;
        found.ratio = MIN(shrinker->rough_keep, 1e9);
        exhaust_small_optima(shrinker->arena, &next, optimum, jobs, &found);
        bool adopted = try_candidate(shrinker, &found);
        if (!fewer && found.count > 0)
            break;
        optimum += !adopted;
    }
    candidate_clear(&found);
}

// Rounds the input onto ever finer grids, with a little annealing to mend it, until one holds.
static void round_down(Shrinker *shrinker) {
    Arena *arena = shrinker->arena;
    if (!refresh_candidate(shrinker))
        return;
    const Candidate *fine = &shrinker->candidate;
    mpq_t height;
    mpq_init(height);
    height_of(height, &shrinker->best->input);
    int64_t tallest = 1;
    for (int job = 0; job < fine->count; job++)
        tallest = MAX(tallest, MAX(fine->size[job], fine->release[job]));
    Candidate trial = {0};
    int64_t end = (int64_t)MIN(mpq_get_d(height), (double)tallest);
    for (int64_t grid = 1; grid < end && !arena_spent(arena); grid += 1 + grid / 24) {
        candidate_copy(&trial, fine);
        double factor = (double)grid / (double)tallest;
        for (int job = 0; job < trial.count; job++) {
            trial.size[job] = MAX(1, llround((double)trial.size[job] * factor));
            trial.release[job] = llround((double)trial.release[job] * factor);
        }
        double spare = fine->ratio - shrinker->rough_keep;
        bool hopeful = spare * (double)grid > 0.01 || grid < LAST_SMALL_OPTIMUM;
        if (arena_score(arena, &trial, shrinker->aim, 0) == 0)
            continue;
        if (hopeful && trial.ratio < shrinker->rough_keep) {
            double heat = 0.2 / (double)grid;
            anneal(arena, &trial, shrinker->aim,
                   &(Cooling){heat, heat / 10, arena->effort.work_limit / 1000, trial.count});
        }
        if (try_candidate(shrinker, &trial))
            end = MIN(end, 2 * grid);
    }
    candidate_clear(&trial);
    mpq_clear(height);
}

static Shrinker shrinker_open(Arena *arena, Sequence *sequence, const Ratio *keep) {
    Shrinker shrinker = {.arena = arena, .space = arena->space, .best = sequence};
    ratio_init(&shrinker.keep);
    ratio_copy(&shrinker.keep, keep);
    shrinker.rough_keep = ratio_to_double(keep) * (1 - 1e-13);
    sequence_init(&shrinker.draft);
    return shrinker;
}

static void shrinker_close(Shrinker *shrinker) {
    ratio_clear(&shrinker->keep);
    sequence_clear(&shrinker->draft);
    candidate_clear(&shrinker->candidate);
}

void shrink_scale(Arena *arena, Sequence *sequence) {
    Shrinker shrinker = shrinker_open(arena, sequence, &sequence->ratio);
    draft_best(&shrinker);
    Error refused;
    if (draft_make_whole(&shrinker.draft) &&
        draft_prove(&shrinker.draft, arena->space, PROOF_PACKING_WORK, 0, &refused) &&
        ratio_compare(&shrinker.draft.ratio, &shrinker.keep) >= 0) {
        if (ratio_compare(&shrinker.draft.ratio, &sequence->limit) < 0)
            ratio_copy(&shrinker.draft.limit, &sequence->limit);
        shrinker.draft.offline.optimal |= sequence->offline.optimal;
        sequence_swap(sequence, &shrinker.draft);
    }
    shrinker_close(&shrinker);
}

static void exhaust_fewer(Shrinker *shrinker) {
    exhaust_simpler(shrinker, 1);
}

static void exhaust_smaller(Shrinker *shrinker) {
    exhaust_simpler(shrinker, 0);
}

void shrink(Arena *arena, Sequence *sequence, const Ratio *keep) {
    static void (*const steps[])(Shrinker *) = {drop_jobs,    merge_jobs,      exhaust_fewer,
                                                anneal_fewer, exhaust_smaller, round_down};
    Shrinker shrinker = shrinker_open(arena, sequence, keep);
    Effort *effort = &arena->effort;
    uint64_t limit = effort->work_limit;
    // Each step gets an even share of what the earlier ones left.
    for (size_t i = 0; i < LENGTH(steps) && effort->work < limit && !arena_halted(arena); i++) {
        effort->work_limit = effort->work + (limit - effort->work) / (LENGTH(steps) - i);
        steps[i](&shrinker);
    }
    effort->work_limit = limit;
    shrinker_close(&shrinker);
    shrink_scale(arena, sequence);
}
