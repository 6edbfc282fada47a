#include "adversary/search/bench.h"

#include "adversary/search/anneal/anneal.h"
#include "adversary/search/anneal/fresh.h"
#include "core/budget.h"
#include "core/memory.h"

enum { JOB_SLACK = 2, COOLING_WORK = 50000000 };

static void anneal_for(Arena *arena, Candidate *candidate, uint64_t scores) {
    arena->effort.eval_limit = arena->effort.evals + scores;
    Aim aim = arena->space->has_floor ? AIM_FLOOR : AIM_VALUE;
    while (!arena_spent(arena)) {
        random_input(arena, candidate);
        if (arena_score(arena, candidate, aim, 0) > 0)
            anneal(arena, candidate, aim,
                   &(Cooling){1e-2, 1e-4, COOLING_WORK, arena->space->max_jobs});
    }
}

// A call of anneal allocates its two inputs, however long it runs; any more are the inner loop's.
static size_t count_allocations(Arena *arena, Candidate *candidate) {
    size_t made[2];
    for (int long_run = 0; long_run < 2; long_run++) {
        arena->effort.eval_limit = UINT64_MAX;
        arena_score(arena, candidate, AIM_VALUE, 0);
        size_t before = allocations_made();
        anneal(arena, candidate, AIM_VALUE,
               &(Cooling){1e-2, 1e-4, long_run ? COOLING_WORK : 0, arena->space->max_jobs});
        made[long_run] = allocations_made() - before;
    }
    return made[1] - MIN(made[0], made[1]);
}

bool bench_scores(const Algorithm *algorithm, int jobs, uint64_t scores, Measure *measure,
                  Error *error) {
    Space space;
    Arena arena = {0};
    Candidate candidate = {0};
    bool ready = space_init(&space, algorithm, 0, jobs + JOB_SLACK, error) &&
                 arena_open(&arena, &space, 64 << 20, error);
    if (ready) {
        space.min_jobs = jobs - JOB_SLACK;
        arena_begin(&arena, &(Effort){.work_limit = UINT64_MAX}, 1, 0);
        double began = clock_seconds();
        anneal_for(&arena, &candidate, scores);
        *measure =
            (Measure){arena.effort.evals, clock_seconds() - began, arena.effort.work, false, 0};
        measure->allocations = count_allocations(&arena, &candidate);
    }
    candidate_clear(&candidate);
    arena_close(&arena);
    space_clear(&space);
    return ready;
}

bool bench_search(const Algorithm *algorithm, const SearchSettings *settings, uint64_t evals,
                  double seconds, Measure *measure, Error *error) {
    double began = clock_seconds();
    Search *search = search_new(algorithm, settings, error);
    SearchBudget budget = {.deadline = seconds > 0 ? began + seconds : 0, .evals = evals};
    bool ran = search && search_run(search, &budget, error);
    if (ran) {
        SearchReport report = search_report(search);
        *measure =
            (Measure){report.evals, clock_seconds() - began, report.work, report.reached_target, 0};
    }
    search_free(search);
    return ran;
}
