#include "adversary/published/duel.h"
#include "adversary/published/starts.h"
#include "adversary/score.h"
#include "support/opponent.h"
#include "verify/sequence.h"

#include <criterion/criterion.h>

typedef struct {
    const Algorithm *algorithm;
    double best;
} Harvest;

static void verify_start(void *context, const Problem *problem, const Input *input,
                         const int *offline_machine) {
    Harvest *harvest = context;
    const Problem *asked = &harvest->algorithm->problem;
    cr_assert(problem->knows_opt == asked->knows_opt && problem->realtime == asked->realtime &&
              problem->decreasing == asked->decreasing && problem->objective == asked->objective);
    cr_assert(mpq_sgn(asked->known_opt) == 0 || mpq_equal(asked->known_opt, problem->known_opt));
    Sequence sequence;
    sequence_init(&sequence);
    problem_copy(&sequence.problem, problem);
    input_copy(&sequence.input, input);
    Error error;
    cr_assert(score_sequence(&sequence, harvest->algorithm, &DUEL_LIMITS, SCRUTINY_FULL, 1, &error),
              "%s", error.message);
    cr_assert_leq(verify_sequence(&sequence, harvest->algorithm, 0, &error),
                  CLAIM_HOLDS_BUT_OPTIMALITY, "%s", error.message);
    if (ratio_to_double(&sequence.ratio) > harvest->best)
        harvest->best = ratio_to_double(&sequence.ratio);
    sequence_clear(&sequence);
}

static double best_start(Algorithm *algorithm) {
    Harvest harvest = {algorithm, 0};
    published_starts(algorithm, 0, verify_start, &harvest);
    algorithm_free(algorithm);
    return harvest.best;
}

Test(published, starts_fit_the_problem_and_reach_the_published_ratios) {
    cr_assert_float_eq(best_start(opponent_new("list", MAKESPAN, 5)), 1.8, 1e-9);
    cr_assert_float_eq(best_start(opponent_new("list", COVER, 4)), 4, 1e-9);
    cr_assert_geq(best_start(opponent_new("kpt:alpha=1.75", MAKESPAN, 4)), 1.75);
    cr_assert_geq(best_start(opponent_new("lpt", MAKESPAN, 2)), 1.499);
    cr_assert_geq(best_start(opponent_new("azar-regev", MAKESPAN, 3)), 4.0 / 3);

    Problem problem;
    problem_init(&problem, COVER, 3);
    problem.knows_opt = true;
    rational_set(problem.known_opt, 7, 1);
    cr_assert_float_eq(best_start(opponent_on("fill", &problem)), 5.0 / 3, 1e-9);
    problem.speeds_open = true;
    cr_assert_geq(best_start(opponent_on("slow-fast", &problem)), 2.99);
    problem_clear(&problem);
}

// A scheduler that starts the first job at `wait[0]` and the second `wait[1]` after its release,
// unless the third has come by then. Once it knows all three it does the best that it still can.
static bool play_with_waits(const Algorithm *algorithm, void *workspace, const Feed *feed,
                            Outcome *outcome, Error *error) {
    const Amount *wait = algorithm->rule;
    const Amount *size = feed->size;
    Amount *start = outcome->start;
    Amount idle[2] = {amount_add(wait[0], size[0]), AMOUNT_ZERO};
    start[0] = wait[0];
    outcome->machine[0] = 0;
    for (size_t job = 1; job < feed->count; job++) {
        Amount ready = amount_add(feed->release[job], job == 1 ? wait[1] : AMOUNT_ZERO);
        if (job == 1 && feed->count == 3)
            ready = amount_min(ready, feed->release[2]);
        int machine = amount_lt(idle[1], idle[0]);
        outcome->machine[job] = machine;
        start[job] = amount_max(ready, idle[machine]);
        idle[machine] = amount_add(start[job], size[job]);
    }
    outcome->value = amount_max(idle[0], idle[1]);
    return true;
}

Test(published, the_realtime_adversary_beats_every_wait_on_a_grid) {
    const AlgorithmType type = {.name = "waiter", .play = play_with_waits};
    Amount wait[2];
    Algorithm waiter = {&type, .schedules = 1, .rule = wait};
    problem_init(&waiter.problem, MAKESPAN, 2);
    waiter.problem.realtime = true;
    Error error;
    const Adversary *adversary = adversary_find("realtime-m2", &error);
    for (int x = 0; x < 300000; x += 11803)
        for (int y = 0; y < 900000; y += 11803) {
            wait[0] = amount_of(x);
            wait[1] = amount_of(y);
            Duel duel;
            Sequence sequence;
            sequence_init(&sequence);
            if (!duel_open(&duel, adversary, &waiter.problem, &waiter, NULL, &error) ||
                !duel_play(&duel, &DUEL_LIMITS, 0, &sequence, &error) ||
                ratio_to_double(&sequence.ratio) < 1.38196)
                cr_assert_fail("waits %d and %d: %f", x, y, ratio_to_double(&sequence.ratio));
            sequence_clear(&sequence);
            duel_clear(&duel);
        }
    problem_clear(&waiter.problem);
}

Test(published, a_claim_that_is_too_high_fails_against_some_reply) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 4);
    Error error;
    Duel duel;
    cr_assert(duel_open(&duel, adversary_find("fkt", &error), &problem, NULL, NULL, &error));
    rational_set(duel.claim.value, 7, 4);
    Strategy strategy;
    strategy_init(&strategy);
    cr_assert(duel_unroll(&duel, &strategy, &error));
    cr_assert_not(claim_holds(&duel.claim, &strategy.ratio));
    strategy_clear(&strategy);
    duel_clear(&duel);
    problem_clear(&problem);
}
