#include "adversary/search/portfolio/state.h"

#include "adversary/search/portfolio/ladder.h"
#include "adversary/search/scoring/proof.h"
#include "core/limits.h"
#include "core/memory.h"

#include <string.h>

enum {
    SMALLEST_RUNG = 9,
    BYTES_A_JOB = 4096, // over the pools, the proofs and the JSON
};

static const char *const method_names[] = {"anneal", "beam", "phases", "exhaustive", "auto"};

const char *method_name(Method method) {
    return method_names[method];
}

Method method_named(const char *name) {
    int method = 0;
    while (method < AUTO && strcmp(name, method_names[method]) != 0)
        method++;
    return (Method)method;
}

// Enough for Graham's input on few machines; a longer search has to be asked for.
static int default_depth(const Problem *problem, int grid) {
    int64_t m = problem->machines;
    return (int)MIN(grid == 1 ? 2 * m : 2 * m + 2, DEEPEST_TREE);
}

// A machine count for which the algorithm is not defined gives way to the next.
static bool add_rung(Search *search, int machines) {
    const Rung *top = &search->rungs[0];
    Rung *rung = &search->rungs[search->rung_count];
    Problem problem;
    problem_init(&problem, MAKESPAN, 0);
    problem_copy(&problem, top->space.problem);
    Error undefined;
    for (int extra = 0; extra < 3 && !rung->owned; extra++) {
        problem.machines = machines + extra;
        rung->owned = algorithm_new(&top->space.algorithm->spec, &problem, &undefined);
    }
    problem_clear(&problem);
    if (!rung->owned)
        return false;
    algorithm_study(rung->owned, top->space.algorithm);
    search->rung_count++;
    return space_init(&rung->space, rung->owned, 0, search->settings.max_jobs, &undefined);
}

static void build_ladder(Search *search) {
    const Space *top = &search->rungs[0].space;
    if (!top->stepwise || top->grid || search->settings.method == BEAM ||
        search->settings.method == EXHAUSTIVE)
        return;
    for (int m = top->machines / 2; m >= SMALLEST_RUNG && search->rung_count < MOST_RUNGS; m /= 2)
        if (!add_rung(search, m))
            return;
}

static bool check_method(const Search *search, Error *error) {
    const Space *space = &search->rungs[0].space;
    Method method = search->settings.method;
    if ((method == BEAM || method == PHASES) && !space->stepwise)
        return FAIL(error,
                    "--method %s reads one schedule on identical machines, job by job; "
                    "for this problem use anneal or auto",
                    method_name(method));
    if (method == EXHAUSTIVE && !space->grid && !tree_applies(space))
        return FAIL(error, "for this problem --method exhaustive needs a grid, as in --grid 6");
    return true;
}

static bool set_up(Search *search, const Algorithm *algorithm, Error *error) {
    SearchSettings *settings = &search->settings;
    Space *space = &search->rungs[0].space;
    if (algorithm->problem.machines > MAX_SEARCH_MACHINES)
        return FAIL(error, "search takes up to %d machines; 'run' and 'reproduce' take more",
                    MAX_SEARCH_MACHINES);
    search->exhausts_grid = settings->method == EXHAUSTIVE && settings->grid;
    if (search->exhausts_grid && !settings->max_jobs)
        settings->max_jobs = default_depth(&algorithm->problem, settings->grid);
    size_t affordable = MIN(MAX(settings->memory / BYTES_A_JOB, DEEPEST_TREE), MAX_JOBS);
    if (!settings->max_jobs || (size_t)settings->max_jobs > affordable)
        settings->max_jobs = (int)affordable;
    if (!space_init(space, algorithm, settings->grid, settings->max_jobs, error) ||
        !check_method(search, error))
        return false;
    if (search->exhausts_grid &&
        !exhaustion_init(&search->exhaustion, space, settings->memory, error))
        return false;
    build_ladder(search);
    search->has_bound = algorithm_proven_bound(algorithm, search->bound.value);
    return search_arena(search, 0, 0, error) != NULL;
}

Search *search_new(const Algorithm *algorithm, const SearchSettings *settings, Error *error) {
    Search *search = NEW(Search, 1);
    search->settings = *settings;
    search->rung_count = search->next_optimum = 1;
    search->arenas = NEW(Arena, (size_t)settings->threads * MOST_RUNGS);
    sequence_init(&search->best);
    ratio_init(&search->bound);
    if (set_up(search, algorithm, error))
        return search;
    search_free(search);
    return NULL;
}

void search_free(Search *search) {
    if (!search)
        return;
    for (int i = 0; i < search->settings.threads * MOST_RUNGS; i++)
        arena_close(&search->arenas[i]);
    free(search->arenas);
    for (Rung *rung = search->rungs; rung < search->rungs + search->rung_count; rung++) {
        for (int aim = 0; aim < AIM_COUNT; aim++)
            pool_clear(&rung->pools[aim]);
        space_clear(&rung->space);
        algorithm_free(rung->owned);
    }
    exhaustion_clear(&search->exhaustion);
    sequence_clear(&search->best);
    ratio_clear(&search->bound);
    free(search);
}

Arena *search_arena(Search *search, int thread, int rung, Error *error) {
    Arena *arena = &search->arenas[thread * MOST_RUNGS + rung];
    // The ceiling keeps results the same on any number of threads, unless memory is short.
    size_t share =
        MIN(search->settings.memory / 2 / (size_t)search->settings.threads, (size_t)64 << 20);
    if (arena->space || arena_open(arena, &search->rungs[rung].space, share, error))
        return arena;
    arena_close(arena);
    return NULL;
}

Arena *search_side_arena(Search *search, int rung, uint64_t work, double deadline) {
    Error unopened;
    Arena *arena = search_arena(search, 0, rung, &unopened);
    Effort effort = {.eval_limit = UINT64_MAX, .work_limit = work, .deadline = deadline};
    if (arena)
        arena_begin(arena, &effort, search->settings.seed, UINT32_MAX);
    return arena;
}

// The ratio at the unfavourable end of an estimate's interval.
static void assured_ratio(Ratio *ratio, const Sequence *sequence) {
    Objective objective = sequence->problem.objective;
    mpq_srcptr end = objective == COVER ? sequence->estimate.high : sequence->estimate.low;
    ratio_of(ratio, objective,
             sequence->online_kind == ONLINE_ESTIMATE ? end : sequence->online.value,
             sequence->offline.value);
}

// An estimate outranks a proof only if luck cannot explain it. Of equals, the shorter is better.
static bool outranks(const Sequence *a, const Sequence *b) {
    int order = ratio_compare(&a->ratio, &b->ratio);
    if ((a->online_kind == ONLINE_ESTIMATE) != (b->online_kind == ONLINE_ESTIMATE)) {
        Ratio assured[2];
        for (int i = 0; i < 2; i++) {
            ratio_init(&assured[i]);
            assured_ratio(&assured[i], i ? b : a);
        }
        order = ratio_compare(&assured[0], &assured[1]);
        ratio_clear(&assured[0]);
        ratio_clear(&assured[1]);
    }
    return order > 0 || (order == 0 && a->input.size.count < b->input.size.count);
}

void search_offer(Search *search, Sequence *sequence, const char *origin, const Program *made_by) {
    if (search->has_best && !outranks(sequence, &search->best))
        return;
    sequence_swap(&search->best, sequence);
    search->has_best = true;
    search->found_by = origin;
    search->made_by = made_by ? *made_by : (Program){0};
    search->improvements++;
}

static void report_program(const Search *search, SearchReport *report) {
    static const double far_more = 1.01;
    const Program *best = ladder_best_program(search, 0);
    bool is_run = best && best->machines == search->rungs[0].space.machines;
    report->program_is_unrun = best && !is_run && search->has_best &&
                               best->ratio > far_more * ratio_to_double(&search->best.ratio);
    report->program = search->made_by.length > 0 && !report->program_is_unrun ? &search->made_by
                      : is_run || report->program_is_unrun                    ? best
                                                                              : NULL;
}

SearchReport search_report(const Search *search) {
    const Sequence *best = &search->best;
    const Exhaustion *exhaustion = &search->exhaustion;
    SearchReport report = {
        .best = search->has_best ? best : NULL,
        .found_by = search->found_by,
        .improvements = search->improvements,
        .evals = search->evals + search->foreign_evals,
        .done = search->exhausts_grid ? (double)exhaustion->done_count / exhaustion->parts : -1,
        .max_jobs = search->settings.max_jobs,
    };
    report_program(search, &report);
    for (int method = 0; method < METHOD_COUNT; method++)
        report.work += (uint64_t)search->accounts[method].work;
    const Ratio *target = search->settings.target;
    bool attains = search->has_best &&
                   (best->ratio.infinite ||
                    (search->has_bound && ratio_compare(&best->ratio, &search->bound) >= 0));
    report.reached_target = search->has_best && target && ratio_compare(&best->ratio, target) >= 0;
    report.reached_bound =
        attains || (search->has_bound && ratio_compare(&best->limit, &search->bound) >= 0);
    report.complete =
        search->exhausts_grid && (attains || exhaustion->done_count == exhaustion->parts);
    return report;
}

bool search_is_over(const Search *search) {
    SearchReport report = search_report(search);
    // A lucky sample is no reason to stop.
    if (search->has_best && search->best.online_kind == ONLINE_ESTIMATE)
        return false;
    return report.reached_target || report.reached_bound || report.complete;
}
