#include "algos/algorithm.h"

#include <criterion/criterion.h>

Test(promises, in_real_time_an_optimum_needs_proof_only_if_the_algorithm_reads_it) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 2);
    problem.realtime = true;
    cr_assert_not(promise_needs_proof(&problem, ALGO_SEES_PROMISES));
    problem.knows_opt = true;
    cr_assert_not(promise_needs_proof(&problem, ALGO_REALTIME));
    cr_assert(promise_needs_proof(&problem, ALGO_SEES_PROMISES));
    cr_assert(promise_needs_proof(&problem, ALGO_NEEDS_OPT));
    problem.realtime = false;
    cr_assert_not(promise_needs_proof(&problem, ALGO_NEEDS_OPT | ALGO_SEES_PROMISES));
    problem_clear(&problem);
}
