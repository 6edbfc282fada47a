#include "algos/estimate.h"

#include "core/memory.h"
#include "core/pcg.h"

#include <math.h>

static const double CONFIDENCE = 0.99;

// By default the samples take so many steps. A job costs one for each machine, and some more.
enum { DEFAULT_STEPS = 200000000, STEPS_A_JOB = 50, LEAST_DEFAULT = 30, MOST_DEFAULT = 20000 };
enum { SCRIPT_SLOWNESS = 60, BRIEF_PARTS = 10 };
enum { SEED_STREAM = 0x5a3b1e };

uint64_t estimate_default_samples(const Player *player, const Input *input) {
    const Algorithm *algorithm = player->algorithm;
    uint64_t steps =
        (input->size.count + 1) * (uint64_t)(algorithm->problem.machines + STEPS_A_JOB);
    if (algorithm->traits & ALGO_USERS)
        steps *= SCRIPT_SLOWNESS * (player->scrutiny == SCRUTINY_BRIEF ? BRIEF_PARTS : 1);
    return MAX(LEAST_DEFAULT, MIN(MOST_DEFAULT, DEFAULT_STEPS / steps));
}

// The empirical Bernstein bound of Maurer and Pontil, for values in 0..1. Unlike the normal
// approximation it also holds when the mean rests on rare outcomes.
static double half_width(double variance, double samples) {
    double surprise = log(4 / (1 - CONFIDENCE));
    return sqrt(2 * variance * surprise / samples) + 7 * surprise / (3 * (samples - 1));
}

// No schedule has a larger value, unless it idles for longer than all its work takes.
static void largest_value(mpq_t largest, const Problem *problem, const Input *input) {
    numbers_sum(largest, &input->size);
    if (problem->speeds.count > 0)
        mpq_div(largest, largest, numbers_extreme(&problem->speeds, -1));
    if (input->release.count > 0) {
        mpq_add(largest, largest, largest);
        mpq_add(largest, largest, numbers_extreme(&input->release, 1));
    }
    if (problem->objective == COVER) {
        mpz_mul_ui(mpq_denref(largest), mpq_denref(largest), (unsigned long)problem->machines);
        mpq_canonicalize(largest);
    }
}

bool estimate_online(Player *player, const Problem *problem, const Input *input, Estimate *estimate,
                     Schedule *online, Error *error) {
    Pcg seeds = pcg_seeded(estimate->seed, SEED_STREAM);
    mpq_t sum, range, share;
    mpq_inits(sum, range, share, NULL);
    largest_value(range, problem, input);
    Schedule later;
    schedule_init(&later);
    double mean = 0;
    double squares = 0;
    bool played = true;
    for (uint64_t drawn = 0; played && drawn < estimate->samples; drawn++) {
        Schedule *run = drawn == 0 ? online : &later;
        played = player_replay(player, problem, input, pcg_next64(&seeds), run, error) &&
                 check_in_time(error) &&
                 (mpq_cmp(run->value, range) <= 0 ||
                  FAIL(error, "the algorithm waits too long for its mean to be estimated"));
        mpq_add(sum, sum, run->value);
        mpq_div(share, run->value, range);
        double step = mpq_get_d(share) - mean;
        mean += step / (double)(drawn + 1);
        squares += step * (mpq_get_d(share) - mean);
    }
    double samples = (double)estimate->samples;
    double margin = half_width(squares / (samples - 1), samples);
    estimate->confidence = CONFIDENCE;
    mpq_set_d(share, fmax(mean - margin, 0));
    mpq_mul(estimate->low, share, range);
    mpq_set_d(share, fmin(mean + margin, 1));
    mpq_mul(estimate->high, share, range);
    mpq_set_ui(share, estimate->samples, 1);
    mpq_div(online->value, sum, share);
    schedule_clear(&later);
    mpq_clears(sum, range, share, NULL);
    return played;
}
