#include "algos/catalogue.h"
#include "core/budget.h"
#include "core/memory.h"
#include "search/searching.h"
#include "support/opponent.h"

#include <criterion/criterion.h>
#include <string.h>

// Returns whether the algorithm has a proven bound on this problem.
static bool stays_within_bound(const Algorithm *algorithm, uint64_t evals) {
    Ratio bound;
    ratio_init(&bound);
    bool proven = algorithm_proven_bound(algorithm, bound.value);
    if (proven) {
        Search *search = search_for(algorithm, (SearchSettings){.method = AUTO, .seed = 5}, evals);
        const Sequence *best = search_report(search).best;
        cr_assert_not_null(best, "%s", algorithm->type->name);
        cr_assert_leq(ratio_compare(&best->ratio, &bound), 0, "%s", algorithm->type->name);
        search_free(search);
    }
    ratio_clear(&bound);
    return proven;
}

Test(search, never_exceeds_a_proven_bound) {
    const int machines[] = {2, 3, 5, 8};
    int searched = 0;
    for (const AlgorithmType *const *type = algorithm_types; *type; type++)
        for (size_t i = 0; i < LENGTH(machines); i++) {
            Problem problem;
            problem_init(&problem, (*type)->traits & ALGO_COVER ? COVER : MAKESPAN, machines[i]);
            problem.speeds_open = (*type)->traits & ALGO_RELATED && (*type)->traits & ALGO_COVER;
            Error undefined;
            Algorithm *algorithm =
                algorithm_new(&(Spec){.name = (char *)(*type)->name}, &problem, &undefined);
            if (algorithm)
                searched += stays_within_bound(algorithm, MAX(10, 6000 / algorithm->schedules));
            algorithm_free(algorithm);
            problem_clear(&problem);
        }
    cr_assert_geq(searched, 40);
}

Test(search, never_exceeds_the_bounds_for_many_machines) {
    const char *names[] = {"ps-a1:eps=1", "ps-a2:eps=1", "bfkv"};
    for (size_t i = 0; i < LENGTH(names); i++) {
        Algorithm *algorithm = opponent_new(names[i], MAKESPAN, 256);
        cr_assert(stays_within_bound(algorithm, algorithm->schedules > 1 ? 6 : 300), "%s",
                  names[i]);
        algorithm_free(algorithm);
    }
}

Test(search, each_method_finds_the_worst_case_of_list) {
    for (int method = 0; method <= AUTO; method++)
        for (int cover = 0; cover < 2; cover++) {
            Algorithm *algorithm = opponent_new("list", cover ? COVER : MAKESPAN, 4);
            Search *search =
                search_for(algorithm, (SearchSettings){.method = (Method)method}, 300000);
            cr_assert(search_finish(search, 0, &(Error){0}));
            expect_ratio(&search_report(search).best->ratio, cover ? "4" : "7/4");
            search_free(search);
            algorithm_free(algorithm);
        }
}

Test(search, is_the_same_on_any_number_of_threads) {
    Algorithm *algorithm = opponent_new("kpt:alpha=1.9", MAKESPAN, 20);
    Bytes saved[3] = {{0}};
    for (int i = 0; i < 3; i++) {
        Search *search = search_for(
            algorithm, (SearchSettings){.method = AUTO, .seed = 3, .threads = 1 + 2 * i}, 15000);
        cr_assert_eq(search_report(search).evals, 15000);
        search_save(search, &saved[i]);
        search_free(search);
        cr_assert_eq(saved[i].size, saved[0].size);
        cr_assert_eq(memcmp(saved[i].data, saved[0].data, saved[0].size), 0);
    }
    for (int i = 0; i < 3; i++)
        bytes_clear(&saved[i]);
    algorithm_free(algorithm);
}

Test(search, restores_what_it_saved_and_refuses_half_of_it) {
    Algorithm *algorithm = opponent_new("kpt:alpha=1.85", MAKESPAN, 8);
    SearchSettings settings = {.method = AUTO, .threads = 1, .memory = 64 << 20};
    Search *first = search_for(algorithm, settings, 20000);
    Bytes saved = {0};
    search_save(first, &saved);
    Error error;
    for (int whole = 0; whole < 2; whole++) {
        Search *second = search_new(algorithm, &settings, &error);
        Reader reader = bytes_reader(&(Bytes){saved.data, whole ? saved.size : saved.size / 2, 0});
        cr_assert_eq(search_restore(second, &reader, &error), whole);
        if (whole) {
            cr_assert_eq(ratio_compare(&search_report(second).best->ratio,
                                       &search_report(first).best->ratio),
                         0);
            cr_assert_eq(search_report(second).evals, 20000);
        }
        search_free(second);
    }
    bytes_clear(&saved);
    search_free(first);
    algorithm_free(algorithm);
}

Test(search, inherits_the_best_program_with_no_time_to_spare) {
    Algorithm *before = opponent_new("kpt:alpha=1.9", MAKESPAN, 40);
    Algorithm *after = opponent_new("kpt:alpha=1.901", MAKESPAN, 40);
    SearchSettings settings = {.method = PHASES, .threads = 1, .memory = 1 << 30};
    Search *earlier = search_for(before, settings, 3000);
    Search *later = search_new(after, &settings, &(Error){0});
    search_inherit(later, earlier, clock_seconds());
    const Sequence *best = search_report(later).best;
    cr_assert_not_null(best);
    cr_assert_gt(ratio_to_double(&best->ratio), 1.89);
    search_free(later);
    search_free(earlier);
    algorithm_free(after);
    algorithm_free(before);
}
