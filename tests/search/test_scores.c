// The fast paths of scoring against the exact replay.
#include "adversary/search/anneal/fresh.h"
#include "adversary/search/anneal/mutate.h"
#include "adversary/search/bench.h"
#include "adversary/search/polish/polish.h"
#include "adversary/search/polish/vertex.h"
#include "adversary/search/scoring/proof.h"
#include "core/memory.h"
#include "search/searching.h"
#include "support/opponent.h"

#include <criterion/criterion.h>

typedef struct {
    Algorithm *algorithm;
    Space space;
    Arena arena;
    Candidate candidate;
    Sequence sequence;
} Bench;

static void set_up(Bench *bench, Algorithm *algorithm) {
    *bench = (Bench){.algorithm = algorithm};
    Error error;
    cr_assert(space_init(&bench->space, algorithm, 0, 9, &error) &&
              arena_open(&bench->arena, &bench->space, 16 << 20, &error));
    arena_begin(&bench->arena, &(Effort){.eval_limit = UINT64_MAX, .work_limit = 1000000000}, 1, 0);
    candidate_restart(&bench->candidate, &bench->space);
    sequence_init(&bench->sequence);
}

static void tear_down(Bench *bench) {
    sequence_clear(&bench->sequence);
    candidate_clear(&bench->candidate);
    arena_close(&bench->arena);
    space_clear(&bench->space);
    algorithm_free(bench->algorithm);
}

static double prove(Bench *bench) {
    Error error;
    draft_from_candidate(&bench->sequence, &bench->space, &bench->candidate);
    cr_assert(draft_prove(&bench->sequence, &bench->space, 0, 0, &error), "%s", error.message);
    return ratio_to_double(&bench->sequence.ratio);
}

// A chain of mutations, so that each score resumes from the one before.
static void compare_along_a_walk(Algorithm *algorithm) {
    Bench bench;
    set_up(&bench, algorithm);
    bench.arena.packing_work = 0;
    int compared = 0;
    for (int step = 0; step < 400; step++) {
        if (step % 20 == 0 || bench.candidate.ratio == 0)
            random_input(&bench.arena, &bench.candidate);
        else
            mutate(&bench.arena, &bench.candidate, 6, 8);
        double score = arena_score(&bench.arena, &bench.candidate, AIM_VALUE, 0);
        if (score == 0 || score > 1e9)
            continue;
        cr_assert_float_eq(score / prove(&bench), 1, 1e-12, "%s, step %d", algorithm->type->name,
                           step);
        if (bench.space.has_floor)
            cr_assert_leq(arena_score(&bench.arena, &bench.candidate, AIM_FLOOR, 0), score);
        compared++;
    }
    cr_assert_gt(compared, 100);
    tear_down(&bench);
}

Test(scores, equal_the_exact_ratio_on_identical_machines) {
    compare_along_a_walk(opponent_new("kpt:alpha=1.7,phi=0.1", MAKESPAN, 4));
    compare_along_a_walk(opponent_new("mr", MAKESPAN, 5));
    compare_along_a_walk(opponent_new("list", COVER, 3));
    compare_along_a_walk(opponent_new("fill", COVER, 3));
    compare_along_a_walk(opponent_new("lpt", MAKESPAN, 3));
    compare_along_a_walk(opponent_new("ps-a1", MAKESPAN, 2));
}

Test(scores, equal_the_exact_ratio_on_related_machines) {
    Problem problem;
    problem_init(&problem, COVER, 3);
    problem.speeds_open = true;
    compare_along_a_walk(opponent_on("slow-fast", &problem));
    compare_along_a_walk(opponent_on("biased-greedy", &problem));
    problem.speeds_open = false;
    problem.objective = MAKESPAN;
    for (int i = 1; i <= 3; i++)
        rational_set(numbers_push(&problem.speeds), 2 * (int64_t)i, 7);
    compare_along_a_walk(opponent_on("list", &problem));
    problem_clear(&problem);
}

Test(scores, allocate_nothing_in_the_inner_loop) {
    Algorithm *algorithm = opponent_new("kpt:alpha=1.85", MAKESPAN, 8);
    Measure measure;
    Error error;
    cr_assert(bench_scores(algorithm, 30, 100000, &measure, &error));
    cr_assert_eq(measure.allocations, 0);
    algorithm_free(algorithm);
}

Test(polish, reaches_the_best_point_of_the_cell) {
    Bench bench;
    set_up(&bench, opponent_new("list", MAKESPAN, 2));
    const int64_t sizes[] = {37, 41, 90};
    for (int job = 0; job < 3; job++)
        candidate_append(&bench.candidate, sizes[job], job / 2);
    cr_assert_lt(prove(&bench), 1.42);
    arena_score(&bench.arena, &bench.candidate, AIM_VALUE, 0);
    polish(&bench.arena, &bench.candidate, AIM_VALUE);
    cr_assert_float_eq(bench.candidate.ratio, 1.5, 1e-6);
    vertex_improve(&bench.arena, &bench.candidate, AIM_VALUE, &bench.sequence);
    expect_ratio(&bench.sequence.ratio, "3/2");
    expect_ratio(&bench.sequence.limit, "0");
    tear_down(&bench);
}

Test(polish, reports_a_supremum_that_is_not_attained) {
    Bench bench;
    set_up(&bench, opponent_new("lpt", MAKESPAN, 2));
    candidate_insert(&bench.candidate, 0, 1000, 0, 0);
    candidate_insert(&bench.candidate, 1, 900, 0, 0);
    candidate_insert(&bench.candidate, 2, 1700, 300, 1);
    prove(&bench);
    vertex_improve(&bench.arena, &bench.candidate, AIM_VALUE, &bench.sequence);
    expect_ratio(&bench.sequence.limit, "3/2");
    cr_assert_lt(ratio_compare(&bench.sequence.ratio, &bench.sequence.limit), 0);
    cr_assert_gt(ratio_to_double(&bench.sequence.ratio), 1.499999);
    tear_down(&bench);
}
