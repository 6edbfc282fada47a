// What a search is given before it runs: inputs, programs, and the finds of an earlier search.
#include "adversary/published/starts.h"

#include "adversary/search/anneal/fresh.h"
#include "adversary/search/polish/polish.h"
#include "adversary/search/portfolio/ladder.h"
#include "adversary/search/portfolio/portfolio.h"
#include "adversary/search/scoring/proof.h"
#include "core/budget.h"
#include "core/memory.h"

enum { INHERITED = 5, SIDE_WORK = 200000000 };

static void offer_candidate(Search *search, Arena *arena, int rung, Candidate *candidate) {
    for (int aim = 0; aim < (arena->space->has_floor ? AIM_COUNT : 1); aim++)
        if (arena_score(arena, candidate, (Aim)aim, 0) > 0)
            pool_offer(&search->rungs[rung].pools[aim], candidate);
}

bool search_start_from(Search *search, const Numbers *speeds, const Input *input,
                       const int *offline_machine, const char *origin, Error *error) {
    const Space *space = &search->rungs[0].space;
    if (space->problem->speeds_open && speeds->count != (size_t)space->machines)
        return FAIL(error, "--speeds search needs a start that gives %d speeds", space->machines);
    Sequence sequence;
    sequence_init(&sequence);
    draft_from_input(&sequence, space, speeds, input, offline_machine);
    bool proved = draft_prove(&sequence, space, PROOF_PACKING_WORK, search->settings.seed, error);
    Candidate candidate = {0};
    Arena *arena = search_side_arena(search, 0, SIDE_WORK, 0);
    if (proved && arena && candidate_from_sequence(&candidate, space, &sequence))
        offer_candidate(search, arena, 0, &candidate);
    if (proved)
        search_offer(search, &sequence, origin, NULL);
    candidate_clear(&candidate);
    sequence_clear(&sequence);
    return proved;
}

bool search_takes_programs(const Search *search) {
    return search->rungs[0].space.stepwise && !search->exhausts_grid;
}

// A task with no work to spend runs its program once. The user's machines come first.
bool search_start_from_program(Search *search, const Program *program, bool to_improve,
                               Error *error) {
    if (!search_takes_programs(search))
        return FAIL(error, "a program needs one schedule on identical machines, made job by job");
    bool sound = true;
    for (int rung = 0; sound && rung < (to_improve ? search->rung_count : 1); rung++) {
        Task task = {.method = PHASES, .rung = rung, .program = *program};
        task.effort = (Effort){.eval_limit = UINT64_MAX, .deadline = cutoff()};
        sequence_init(&task.proof);
        task_run(&task, search, 0);
        if (task.effort.failed)
            *error = task.effort.error;
        sound =
            !task.effort.failed &&
            (rung > 0 || task.candidate.count > 0 || task.effort.halted ||
             FAIL(error, "its program sends no job on %d machines", search->rungs->space.machines));
        if (sound)
            portfolio_merge(search, &task);
        candidate_clear(&task.candidate);
        sequence_clear(&task.proof);
    }
    return sound;
}

static void take_published(void *search, const Problem *problem, const Input *input,
                           const int *offline_machine) {
    Error does_not_fit;
    search_start_from(search, &problem->speeds, input, offline_machine, "a published sequence",
                      &does_not_fit);
}

void search_start_from_published(Search *search, double deadline) {
    published_starts(search->rungs[0].space.algorithm, deadline, take_published, search);
}

static void inherit_programs(Rung *rung, const Rung *earlier, Arena *arena) {
    Interpreter interpreter;
    interpreter_open(&interpreter, arena);
    for (int closes = 0; closes < 2; closes++)
        for (int i = 0; i < MIN(earlier->shelves[closes].count, INHERITED) && !arena_spent(arena);
             i++) {
            Program program = earlier->shelves[closes].members[i];
            program_score(&interpreter, &program, 0);
            shelf_offer(&rung->shelves[closes], &program);
        }
    interpreter_close(&interpreter);
}

static void inherit_inputs(Search *search, Search *earlier, double deadline) {
    const Rung *from = &earlier->rungs[0];
    Arena *arena = search_side_arena(search, 0, 10 * (uint64_t)SIDE_WORK, deadline);
    Arena *guide = search_side_arena(earlier, 0, SIDE_WORK, deadline);
    int machines = from->space.machines;
    if (!arena || !guide || machines > arena->space->machines ||
        (arena->space->related && machines != arena->space->machines))
        return;
    Candidate candidate = {0};
    for (int i = 0; i < INHERITED; i++)
        for (int aim = AIM_COUNT - 1; aim >= 0; aim--) {
            if (i >= from->pools[aim].count || arena_spent(arena))
                continue;
            candidate_copy(&candidate, &from->pools[aim].members[i]);
            for (int k = 0; arena->space->speed && k < machines; k++)
                candidate.speed[k] = arena->space->speed[k];
            if (machines == arena->space->machines)
                polish_across(arena, guide, &candidate, (Aim)aim);
            else
                lift_input(arena, &candidate, machines);
            offer_candidate(search, arena, 0, &candidate);
        }
    candidate_clear(&candidate);
}

void search_inherit(Search *search, Search *earlier, double deadline) {
    if (search->exhausts_grid)
        return;
    // The cheapest come first, since on many machines one long input can use up the time.
    for (int rung = MIN(search->rung_count, earlier->rung_count) - 1; rung >= 0; rung--) {
        Arena *arena = search_side_arena(search, rung, SIDE_WORK, deadline);
        if (arena && arena->space->stepwise)
            inherit_programs(&search->rungs[rung], &earlier->rungs[rung], arena);
    }
    const Program *best = ladder_best_program(earlier, 0);
    Error met_again; // by the search itself, if it matters
    if (best)
        search_start_from_program(search, best, false, &met_again);
    inherit_inputs(search, earlier, deadline);
}
