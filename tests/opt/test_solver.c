#include "core/memory.h"
#include "opt/cases.h"
#include "opt/switches.h"

#include <criterion/criterion.h>
#include <string.h>

static void check_decisions(Solver *solver, Case *drawn, int64_t optimum, bool warm) {
    const Instance *instance = &drawn->instance;
    int64_t better = instance->objective == COVER ? optimum + 1 : optimum - 1;
    int machine[MOST_JOBS];
    memcpy(machine, drawn->machine, sizeof machine);
    cr_assert_eq(solver_decide(solver, instance, better, machine, warm, 0), OPT_NO);
    cr_assert_arr_eq(machine, drawn->machine, sizeof machine);
    cr_assert_eq(solver_decide(solver, instance, optimum, machine, warm, 0), OPT_YES);
    cr_assert_eq(value_of(instance, machine).work, optimum);
}

Test(solver, identical_machines_agree_with_brute_force) {
    Pcg pcg = pcg_seeded(1, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 3000; round++) {
        Case drawn = {0};
        case_draw(&drawn, &pcg, 1 + pcg_below(&pcg, 5), pcg_below(&pcg, 10));
        unsigned without = round % 2 ? pcg_next(&pcg) : 0;
        solver_switch_off(solver, without);
        int64_t optimum = brute_force(&drawn.instance).work;
        bool warm = pcg_below(&pcg, 2);
        check_decisions(solver, &drawn, optimum, warm);
        cr_assert(solver_optimise(solver, &drawn.instance, drawn.machine, warm, 0));
        cr_assert_eq(value_of(&drawn.instance, drawn.machine).work, optimum, "round %d", round);
    }
    solver_free(solver);
}

Test(solver, speeds_and_release_times_agree_with_brute_force) {
    Pcg pcg = pcg_seeded(2, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 3000 * test_scale(); round++) {
        Case drawn = {0};
        case_draw(&drawn, &pcg, 1 + pcg_below(&pcg, 4), pcg_below(&pcg, 9));
        if (round % 3 != 0)
            case_add_speeds(&drawn, &pcg);
        if (round % 3 != 1)
            case_add_releases(&drawn, &pcg);
        solver_switch_off(solver, pcg_below(&pcg, 2) ? RULE_RESPLIT : 0);
        cr_assert(solver_optimise(solver, &drawn.instance, drawn.machine, round % 2, 0));
        cr_assert(
            value_equal(value_of(&drawn.instance, drawn.machine), brute_force(&drawn.instance)),
            "round %d", round);
    }
    solver_free(solver);
}

Test(solver, a_limited_call_is_honest_no_worse_and_forgets_earlier_calls) {
    Pcg pcg = pcg_seeded(3, 1);
    Solver *used = solver_new(0);
    int unproved = 0;
    for (int round = 0; round < 600; round++) {
        Case drawn = {0};
        case_draw(&drawn, &pcg, 2 + pcg_below(&pcg, 5), 6 + pcg_below(&pcg, 10));
        if (round % 4 == 0)
            case_add_speeds(&drawn, &pcg);
        const Instance *instance = &drawn.instance;
        Value start = value_of(instance, drawn.machine);
        uint64_t work = 1 + (uint64_t)pcg_below(&pcg, 1 << round % 12);
        int again[MOST_JOBS];
        memcpy(again, drawn.machine, sizeof again);
        Solver *fresh = solver_new(0);
        bool proved = solver_optimise(used, instance, drawn.machine, true, work);
        cr_assert_eq(solver_optimise(fresh, instance, again, true, work), proved);
        cr_assert_arr_eq(again, drawn.machine, sizeof again);
        cr_assert_leq(solver_nodes(fresh), 2 * work + 64);
        Value value = value_of(instance, again);
        cr_assert_not(value_worse(instance, value, start));
        cr_assert(solver_optimise(fresh, instance, again, false, 0));
        cr_assert(!proved || value_equal(value, value_of(instance, again)));
        unproved += !proved;
        solver_free(fresh);
    }
    cr_assert_gt(unproved, 50);
    solver_free(used);
}

static int64_t makespan(const Instance *instance, const int *machine) {
    int64_t load[MOST_MACHINES] = {0};
    int64_t most = 0;
    for (int job = 0; job < instance->count; job++) {
        load[machine[job]] += instance->size[job];
        most = MAX(most, load[machine[job]]);
    }
    return most;
}

// Grains of size 1 fill any gap, so the optimum is that of the other jobs, or the mean load.
Test(solver, sand_changes_the_optimum_only_by_its_volume) {
    enum { JOBS = 2000, ROCKS = 9 };
    static int64_t size[JOBS];
    static int machine[JOBS];
    Pcg pcg = pcg_seeded(10, 1);
    Solver *solver = solver_new(0);
    for (int round = 0; round < 100; round++) {
        Instance instance = {MAKESPAN, 2 + round % 3, ROCKS, .size = size};
        int64_t total = 0;
        for (int job = 0; job < JOBS; job++)
            total += size[job] = job < ROCKS ? 20000 + pcg_below(&pcg, 60000) : 1;
        int64_t rocks = brute_force(&instance).work;
        int64_t mean = (total + instance.machines - 1) / instance.machines;
        instance.count = JOBS;
        cr_assert(solver_optimise(solver, &instance, machine, false, 100000));
        cr_assert_eq(makespan(&instance, machine), MAX(rocks, mean));
    }
    solver_free(solver);
}
