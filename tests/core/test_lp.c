#include "core/lp.h"
#include "core/pcg.h"

#include <criterion/criterion.h>
#include <glpk.h>

static const LpBounds POSITIVE = {0, INFINITY};
static const LpMethod PRIMAL = {.most_pivots = 100};

static void add_limit(Lp *lp, double x, double y, double most) {
    lp_add_row(lp, (LpBounds){-INFINITY, most},
               &(LpVector){2, (int[]){0, 1, 2}, (double[]){0, x, y}});
}

// The greatest x + y with x + 2y <= 4 and 2x + y <= 5 is 3, at (2, 1).
static bool solves_the_example(Lp *lp) {
    lp_start(lp, true);
    lp_add_column(lp, 1, POSITIVE, NULL);
    lp_add_column(lp, 1, POSITIVE, NULL);
    add_limit(lp, 1, 2, 4);
    add_limit(lp, 2, 1, 5);
    return lp_solve(lp, PRIMAL) == LP_OPTIMAL && fabs(lp_objective(lp) - 3) < 1e-9 &&
           fabs(lp_primal(lp, 1) - 2) < 1e-9 && fabs(lp_dual(lp, 1) - 1.0 / 3) < 1e-9;
}

// Entries from 1e-200 to 1e200 trip an assertion now and then.
static LpOutcome solve_badly_scaled(Lp *lp, Pcg *pcg) {
    lp_start(lp, true);
    for (int column = 1; column <= 3; column++)
        lp_add_column(lp, 1, POSITIVE, NULL);
    for (int row = 1; row <= 3; row++) {
        double value[4] = {0};
        for (int column = 1; column <= 3; column++) {
            double sign = pcg_one_in(pcg, 3) ? -1 : 1;
            value[column] = sign * pow(10, pcg_below(pcg, 400) - 200);
        }
        lp_add_row(lp, (LpBounds){-INFINITY, 1}, &(LpVector){3, (int[]){0, 1, 2, 3}, value});
    }
    return lp_solve(lp, PRIMAL);
}

Test(lp, a_solve_starts_from_the_last_basis) {
    Lp lp = {0};
    cr_assert(solves_the_example(&lp));
    int pivots = lp_pivots(&lp);
    LpMethod dual = {.most_pivots = 100, .dual = true};
    lp_bound_row(&lp, 1, (LpBounds){-INFINITY, 7});
    cr_assert_eq(lp_solve(&lp, dual), LP_OPTIMAL);
    cr_assert_float_eq(lp_objective(&lp), 4, 1e-9);
    cr_assert_eq(lp_pivots(&lp), pivots);
    cr_assert(lp_column_place(&lp, 1) == LP_BASIC && lp_row_place(&lp, 1) == LP_AT_HIGH);
    add_limit(&lp, 1, 1, -1);
    cr_assert_eq(lp_solve(&lp, dual), LP_NO_OPTIMUM);
    lp_close(&lp);
}

Test(lp, a_failed_program_and_its_neighbour_read_as_empty_until_started_again) {
    Lp lp = {0}, neighbour = {0}, later = {0};
    cr_assert(solves_the_example(&lp) && solves_the_example(&neighbour));
    cr_assert_eq(lp_primal(&lp, 3), 0);
    cr_assert(solves_the_example(&later));
    cr_assert(lp_failed(&lp) && lp_failed(&neighbour));
    cr_assert_eq(lp_add_column(&lp, 1, POSITIVE, NULL), 0);
    cr_assert(lp_columns(&lp) == 0 && lp_objective(&lp) == 0);
    cr_assert_eq(lp_solve(&lp, PRIMAL), LP_FAILED);
    lp_close(&neighbour);
    cr_assert(solves_the_example(&lp));
    lp_close(&lp);
    cr_assert_eq(lp_solve(&later, PRIMAL), LP_OPTIMAL);
    lp_close(&later);
}

Test(lp, a_lack_of_memory_fails_the_program) {
    Lp lp = {0};
    lp_start(&lp, false);
    glp_mem_limit(1);
    for (int i = 0; i < 100000; i++)
        lp_add_column(&lp, 1, POSITIVE, NULL);
    cr_assert_eq(lp_solve(&lp, PRIMAL), LP_FAILED);
    cr_assert(solves_the_example(&lp));
    lp_close(&lp);
}

Test(lp, assertions_in_the_simplex_method_spare_other_threads) {
    Lp kept = {0};
    cr_assert(solves_the_example(&kept));
    int failures = 0, recoveries = 0;
#pragma omp parallel for num_threads(3) schedule(static, 1) reduction(+ : failures, recoveries)
    for (int thread = 0; thread < 3; thread++) {
        Lp lp = {0};
        Pcg pcg = pcg_seeded(1, (uint64_t)thread);
        for (int i = 0; thread > 0 && i < 5000; i++)
            if (solve_badly_scaled(&lp, &pcg) == LP_FAILED) {
                failures++;
                recoveries += solves_the_example(&lp);
            }
        lp_close(&lp);
    }
    cr_assert(failures > 0 && recoveries == failures);
    cr_assert_eq(lp_solve(&kept, PRIMAL), LP_OPTIMAL);
    lp_close(&kept);
}
