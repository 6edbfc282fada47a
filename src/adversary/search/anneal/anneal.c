#include "adversary/search/anneal/anneal.h"

#include "adversary/search/anneal/fresh.h"
#include "adversary/search/anneal/mutate.h"
#include "adversary/search/polish/polish.h"
#include "core/memory.h"

#include <math.h>

enum { STAGES = 32, TOLERANCES = 256, SETUP_WORK = 5000, KICK_PRECISION = 6 };

void anneal(Arena *arena, Candidate *candidate, Aim aim, const Cooling *cooling) {
    Candidate current = {0};
    Candidate trial = {0};
    int room = MAX(cooling->most_jobs, candidate->count) + 1;
    candidate_reserve(candidate, room);
    candidate_reserve(&current, room);
    candidate_reserve(&trial, room);
    candidate_copy(&current, candidate);
    double exponential[TOLERANCES];
    for (int i = 0; i < TOLERANCES; i++)
        exponential[i] = -log((i + 0.5) / TOLERANCES);

    double record = 0;
    uint64_t began = arena->effort.work += SETUP_WORK;
    for (int stage = 0; stage < STAGES && !isinf(record); stage++) {
        double heat = cooling->heat * pow(cooling->chill / cooling->heat, stage / (STAGES - 1.0));
        int precision = (int)-log2(arena->space->grid ? 0.5 / arena->space->grid : heat / 2);
        uint64_t until = began + cooling->work / STAGES * (uint64_t)(stage + 1);
        while (arena->effort.work < until && !arena_spent(arena)) {
            candidate_copy(&trial, &current);
            mutate(arena, &trial, MAX(precision, 1), cooling->most_jobs);
            // The loss to tolerate is drawn first, so that a bound can refuse the trial early.
            double tolerance = heat * exponential[pcg_next(&arena->pcg) % TOLERANCES];
            if (arena_score(arena, &trial, aim, current.ratio * (1 - tolerance)) == 0)
                continue;
            candidate_swap(&current, &trial);
            // The first half is for leaving the start, which would otherwise often be the best.
            if (current.ratio > record &&
                (stage >= STAGES / 2 || current.ratio > candidate->ratio)) {
                record = current.ratio;
                candidate_copy(candidate, &current);
            }
        }
    }
    candidate_clear(&current);
    candidate_clear(&trial);
}

static Cooling draw_cooling(Arena *arena, const Candidate *start, bool fresh) {
    const Space *space = arena->space;
    Pcg *pcg = &arena->pcg;
    uint64_t left = arena->effort.work_limit - MIN(arena->effort.work, arena->effort.work_limit);
    Cooling cooling = {.heat = pcg_log_uniform(pcg, fresh ? 3e-3 : 1e-4, fresh ? 3e-2 : 1e-2)};
    // The more jobs there are, the less each one matters, and the sooner the input melts.
    cooling.heat *= MIN(1, pow(20.0 / start->count, 1.5));
    cooling.heat *= space->cover ? 3 : 1;
    cooling.chill = cooling.heat / (space->polishable ? 30 : 1000);
    double score_cost = (double)(space->play_cost + space->job_cost * (uint64_t)start->count);
    double shortest = MIN(score_cost * start->count * (fresh ? 200 : 30), (double)left * 0.8);
    cooling.work = (uint64_t)pcg_log_uniform(pcg, shortest + 1, (double)left * 0.8 + 1);
    int spare = pcg_below(pcg, 2 + space->machines / 2) - (!fresh && pcg_one_in(pcg, 4));
    cooling.most_jobs = MIN(start->count + spare, space->max_jobs);
    return cooling;
}

// A few changes of any size that cost little; polishing then finds out what they are worth.
static void kick(Arena *arena, Candidate *candidate, Aim aim) {
    Candidate trial = {0};
    double least = candidate->ratio * (1 - pcg_log_uniform(&arena->pcg, 1e-5, 1e-2));
    int most_jobs = MIN(candidate->count + pcg_below(&arena->pcg, 4), arena->space->max_jobs);
    int changes = (int)pcg_log_uniform(&arena->pcg, 2, 4 * candidate->count);
    for (int tries = 100 * changes; changes > 0 && tries > 0 && !arena_spent(arena); tries--) {
        candidate_copy(&trial, candidate);
        mutate(arena, &trial, KICK_PRECISION, most_jobs);
        if (arena_score(arena, &trial, aim, least) > 0) {
            candidate_swap(candidate, &trial);
            changes--;
        }
    }
    candidate_clear(&trial);
}

void anneal_task(Arena *arena, Candidate *candidate, Aim aim) {
    Candidate trial = {0};
    if (candidate->count > 0) {
        candidate_rescale(candidate, arena->space);
        arena_score(arena, candidate, aim, 0);
    }
    bool restarts = candidate->ratio == 0;
    if (aim == AIM_VALUE && periodic_input(arena, &trial) &&
        arena_score(arena, &trial, aim, 0) > candidate->ratio)
        candidate_swap(candidate, &trial);
    bool kicks = polish_is_affordable(arena, candidate) && pcg_one_in(&arena->pcg, 2);
    while (!arena_spent(arena) && !isinf(candidate->ratio)) {
        bool fresh = restarts && (candidate->ratio == 0 || pcg_one_in(&arena->pcg, 2));
        if (fresh) {
            random_input(arena, &trial);
            arena_score(arena, &trial, aim, 0);
        } else {
            candidate_copy(&trial, candidate);
        }
        if (trial.ratio == 0)
            continue;
        Cooling cooling = draw_cooling(arena, &trial, fresh);
        if (kicks && !fresh)
            kick(arena, &trial, aim);
        else
            anneal(arena, &trial, aim, &cooling);
        polish(arena, &trial, aim);
        if (trial.ratio > candidate->ratio - SAME_RATIO)
            candidate_swap(candidate, &trial);
    }
    candidate_clear(&trial);
}
