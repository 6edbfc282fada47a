#include "core/memory.h"
#include "core/pcg.h"
#include "verify/optimality.h"

#include <criterion/criterion.h>

static void draw_case(Pcg *pcg, Problem *problem, Input *input) {
    int model = pcg_below(pcg, 5);
    problem_init(problem, model < 2 ? COVER : MAKESPAN, 1 + pcg_below(pcg, 4));
    problem->realtime = model == 4;
    bool related = pcg_below(pcg, 3) == 0;
    for (int i = 0; related && i < problem->machines; i++)
        rational_set(numbers_push(&problem->speeds), 1 + pcg_below(pcg, 5), 1 + pcg_below(pcg, 2));
    int largest = pcg_below(pcg, 2) ? 6 : 60;
    bool huge = pcg_below(pcg, 8) == 0;
    for (int jobs = 1 + pcg_below(pcg, 9 - problem->machines); jobs > 0; jobs--) {
        mpq_ptr size = numbers_push(&input->size);
        rational_set(size, pcg_below(pcg, largest), 1);
        if (huge) {
            mpq_mul_2exp(size, size, 70);
            mpz_add_ui(mpq_numref(size), mpq_numref(size), (unsigned long)pcg_below(pcg, 3));
        }
        if (problem->realtime)
            rational_set(numbers_push(&input->release), pcg_below(pcg, 2 * largest), 2);
    }
}

static bool next_assignment(Schedule *schedule, int machines) {
    for (size_t job = 0; job < schedule->count; job++) {
        schedule->machine[job] = (schedule->machine[job] + 1) % machines;
        if (schedule->machine[job] > 0)
            return true;
    }
    return false;
}

// The best value of any assignment, then the second best if there is one.
static void best_two(Numbers *best, const Problem *problem, const Input *input) {
    int sign = problem->objective == MAKESPAN ? 1 : -1;
    Schedule schedule;
    schedule_init(&schedule);
    schedule_resize(&schedule, input->size.count);
    do {
        if (problem->realtime)
            schedule_start_early(&schedule, problem, input);
        schedule_evaluate(&schedule, problem, input);
        if (best->count > 0 && mpq_equal(best->at[0], schedule.value))
            continue;
        numbers_append(best, schedule.value);
        for (size_t i = best->count - 1; i > 0; i--)
            if (sign * mpq_cmp(best->at[i], best->at[i - 1]) < 0)
                mpq_swap(best->at[i], best->at[i - 1]);
        numbers_truncate(best, MIN(best->count, 2));
    } while (next_assignment(&schedule, problem->machines));
    schedule_clear(&schedule);
}

Test(optimality, confirms_the_optimum_and_refutes_the_runner_up) {
    Pcg pcg = pcg_seeded(7, 1);
    for (int round = 0; round < 4000; round++) {
        Problem problem;
        Input input = {0};
        Numbers best = {0};
        draw_case(&pcg, &problem, &input);
        best_two(&best, &problem, &input);
        for (size_t i = 0; i < best.count; i++)
            if (check_optimality(&problem, &input, best.at[i], &(CheckLimits){0}) !=
                (i == 0 ? NONE_BETTER : BETTER_EXISTS))
                cr_assert_fail("round %d, value %zu", round, i);
        numbers_clear(&best);
        input_clear(&input);
        problem_clear(&problem);
    }
}

Test(optimality, whole_sizes_settle_a_long_real_time_input) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 2);
    Input input = {0};
    for (int job = 0; job < 2 * MOST_JOBS_SEARCHED - 1; job++) {
        numbers_append_whole(&input.size, 1);
        numbers_append_whole(&input.release, 5);
    }
    mpq_t value;
    mpq_init(value);
    rational_set(value, MOST_JOBS_SEARCHED + 5, 1);
    cr_assert_eq(check_optimality(&problem, &input, value, &(CheckLimits){0}), NONE_BETTER);
    rational_set(value, MOST_JOBS_SEARCHED + 6, 1);
    cr_assert_eq(check_optimality(&problem, &input, value, &(CheckLimits){0}), TOO_LARGE_TO_SEARCH);
    mpq_clear(value);
    input_clear(&input);
    problem_clear(&problem);
}

Test(optimality, says_so_when_the_steps_run_out) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 2);
    Input input = {0};
    for (int size = 1; size <= 20; size++)
        numbers_append_whole(&input.size, size);
    mpq_t value;
    mpq_init(value);
    rational_set(value, 106, 1);
    cr_assert_eq(check_optimality(&problem, &input, value, &(CheckLimits){.steps = 5}),
                 BETTER_UNKNOWN);
    cr_assert_eq(check_optimality(&problem, &input, value, &(CheckLimits){0}), BETTER_EXISTS);
    mpq_clear(value);
    input_clear(&input);
    problem_clear(&problem);
}
