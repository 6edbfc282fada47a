#include "core/memory.h"
#include "opt/cases.h"
#include "opt/opt.h"

#include <criterion/criterion.h>

static void solve_and_compare(const Problem *problem, const Input *input, const mpq_t expected,
                              uint64_t work) {
    Schedule schedule;
    schedule_init(&schedule);
    mpq_t bound;
    mpq_init(bound);
    int sign = problem->objective == COVER ? -1 : 1;
    opt_solve(problem, input, &(OptLimits){.work = work}, &schedule, bound);
    cr_assert_leq(sign * mpq_cmp(bound, expected), 0);
    cr_assert_geq(sign * mpq_cmp(schedule.value, expected), 0);
    cr_assert_eq(schedule.optimal, mpq_equal(bound, schedule.value) != 0);
    opt_solve(problem, input, &(OptLimits){.warm = true}, &schedule, bound);
    cr_assert(schedule.optimal && mpq_equal(schedule.value, expected));
    cr_assert_eq(schedule.start.count, input->release.count);
    mpq_clear(bound);
    schedule_clear(&schedule);
}

Test(opt, fractions_agree_with_brute_force_in_every_model) {
    Pcg pcg = pcg_seeded(4, 1);
    mpq_t expected;
    mpq_t factor;
    mpq_inits(expected, factor, NULL);
    for (int round = 0; round < 1200; round++) {
        Case drawn = {0};
        case_draw(&drawn, &pcg, 1 + pcg_below(&pcg, 4), pcg_below(&pcg, 9));
        if (round & 1)
            case_add_speeds(&drawn, &pcg);
        if (round & 2)
            case_add_releases(&drawn, &pcg);
        Value optimum = brute_force(&drawn.instance);
        rational_set(expected, optimum.work, optimum.speed);
        Problem problem;
        Input input;
        case_export(&drawn, &problem, &input);
        rational_set(factor, 1 + pcg_below(&pcg, 9), 1 + pcg_below(&pcg, 9));
        numbers_scale(&input.size, factor);
        numbers_scale(&input.release, factor);
        mpq_mul(expected, expected, factor);
        if (drawn.instance.speed) {
            rational_set(factor, 1 + pcg_below(&pcg, 9), 1 + pcg_below(&pcg, 9));
            numbers_scale(&input.size, factor);
            numbers_scale(&problem.speeds, factor);
        }
        solve_and_compare(&problem, &input, expected, 1 + round % 20);
        input_clear(&input);
        problem_clear(&problem);
    }
    mpq_clears(expected, factor, NULL);
}

// Sizes a B + b compare alike for every base B above the sum of the b, so the optimum in base 2^100
// can be read off that in base 2^12. Rounding to machine integers loses every b.
static void rebase(mpq_t number, int64_t value) {
    mpq_set_si(number, value >> 12, 1);
    mpq_mul_2exp(number, number, 100);
    mpz_add_ui(mpq_numref(number), mpq_numref(number), value & 0xfff);
}

Test(opt, the_last_digits_of_huge_sizes_count) {
    Pcg pcg = pcg_seeded(5, 1);
    mpq_t expected;
    mpq_init(expected);
    for (int round = 0; round < 900 * test_scale(); round++) {
        Case drawn = {0};
        case_draw(&drawn, &pcg, 1 + pcg_below(&pcg, 4), 1 + pcg_below(&pcg, 9));
        // Multiples of two large numbers have many equal sums, and no base to be compressed by.
        int64_t scales[] = {1, 1};
        for (int i = 0; i < 2 && round % 3; i++)
            scales[i] = (INT64_C(1) << 34) + pcg_next(&pcg);
        for (int job = 0; job < drawn.instance.count; job++) {
            int64_t multiple = drawn.size[job] % (round % 3 ? 12 : 1000) * scales[job % 4 == 0];
            drawn.size[job] = (multiple << 12) + pcg_below(&pcg, 50);
        }
        if (round % 4 == 0)
            case_add_releases(&drawn, &pcg);
        for (int job = 0; job < drawn.instance.count; job++)
            drawn.release[job] = drawn.release[job] >> 12 << 12;
        rebase(expected, brute_force(&drawn.instance).work);
        Problem problem;
        Input input;
        case_export(&drawn, &problem, &input);
        for (size_t job = 0; job < input.size.count; job++)
            rebase(input.size.at[job], drawn.size[job]);
        for (size_t job = 0; job < input.release.count; job++)
            rebase(input.release.at[job], drawn.release[job]);
        solve_and_compare(&problem, &input, expected, 1 + round % 20);
        input_clear(&input);
        problem_clear(&problem);
    }
    mpq_clear(expected);
}
