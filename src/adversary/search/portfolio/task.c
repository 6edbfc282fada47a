#include "adversary/search/portfolio/task.h"

#include "adversary/search/anneal/anneal.h"
#include "adversary/search/anneal/fresh.h"
#include "adversary/search/anneal/tilings.h"
#include "adversary/search/beam/beam.h"
#include "adversary/search/phases/phases.h"
#include "adversary/search/polish/polish.h"
#include "adversary/search/polish/vertex.h"
#include "adversary/search/scoring/proof.h"
#include "core/budget.h"
#include "core/memory.h"

enum { LAST_SMALL_OPTIMUM = 1000, VERTEX_WORK = 200000000 };

static void run_trees(Task *task, Search *search, Arena *arena) {
    const Space *space = arena->space;
    Candidate *found = &task->candidate;
    found->ratio = task->incumbent;
    if (search->exhausts_grid) {
        task->complete = exhaustion_search(&search->exhaustion, arena, task->part, found);
        return;
    }
    int last = space->fixed_opt > 0 ? task->part : LAST_SMALL_OPTIMUM;
    exhaust_small_optima(arena, &task->part, last, space->max_jobs, found);
    if (found->count > 0)
        polish(arena, found, AIM_VALUE);
}

// True if the candidate has its score by the floor, and is too long to be played again for more.
static bool run_method(Task *task, Search *search, Arena *arena) {
    Candidate *candidate = &task->candidate;
    if (task->lifted_from)
        lift_input(arena, candidate, task->lifted_from);
    if (task->tiles)
        tilings_task(arena, candidate, task->aim);
    else if (task->method == ANNEAL)
        anneal_task(arena, candidate, task->aim);
    else if (task->method == BEAM)
        beam_task(arena, candidate, task->aim);
    else if (task->method == PHASES)
        return phases_task(arena, &task->program, task->edit,
                           task->rung < ANNEALED_RUNGS ? candidate : NULL);
    else
        run_trees(task, search, arena);
    return false;
}

static void prove(Task *task, Arena *arena) {
    const Space *space = arena->space;
    Candidate *candidate = &task->candidate;
    Aim aim = task->scores[AIM_FLOOR] >= task->scores[AIM_VALUE] ? AIM_FLOOR : AIM_VALUE;
    Error error;
    draft_from_candidate(&task->proof, space, candidate);
    task->proved =
        draft_prove(&task->proof, space, PROOF_PACKING_WORK, pcg_next64(&arena->pcg) >> 12, &error);
    // A stop request cuts the solver short, and then a promise may go unproved.
    if (!task->proved && !stop_requested()) {
        arena->effort.error = error;
        arena_fail(arena);
    }
    if (!task->proved)
        return;
    double ratio = ratio_to_double(&task->proof.ratio);
    if (ratio < task->goal && ratio > task->goal * (1 - 10 * SAME_RATIO)) {
        arena->effort.work_limit = arena->effort.work + VERTEX_WORK;

        uint64_t eval_limit = arena->effort.eval_limit;
        arena->effort.eval_limit = UINT64_MAX;
        vertex_improve(arena, candidate, aim, &task->proof);
        arena->effort.eval_limit = eval_limit;
    }
    // Floating point, or luck in sampling, flattered this candidate.
    for (int i = 0; i < AIM_COUNT; i++)
        task->scores[i] = MIN(task->scores[i], ratio * (1 + 1e-12));
}

static void assess(Task *task, Arena *arena, bool is_scored) {
    Candidate *candidate = &task->candidate;
    if (!is_scored && arena_settle(arena, candidate, AIM_VALUE) == 0)
        return;
    bool leads = task->rung == 0 && candidate->ratio > task->incumbent * (1 + 1e-13);
    if (leads && !is_scored)
        snap_to_whole_numbers(arena, candidate, AIM_VALUE);
    task->scores[AIM_VALUE] = candidate->ratio;
    if (is_scored)
        task->scores[AIM_FLOOR] = candidate->ratio;
    else if (arena->space->has_floor)
        task->scores[AIM_FLOOR] = arena_score(arena, candidate, AIM_FLOOR, 0);
    if (leads)
        prove(task, arena);
}

void task_run(Task *task, Search *search, int thread) {
    Arena *arena = search_arena(search, thread, task->rung, &task->effort.error);
    task->effort.failed = !arena;
    if (!arena)
        return;
    arena_begin(arena, &task->effort, search->settings.seed, task->stream);
    double began = clock_seconds();
    bool is_scored = run_method(task, search, arena);
    if (task->candidate.count > 0 && !arena->effort.failed)
        assess(task, arena, is_scored);
    task->seconds = clock_seconds() - began;
    // A part counts as searched only once what it found is safe.
    task->complete &= task->candidate.count == 0 || task->proved || !stop_requested();
    task->effort = arena->effort;
}
