// On small cases the heuristics leave the searches nothing to do, so each is tried here on its own.
#include "opt/cases.h"
#include "opt/identical/bounds/counting.h"
#include "opt/identical/bounds/reachable_sums.h"
#include "opt/identical/subsets/listing.h"
#include "opt/realtime/timeline.h"
#include "opt/related/slowest_first.h"

#include <criterion/criterion.h>

// A case without zeros and in order, as the methods need it.
static Jobs draw_jobs(Solver *solver, Case *drawn, Pcg *pcg, int machines, int count) {
    case_draw(drawn, pcg, machines, count);
    work_start(solver, 0, count);
    const int *order = order_descending(solver, drawn->size, count);
    int64_t *size = SCRATCH(solver, int64_t, count);
    for (int job = 0; job < count; job++)
        size[job] = MAX(drawn->size[order[job]], 1);
    drawn->instance.size = size;
    return jobs_of(solver, drawn->instance.objective == COVER, machines, size, count);
}

static Bracket open_bracket(Solver *solver, const Jobs *jobs) {
    Bracket bracket = {solver,
                       *jobs,
                       bound_by_counting(solver, jobs),
                       INT64_MAX,
                       INT64_MAX,
                       SCRATCH_ZEROS(solver, int, jobs->count),
                       SCRATCH(solver, int, jobs->count)};
    bracket.high = bracket.cost = jobs_cost(solver, jobs, bracket.machine);
    return bracket;
}

// Returns whether the search gave both answers; only the linear program may decline.
static bool check_search(Solver *solver, const Case *drawn, const Jobs *jobs, Search *search,
                         int64_t optimum) {
    Bracket bracket = open_bracket(solver, jobs);
    int64_t cost = as_cost(jobs->cover, optimum);
    cr_assert_leq(bracket.low, cost);
    OptAnswer below = bracket.low < cost ? bracket_probe(&bracket, search, cost - 1) : OPT_NO;
    OptAnswer at = bracket_probe(&bracket, search, cost);
    cr_assert(below != OPT_YES && at != OPT_NO);
    cr_assert(at == OPT_UNKNOWN || value_of(&drawn->instance, bracket.machine).work == optimum);
    bool decided = below == OPT_NO && at == OPT_YES;
    cr_assert(decided || search == search_by_patterns);
    return decided;
}

static bool check_fewest(Solver *solver, const Case *drawn, const Jobs *jobs, int64_t optimum) {
    Bracket bracket = open_bracket(solver, jobs);
    uint64_t outer = work_narrow(solver, 50000);
    OptAnswer answer = bracket_probe(&bracket, search_by_fewest, as_cost(jobs->cover, optimum));
    work_widen(solver, outer);
    cr_assert(answer == OPT_UNKNOWN || value_of(&drawn->instance, bracket.machine).work == optimum);
    return answer == OPT_YES;
}

static void check_subsets(Solver *solver, const Case *drawn, const Jobs *jobs, int64_t optimum) {
    Bracket bracket = open_bracket(solver, jobs);
    subsets_narrow(&bracket);
    cr_assert_eq(bracket.low, as_cost(jobs->cover, optimum));
    cr_assert_eq(value_of(&drawn->instance, bracket.machine).work, optimum);
}

Test(methods, each_agrees_with_brute_force_with_any_rules_off) {
    Pcg pcg = pcg_seeded(6, 1);
    Solver *solver = solver_new(0);
    int decided = 0;
    const int rounds = 2000 * test_scale();
    for (int round = 0; round < rounds; round++) {
        Case drawn = {0};
        int machines = 2 + pcg_below(&pcg, 4);
        Jobs jobs = draw_jobs(solver, &drawn, &pcg, machines, 5 + pcg_below(&pcg, 6));
        solver_switch_off(solver, round % 2 ? pcg_next(&pcg) & ~RULE_DIVE : 0);
        int64_t optimum = brute_force(&drawn.instance).work;
        check_search(solver, &drawn, &jobs, search_by_job, optimum);
        check_search(solver, &drawn, &jobs, search_by_machine, optimum);
        decided += check_search(solver, &drawn, &jobs, search_by_patterns, optimum);
        check_subsets(solver, &drawn, &jobs, optimum);
    }
    cr_assert_gt(decided, rounds / 10 * 9);
    solver_free(solver);
}

Test(methods, filling_related_machines_agrees_with_brute_force) {
    Pcg pcg = pcg_seeded(9, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 1000 * test_scale(); round++) {
        Case drawn = {0};
        int machines = 2 + pcg_below(&pcg, 4);
        Jobs jobs = draw_jobs(solver, &drawn, &pcg, machines, 3 + pcg_below(&pcg, 7));
        case_add_speeds(&drawn, &pcg);
        Value optimum = brute_force(&drawn.instance);
        int64_t met[MOST_MACHINES];
        int64_t beaten[MOST_MACHINES];
        for (int i = 0; i < machines; i++) {
            __int128 scaled = (__int128)optimum.work * drawn.speed[i];
            int64_t below = (int64_t)(scaled / optimum.speed);
            int64_t above = below + (scaled % optimum.speed != 0);
            met[i] = jobs.cover ? above : below;
            beaten[i] = jobs.cover ? below + 1 : above - 1;
        }
        cr_assert_eq(related_decide(solver, &jobs, beaten, drawn.machine), OPT_NO);
        cr_assert_eq(related_decide(solver, &jobs, met, drawn.machine), OPT_YES);
        cr_assert(value_equal(value_of(&drawn.instance, drawn.machine), optimum));
    }
    solver_free(solver);
}

Test(methods, the_timeline_agrees_with_brute_force) {
    Pcg pcg = pcg_seeded(11, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 1000 * test_scale(); round++) {
        Case drawn = {0};
        int count = 3 + pcg_below(&pcg, 7);
        case_draw(&drawn, &pcg, 1 + round % 4, count);
        case_add_releases(&drawn, &pcg);
        drawn.instance.objective = MAKESPAN;
        Amount size[MOST_JOBS];
        Amount release[MOST_JOBS];
        for (int job = 0; job < count; job++) {
            size[job] = amount_of(drawn.size[job]);
            release[job] = amount_of(drawn.release[job]);
        }
        work_start(solver, 0, count);
        AmountInstance amounts = {false,
                                  drawn.instance.machines,
                                  count,
                                  size,
                                  .release = release,
                                  .by_release = order_descending(solver, drawn.release, count)};
        int64_t optimum = brute_force(&drawn.instance).work;
        if (optimum > drawn.release[amounts.by_release[0]])
            cr_assert_eq(timeline_decide(solver, &amounts, optimum - 1, drawn.machine), OPT_NO);
        cr_assert_eq(timeline_decide(solver, &amounts, optimum, drawn.machine), OPT_YES);
        cr_assert_eq(value_of(&drawn.instance, drawn.machine).work, optimum);
    }
    solver_free(solver);
}

// The cache, the bitsets and the threads come into play only past the reach of brute force.
Test(methods, agree_with_each_other_on_larger_cases_and_on_threads) {
    Pcg pcg = pcg_seeded(7, 1);
    Solver *plain = solver_new(0);
    Solver *solvers[] = {solver_new(0), solver_new(0)};
    solver_add_threads(solvers[1], 3);
    solver_switch_off(plain, ~0U);
    int compared = 0;
    int found = 0;
    for (int round = 0; round < 400 * test_scale(); round++) {
        Case drawn = {0};
        Solver *solver = solvers[round % 4 == 0];
        int machines = 3 + pcg_below(&pcg, 6);
        Jobs jobs = draw_jobs(solver, &drawn, &pcg, machines, 12 + pcg_below(&pcg, 9));
        if (!solver_optimise(plain, &drawn.instance, drawn.machine, false, 300000))
            continue;
        int64_t optimum = value_of(&drawn.instance, drawn.machine).work;
        check_search(solver, &drawn, &jobs, search_by_job, optimum);
        check_search(solver, &drawn, &jobs, search_by_machine, optimum);
        check_search(solver, &drawn, &jobs, search_by_patterns, optimum);
        if (round % 8 < 2)
            found += check_fewest(solver, &drawn, &jobs, optimum);
        if (subsets_suit(&jobs))
            check_subsets(solver, &drawn, &jobs, optimum);
        compared++;
    }
    cr_assert_gt(compared, 250);
    cr_assert_gt(found, 40);
    solver_free(plain);
    solver_free(solvers[0]);
    solver_free(solvers[1]);
}

Test(methods, bitsets_hold_the_subset_sums_with_and_without_vectors) {
    enum { WORDS = 37, SUMS = 64 * WORDS };
    Pcg pcg = pcg_seeded(8, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 40; round++) {
        solver_switch_off(solver, round % 2 ? RULE_VECTORS : 0);
        uint64_t sums[2][WORDS] = {{1}};
        bool reached[SUMS] = {true};
        for (int job = 0; job < 8; job++) {
            int size = job % 4 ? 1 + pcg_below(&pcg, 700) : 64 * (1 + pcg_below(&pcg, 40));
            sums_add(solver, sums[!(job % 2)], sums[job % 2], WORDS, size);
            for (int sum = SUMS - 1; sum >= size; sum--)
                reached[sum] |= reached[sum - size];
        }
        int wrong = 0;
        for (int sum = SUMS - 1, next = SUMS; sum >= 0; sum--) {
            next = reached[sum] ? sum : next;
            wrong += sums_first(sums[0], sum, SUMS - 1) != next;
        }
        cr_assert_eq(wrong, 0);
    }
    solver_free(solver);
}
