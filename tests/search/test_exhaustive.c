// The exhaustive search against a brute force that tries every input and every offline schedule.
#include "adversary/search/exhaustive/exhaustive.h"
#include "core/memory.h"
#include "search/searching.h"
#include "support/opponent.h"

#include <criterion/criterion.h>
#include <math.h>

enum { MOST_JOBS = 6, MOST_MACHINES = 3 };

typedef struct {
    Player player;
    const Problem *problem;
    int grid, max_jobs;
    int64_t size[MOST_JOBS];
} Brute;

static int64_t brute_optimum(const Brute *brute, int count, int job, int64_t *load) {
    bool cover = brute->problem->objective == COVER;
    int64_t best = job == count ? load[0] : (cover ? 0 : INT64_MAX);
    for (int i = 0; i < brute->problem->machines; i++) {
        if (job == count) {
            best = cover ? MIN(best, load[i]) : MAX(best, load[i]);
            continue;
        }
        load[i] += brute->size[job];
        int64_t value = brute_optimum(brute, count, job + 1, load);
        load[i] -= brute->size[job];
        best = cover ? MAX(best, value) : MIN(best, value);
        if (load[i] == 0)
            break;
    }
    return best;
}

// 0 if the input breaks a promise.
static double brute_ratio(Brute *brute, int count) {
    const Problem *problem = brute->problem;
    int64_t optimum = brute_optimum(brute, count, 0, (int64_t[MOST_MACHINES]){0});
    bool stated = mpq_sgn(problem->known_opt) != 0;
    if (problem->knows_opt &&
        (optimum == 0 || (stated && mpq_cmp_si(problem->known_opt, optimum, 1) != 0)))
        return 0;
    Amount size[MOST_JOBS];
    Feed feed = {.count = (size_t)count, .size = size};
    for (int job = 0; job < count; job++)
        size[job] = amount_of(brute->size[job]);
    feed.setting.known_opt = amount_of(problem->knows_opt ? optimum : 0);
    int machine[MOST_JOBS];
    Outcome outcome = {.machine = machine};
    Error error;
    cr_assert(player_play(&brute->player, &feed, &outcome, &error));
    double online = amount_to_double(outcome.value);
    if (problem->objective == MAKESPAN)
        return online / (double)optimum;
    return optimum == 0 ? 1 : (double)optimum / online;
}

static double brute_worst(Brute *brute, int count) {
    double worst = count > 0 ? brute_ratio(brute, count) : 0;
    int64_t most = brute->problem->decreasing && count > 0 ? brute->size[count - 1] : brute->grid;
    for (int64_t size = 1; count < MIN(brute->max_jobs, MOST_JOBS) && size <= most; size++) {
        brute->size[count] = size;
        double below = brute_worst(brute, count + 1);
        worst = MAX(worst, below);
    }
    return worst;
}

static Algorithm *random_opponent(Pcg *pcg) {
    Problem problem;
    problem_init(&problem, pcg_below(pcg, 2) ? COVER : MAKESPAN,
                 2 + pcg_below(pcg, MOST_MACHINES - 1));
    problem.decreasing = pcg_below(pcg, 5) == 0;
    problem.knows_opt = pcg_below(pcg, 3) == 0;
    mpq_set_ui(problem.known_opt, problem.knows_opt ? (unsigned long)pcg_below(pcg, 6) : 0, 1);
    int number = pcg_below(pcg, 21);
    char *choices[] = {copy_text("list"),
                       copy_text("azar-regev"),
                       format_text("fill:beta=%d/20", number),
                       format_text("kpt:alpha=%d/16", 16 + number),
                       format_text("kpt:alpha=%d/16,phi=1/3", 16 + number),
                       format_text("kpt-mean:alpha=%d/16", 16 + number),
                       format_text("kpt-after:alpha=%d/16", 16 + number)};
    Algorithm *algorithm = opponent_on(choices[pcg_below(pcg, LENGTH(choices))], &problem);
    for (size_t i = 0; i < LENGTH(choices); i++)
        free(choices[i]);
    problem_clear(&problem);
    return algorithm;
}

// The parts are run directly, so that a proven bound cannot end the search early and hide a fault.
// A tiny table makes eviction part of the test.
static double exhaustive_worst(const Algorithm *algorithm, int grid, int max_jobs, size_t memory) {
    Space space;
    Arena arena = {0};
    Exhaustion exhaustion = {0};
    Candidate best = {0};
    Error error;
    cr_assert(space_init(&space, algorithm, grid, max_jobs, &error) &&
              arena_open(&arena, &space, 1 << 20, &error) &&
              exhaustion_init(&exhaustion, &space, memory, &error));
    arena_begin(&arena, &(Effort){.eval_limit = UINT64_MAX, .work_limit = UINT64_MAX}, 1, 0);
    for (int part = 0; part < exhaustion.parts; part++)
        cr_assert(exhaustion_search(&exhaustion, &arena, part, &best));
    double worst = best.ratio;
    candidate_clear(&best);
    exhaustion_clear(&exhaustion);
    arena_close(&arena);
    space_clear(&space);
    return worst;
}

static void compare(const Algorithm *algorithm, int grid, int max_jobs, size_t memory, int round) {
    Brute brute = {.problem = &algorithm->problem, .grid = grid, .max_jobs = max_jobs};
    Error error;
    cr_assert(player_open(&brute.player, algorithm, &error));
    double expected = brute_worst(&brute, 0);
    player_close(&brute.player);
    double found = exhaustive_worst(algorithm, grid, max_jobs, memory);
    cr_assert(found == expected, "case %d, %s: %.9f, not %.9f", round, algorithm->type->name, found,
              expected);
}

Test(exhaustive, agrees_with_brute_force) {
    Pcg pcg = pcg_seeded(1, 0);
    for (int round = 0; round < 2000; round++) {
        Algorithm *algorithm = random_opponent(&pcg);
        int max_jobs = 1 + pcg_below(&pcg, MOST_JOBS);
        compare(algorithm, 1 + pcg_below(&pcg, 9 - max_jobs), max_jobs, round % 2 ? 256 : 1 << 16,
                round);
        algorithm_free(algorithm);
    }
}

Test(exhaustive, scores_every_input_of_other_algorithms) {
    const char *names[] = {"best-of", "ps-a1", "rfill-greedy"};
    for (int i = 0; i < 3; i++) {
        Algorithm *algorithm = opponent_new(names[i], i == 2 ? COVER : MAKESPAN, 2);
        compare(algorithm, 4, 4, 1 << 16, i);
        algorithm_free(algorithm);
    }
}

Test(exhaustive, is_complete_on_several_threads) {
    Algorithm *algorithm = opponent_new("kpt:alpha=1.3", MAKESPAN, 5);
    Search *search = search_for(
        algorithm, (SearchSettings){.method = EXHAUSTIVE, .grid = 4, .max_jobs = 8, .threads = 3},
        0);
    SearchReport report = search_report(search);
    cr_assert(report.complete);
    cr_assert_float_eq(ratio_to_double(&report.best->ratio),
                       exhaustive_worst(algorithm, 4, 8, 1 << 20), 1e-12);
    search_free(search);
    algorithm_free(algorithm);
}
