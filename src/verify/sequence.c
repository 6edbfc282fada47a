#include "verify/sequence.h"

#include "algos/estimate.h"
#include "verify/optimality.h"
#include "verify/schedule.h"

#include <math.h>
#include <stdlib.h>

enum { INTERVAL_BITS = 16 }; // that must agree at each end

static bool check_jobs(const Problem *problem, const Input *input, int least_sign, Error *error) {
    for (size_t job = 0; job < input->size.count; job++)
        if (mpq_sgn(input->size.at[job]) < least_sign)
            return FAIL(error, "job %zu has no positive size", job);
    for (size_t job = 0; job < input->release.count; job++)
        if (mpq_sgn(input->release.at[job]) < 0)
            return FAIL(error, "job %zu is released before time 0", job);
    if (problem->realtime && problem->objective == COVER)
        return FAIL(error, "real-time arrival is defined for makespan only");
    return true;
}

static bool check_value(const char *side, const Problem *problem, const Input *input,
                        const Schedule *schedule, bool value_is_its_own, Error *error) {
    mpq_t value;
    mpq_init(value);
    bool holds = verify_schedule(value, problem, input, schedule, error) &&
                 (!value_is_its_own || verify_equal("its value", schedule->value, value, error));
    mpq_clear(value);
    return holds || FAIL_AT(error, "the %s schedule", side);
}

static bool check_promises(const Sequence *sequence, Error *error) {
    const Problem *problem = &sequence->problem;
    const Numbers *size = &sequence->input.size;
    for (size_t job = 1; problem->decreasing && job < size->count; job++)
        if (mpq_cmp(size->at[job], size->at[job - 1]) > 0)
            return FAIL(error, "a promise is broken: job %zu is larger than the one before", job);
    if (problem->knows_opt && mpq_sgn(problem->known_opt) <= 0)
        return FAIL(error, "a promised optimum must be positive");
    mpq_t sum;
    mpq_init(sum);
    numbers_sum(sum, size);
    bool kept = (!problem->knows_sum || verify_equal("the sum", problem->known_sum, sum, error)) &&
                (!problem->knows_opt || verify_equal("the offline value", problem->known_opt,
                                                     sequence->offline.value, error));
    mpq_clear(sum);
    return kept || FAIL_AT(error, "a promise is broken");
}

static bool check_model(const Sequence *sequence, const Algorithm *algorithm, Error *error) {
    const Problem *stated = &sequence->problem;
    const Problem *needed = &algorithm->problem;
    const char *name = algorithm->type->name;
    if (needed->knows_opt && !stated->knows_opt)
        return FAIL(error, "%s must be promised the optimum, and the problem has none", name);
    if (needed->decreasing && !stated->decreasing)
        return FAIL(error, "%s must be promised non-increasing order, and is not", name);
    if (needed->realtime && !stated->realtime)
        return FAIL(error, "%s needs release times, and the problem has none", name);
    if (!spec_get(&sequence->algorithm, "offline") && algorithm->traits & ALGO_OFFLINE)
        return FAIL(error, "the algorithm sees every job, and the file does not call it offline");
    uint64_t samples = sequence->estimate.samples;
    if (sequence->online_kind == ONLINE_ESTIMATE &&
        (samples < LEAST_SAMPLES || samples > MOST_SAMPLES))
        return FAIL(error, "an estimate takes %d to %d samples", LEAST_SAMPLES, MOST_SAMPLES);
    return true;
}

static bool check_ratio(const Sequence *sequence, Error *error) {
    bool cover = sequence->problem.objective == COVER;
    mpq_srcptr above = cover ? sequence->offline.value : sequence->online.value;
    mpq_srcptr below = cover ? sequence->online.value : sequence->offline.value;
    bool infinite = mpq_sgn(below) == 0 && mpq_sgn(above) != 0;
    if (infinite != sequence->ratio.infinite)
        return FAIL(error, "the ratio is misstated: it is %sinfinite", infinite ? "" : "not ");
    mpq_t ratio;
    mpq_init(ratio);
    mpq_set_ui(ratio, 1, 1);
    if (mpq_sgn(below) != 0)
        mpq_div(ratio, above, below);
    bool holds = infinite || verify_equal("the ratio", sequence->ratio.value, ratio, error);
    mpq_clear(ratio);
    return holds;
}

// The ends come from floating point, and are written with fewer digits.
static bool is_near(const mpq_t stated, const mpq_t drawn, const mpq_t scale) {
    mpq_t distance;
    mpq_init(distance);
    mpq_sub(distance, stated, drawn);
    mpq_abs(distance, distance);
    mpq_mul_2exp(distance, distance, INTERVAL_BITS);
    bool near = mpq_cmp(distance, scale) <= 0;
    mpq_clear(distance);
    return near;
}

static bool same_interval(const Estimate *stated, const Estimate *drawn, Error *error) {
    if (is_near(stated->low, drawn->low, drawn->high) &&
        is_near(stated->high, drawn->high, drawn->high) &&
        fabs(stated->confidence - drawn->confidence) < 1e-9)
        return true;
    char *low = rational_rounded(drawn->low, 6), *high = rational_rounded(drawn->high, 6);
    error_set(error, "the interval is misstated: at confidence %g the samples give %s to %s",
              drawn->confidence, low, high);
    free(low);
    free(high);
    return false;
}

static bool same_kind(const Sequence *sequence, OnlineKind replayed, Error *error) {
    const char *const words[] = {"one schedule's value", "an exact expectation", "an estimate"};
    return replayed == sequence->online_kind ||
           FAIL(error, "the online value is given as %s, but for %s it is %s",
                words[sequence->online_kind], sequence->algorithm.name, words[replayed]);
}

static ClaimVerdict check_play(const Sequence *sequence, const Algorithm *algorithm, Error *error) {
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    Estimate estimate;
    estimate_init(&estimate);
    estimate_copy(&estimate, &sequence->estimate);
    bool sampled = sequence->online_kind == ONLINE_ESTIMATE;
    Schedule replayed;
    schedule_init(&replayed);
    Player player;
    bool played = player_open(&player, algorithm, error) &&
                  player_replay(&player, problem, input, 0, &replayed, error);
    // What can be listed now may have been sampled by an earlier release.
    bool is_its_kind = played && ((sampled && algorithm->traits & ALGO_MAY_SAMPLE) ||
                                  same_kind(sequence, player.replayed, error));
    if (is_its_kind && sampled)
        played = estimate_online(&player, problem, input, &estimate, &replayed, error);
    player_close(&player);
    bool holds = played && is_its_kind &&
                 verify_same_play(problem, input, &sequence->online, &replayed, error) &&
                 verify_equal("the online value", sequence->online.value, replayed.value, error) &&
                 (!sampled || same_interval(&sequence->estimate, &estimate, error));
    schedule_clear(&replayed);
    estimate_clear(&estimate);
    if (!played)
        return past_cutoff() ? CLAIM_UNDECIDED : CLAIM_UNUSABLE;
    return holds ? CLAIM_HOLDS : CLAIM_REJECTED;
}

static bool is_better(const Problem *problem, const mpq_t value, const mpq_t other) {
    int order = mpq_cmp(value, other);
    return problem->objective == MAKESPAN ? order < 0 : order > 0;
}

// The search may miss what the algorithm found.
static bool online_is_better(const Sequence *sequence) {
    return sequence->algorithm.name && sequence->online_kind == ONLINE_SCHEDULE &&
           is_better(&sequence->problem, sequence->online.value, sequence->offline.value);
}

static ClaimVerdict check_optimal(const Sequence *sequence, bool promised, uint64_t steps,
                                  double deadline, Error *error) {
    const Problem *problem = &sequence->problem;
    if (!promised && !sequence->offline.optimal)
        return CLAIM_HOLDS;
    CheckLimits limits = {deadline > 0 ? 0 : steps, deadline};
    Optimality found =
        online_is_better(sequence)
            ? BETTER_EXISTS
            : check_optimality(problem, &sequence->input, sequence->offline.value, &limits);
    if (found == NONE_BETTER)
        return CLAIM_HOLDS;
    if (found == BETTER_EXISTS && promised)
        error_set(error, "a promise is broken: the optimum is %s the one promised",
                  problem->objective == COVER ? "above" : "below");
    else if (found == BETTER_EXISTS)
        error_set(error, "the offline schedule is called optimal, but there is a better one");
    else
        error_set(error, "%s was neither confirmed nor refuted; %s",
                  promised ? "the promised optimum" : "the claim of optimality",
                  found == BETTER_UNKNOWN ? "allow more --time"
                                          : "the input is too large for the checker to search");
    if (found == BETTER_EXISTS)
        return CLAIM_REJECTED;
    return promised ? CLAIM_UNDECIDED : CLAIM_HOLDS_BUT_OPTIMALITY;
}

// The schedules are feasible, and bear out the stated values and ratio.
static bool check_arithmetic(const Sequence *sequence, Error *error) {
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    if (input->size.count == 0)
        return FAIL(error, "there are no jobs");
    if (mpq_sgn(sequence->online.value) < 0)
        return FAIL(error, "the online value is negative");
    bool one_schedule = sequence->online_kind == ONLINE_SCHEDULE;
    return check_jobs(problem, input, 1, error) &&
           check_value("online", problem, input, &sequence->online, one_schedule, error) &&
           check_value("offline", problem, input, &sequence->offline, true, error) &&
           check_ratio(sequence, error);
}

ClaimVerdict verify_sequence(const Sequence *sequence, const Algorithm *algorithm, double deadline,
                             Error *error) {
    if ((algorithm && !check_model(sequence, algorithm, error)) ||
        !check_arithmetic(sequence, error) || !check_promises(sequence, error))
        return CLAIM_REJECTED;
    ClaimVerdict verdict = algorithm ? check_play(sequence, algorithm, error) : CLAIM_HOLDS;
    if (verdict != CLAIM_HOLDS)
        return verdict;
    bool promised = promise_needs_proof(
        &sequence->problem,
        algorithm
            ? algorithm->traits
            : ALGO_SEES_PROMISES | (spec_get(&sequence->algorithm, "offline") ? ALGO_OFFLINE : 0));
    return check_optimal(sequence, promised, promised ? PROMISE_STEPS : REMARK_STEPS, deadline,
                         error);
}

ClaimVerdict verify_optimum(const Sequence *optimum, double deadline, Error *error) {
    const Problem *problem = &optimum->problem;
    if (!check_jobs(problem, &optimum->input, 0, error) ||
        !check_value("offline", problem, &optimum->input, &optimum->offline, true, error) ||
        !check_promises(optimum, error))
        return CLAIM_REJECTED;
    return check_optimal(optimum, problem->knows_opt, OPTIMUM_STEPS, deadline, error);
}
