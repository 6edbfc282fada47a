// On small cases the heuristics leave the searches nothing to do, so each is tried here on its own.
#include "opt/cases.h"
#include "opt/identical/bounds/counting.h"
#include "opt/identical/bounds/reachable_sums.h"
#include "opt/identical/identical.h"
#include "opt/identical/patterns/pattern_lp.h"
#include "opt/identical/subsets/listing.h"
#include "opt/realtime/timeline.h"
#include "opt/related/ballast.h"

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
    Bracket bracket = {solver, *jobs, bound_by_counting(solver, jobs),
                       .machine = SCRATCH_ZEROS(solver, int, jobs->count),
                       .trial = SCRATCH(solver, int, jobs->count)};
    bracket.high = bracket.cost = jobs_cost(solver, jobs, bracket.machine);
    return bracket;
}

// Returns whether the search gave both answers; only the linear program may decline.
static bool check_search(Solver *solver, const Case *drawn, const Jobs *jobs, Search *search,
                         int64_t optimum) {
    Bracket bracket = open_bracket(solver, jobs);
    PatternLp patterns;
    pattern_lp_init(&patterns, solver, jobs->count);
    bracket.patterns = &patterns;
    int64_t cost = as_cost(jobs->cover, optimum);
    cr_assert_leq(bracket.low, cost);
    OptAnswer below = bracket.low < cost ? bracket_probe(&bracket, search, cost - 1) : OPT_NO;
    OptAnswer at = bracket_probe(&bracket, search, cost);
    pattern_lp_clear(&patterns);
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

static bool check_annealing(Solver *solver, const Case *drawn, const Jobs *jobs, int64_t optimum) {
    Bracket bracket = open_bracket(solver, jobs);
    int64_t cost = as_cost(jobs->cover, optimum);
    cr_assert_leq(sums_lift_by_remainders(solver, jobs, MAX(bracket.low, cost - 50), bracket.high),
                  cost);
    cr_assert_not(bracket_anneal(&bracket, cost - 1, 300));
    bool met = bracket_anneal(&bracket, cost, 20000);
    cr_assert_eq(met, value_of(&drawn->instance, bracket.machine).work == optimum);
    return met;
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
    int decided = 0, annealed = 0;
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
        annealed += check_annealing(solver, &drawn, &jobs, optimum);
        check_subsets(solver, &drawn, &jobs, optimum);
    }
    cr_assert_gt(decided, rounds / 10 * 9);
    cr_assert_gt(annealed, rounds / 10 * 9);
    solver_free(solver);
}

Test(methods, ballast_agrees_with_brute_force) {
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
        memset(drawn.machine, 0, sizeof drawn.machine);
        cr_assert_eq(related_decide(solver, &drawn.instance, beaten, drawn.machine), OPT_NO);
        cr_assert_eq(related_decide(solver, &drawn.instance, met, drawn.machine), OPT_YES);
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

// As if other threads were in every state that has one machine filled, and never came back.
static void take_first_states(Solver *solver, Ledger *ledger, const Jobs *jobs, int64_t limit) {
    uint64_t left = (uint64_t)jobs->machines - 1;
    ledger_leave(&(Visit){ledger, .entered_at = solver->nodes - UINT16_MAX}, solver, false);
    for (uint64_t placed = 1; placed >> jobs->count == 0; placed += 2) {
        uint64_t state = placed | left << (64 - MACHINE_BITS);
        ledger_enter(&(Visit){ledger, limit, &state, .words = 1}, solver, false);
        ledger_enter(&(Visit){ledger, ~limit, (uint64_t[]){placed, left}, .words = 2}, solver,
                     false);
    }
}

Test(methods, a_state_that_was_put_off_is_searched_in_the_end) {
    Pcg pcg = pcg_seeded(14, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 200 * test_scale(); round++) {
        Case drawn = {0};
        Jobs jobs = draw_jobs(solver, &drawn, &pcg, 3 + round % 2, 8);
        int64_t optimum = brute_force(&drawn.instance).work;
        Bracket brackets[] = {open_bracket(solver, &jobs), open_bracket(solver, &jobs)};
        brackets[0].ledger = brackets[1].ledger = ledger_new(2, 1 << 12);
        take_first_states(solver, brackets[0].ledger, &jobs, optimum);
        cr_assert_eq(bracket_probe(&brackets[0], search_by_machine, as_cost(jobs.cover, optimum)),
                     OPT_YES);
        subsets_narrow(&brackets[1]);
        cr_assert_eq(brackets[1].low, as_cost(jobs.cover, optimum));
        ledger_free(brackets[0].ledger);
    }
    solver_free(solver);
}

// Few sizes leave gaps between the sums. A limit in such a gap is met if the sum below it is, and
// so is one that only sand can fill.
Test(methods, a_limit_need_not_be_a_sum_of_jobs) {
    Pcg pcg = pcg_seeded(15, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 150 * test_scale(); round++) {
        int64_t size[400], kinds[4];
        int machine[400], machines = 6 + pcg_below(&pcg, 10), count = 0;
        for (size_t i = 0; i < LENGTH(kinds); i++)
            kinds[i] = 50 * (100 + pcg_below(&pcg, 120));
        int64_t limit = 2 * kinds[0] + kinds[1] + 3 * kinds[2];
        for (int i = 0; i < machines; i++) {
            int64_t room = limit;
            for (int64_t job; (job = kinds[pcg_below(&pcg, 4)]) <= room; room -= job)
                size[count++] = job;
            if (room > 0)
                size[count++] = room;
        }
        Instance instance = {round % 2 ? COVER : MAKESPAN, machines, count, .size = size};
        solver_switch_off(solver, RULE_RESPLIT | (round % 4 < 2 ? RULE_COMPLETE : 0));
        cr_assert_neq(
            solver_decide(solver, &instance, limit + (round % 2 ? -1 : 1), machine, false, 30000),
            OPT_NO);
        int grains = 260 / machines + 1;
        for (instance.objective = MAKESPAN; instance.count < count + grains * machines;)
            size[instance.count++] = 1;
        int64_t low = 0, cost = 0;
        work_start(solver, 3000, instance.count);
        identical_solve(solver, &instance, machine, false, INT64_MIN, INT64_MAX, &low, &cost);
        cr_assert_eq(low, limit + grains);
    }
    solver_free(solver);
}

// With two sizes, a machine's best is known from how many of the rarer it has.
static int64_t optimum_of_two_sizes(bool cover, int machines, const int64_t size[2],
                                    const int count[2]) {
    enum { MOST_RARE = 40, UNMET = 1 << 20 };
    int64_t mean = (size[0] * count[0] + size[1] * count[1]) / machines;
    for (int64_t limit = mean;; limit += cover ? -1 : 1) {
        // By rare jobs placed: the most common ones that fit, or minus the fewest that are needed.
        int64_t common[MOST_RARE + 1];
        for (int rare = 0; rare <= count[1]; rare++)
            common[rare] = rare ? -UNMET : 0;
        for (int machine = 0; machine < machines; machine++)
            for (int rare = count[1]; rare >= 0; rare--) {
                int64_t best = -UNMET;
                for (int own = 0; own <= rare && (cover || own * size[1] <= limit); own++) {
                    int64_t room = limit - own * size[1];
                    best = MAX(best,
                               common[rare - own] + (cover ? -MAX(0, (room + size[0] - 1) / size[0])
                                                           : room / size[0]));
                }
                common[rare] = best;
            }
        if (common[count[1]] >= (cover ? -count[0] : count[0]))
            return limit;
    }
}

Test(methods, thousands_of_equal_jobs_and_a_few_odd_ones) {
    Pcg pcg = pcg_seeded(12, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 60 * test_scale(); round++) {
        int64_t kinds[] = {2 + pcg_below(&pcg, 4), 3 + pcg_below(&pcg, 45)}, size[3040];
        int count[] = {1100 + pcg_below(&pcg, 1900), 1 + pcg_below(&pcg, 40)}, machine[3040];
        Instance instance = {round % 2 ? COVER : MAKESPAN, 2 + pcg_below(&pcg, 60),
                             count[0] + count[1], .size = size};
        for (int job = 0; job < instance.count; job++)
            size[job] = kinds[job >= count[0]];
        cr_assert(solver_optimise(solver, &instance, machine, false, 200000), "round %d", round);
        int64_t load[64] = {0};
        for (int job = 0; job < instance.count; job++)
            load[machine[job]] += size[job];
        cr_assert_eq(labs(loads_cost(round % 2, load, instance.machines)),
                     optimum_of_two_sizes(round % 2, instance.machines, kinds, count));
    }
    solver_free(solver);
}

// The turns that threads share, and the ledger, begin only after more work than brute force can
// match.
Test(methods, threads_and_the_ledger_change_no_optimum) {
    Pcg pcg = pcg_seeded(13, 1);
    Solver *alone = solver_new(0), *crew = solver_new(0);
    solver_add_threads(crew, 3);
    int shared = 0;
    for (int round = 0; round < 30 * test_scale(); round++) {
        int64_t size[32], load[2][8] = {{0}};
        int machine[32];
        Instance instance = {round % 2 ? COVER : MAKESPAN, 5 + pcg_below(&pcg, 4),
                             27 + pcg_below(&pcg, 6), .size = size};
        for (int job = 0; job < instance.count; job++)
            size[job] = 1 + pcg_below(&pcg, 1 << 28);
        solver_switch_off(alone, RULE_CACHE);
        solver_switch_off(crew, round % 4 < 2 ? RULE_SUBSETS | RULE_LP : RULE_COMPLETE);
        uint64_t before = solver_nodes(crew);
        for (int i = 0; i < 2; i++) {
            cr_assert(solver_optimise(i ? crew : alone, &instance, machine, false, 0));
            for (int job = 0; job < instance.count; job++)
                load[i][machine[job]] += size[job];
        }
        cr_assert_eq(loads_cost(round % 2, load[0], instance.machines),
                     loads_cost(round % 2, load[1], instance.machines));
        shared += solver_nodes(crew) - before > 300000;
    }
    cr_assert_gt(shared, 8);
    solver_free(alone);
    solver_free(crew);
}

// The cache and the bitsets come into play only past the reach of brute force.
Test(methods, agree_with_each_other_on_larger_cases) {
    Pcg pcg = pcg_seeded(7, 1);
    Solver *plain = solver_new(0);
    Solver *solver = solver_new(0);
    solver_switch_off(plain, ~0U);
    int compared = 0;
    int found = 0;
    for (int round = 0; round < 400 * test_scale(); round++) {
        Case drawn = {0};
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
    solver_free(solver);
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
