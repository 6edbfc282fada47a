#include "verify/sequence.h"

#include "algos/estimate.h"
#include "verify/optimality.h"
#include "verify/schedule.h"

#include <math.h>

// A promise is part of the proof, so it gets more patience than a remark that a value is optimal.
static const uint64_t REMARK_STEPS = 10000000;
static const uint64_t PROMISE_STEPS = 1000000000;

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
    OnlineKind kind = algorithm->traits & ALGO_MIXTURE ? ONLINE_EXPECTATION : ONLINE_SCHEDULE;
    if (algorithm->traits & ALGO_SAMPLED)
        kind = ONLINE_ESTIMATE;
    const char *const words[] = {"one schedule's value", "an exact expectation", "an estimate"};
    if (kind != sequence->online_kind)
        return FAIL(error, "the online value is given as %s, but for %s it is %s",
                    words[sequence->online_kind], name, words[kind]);
    uint64_t samples = sequence->estimate.samples;
    if (kind == ONLINE_ESTIMATE && (samples < LEAST_SAMPLES || samples > MOST_SAMPLES))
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

static bool same_interval(const Estimate *stated, const Estimate *drawn, Error *error) {
    double slack = 1e-5 * drawn->high;
    if (fabs(stated->low - drawn->low) <= slack && fabs(stated->high - drawn->high) <= slack &&
        fabs(stated->confidence - drawn->confidence) < 1e-9)
        return true;
    return FAIL(error, "the interval is misstated: at confidence %g the samples give %g to %g",
                drawn->confidence, drawn->low, drawn->high);
}

static ClaimVerdict check_play(const Sequence *sequence, const Algorithm *algorithm, Error *error) {
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    Estimate estimate = sequence->estimate;
    bool sampled = sequence->online_kind == ONLINE_ESTIMATE;
    Schedule replayed;
    schedule_init(&replayed);
    Player player;
    bool played = player_open(&player, algorithm, error) &&
                  (sampled ? estimate_online(&player, problem, input, &estimate, &replayed, error)
                           : player_replay(&player, problem, input, 0, &replayed, error));
    player_close(&player);
    bool holds = played && verify_same_play(problem, input, &sequence->online, &replayed, error) &&
                 verify_equal("the online value", sequence->online.value, replayed.value, error) &&
                 (!sampled || same_interval(&sequence->estimate, &estimate, error));
    schedule_clear(&replayed);
    if (!played)
        return CLAIM_UNPLAYABLE;
    return holds ? CLAIM_HOLDS : CLAIM_REJECTED;
}

static ClaimVerdict check_optimal(const Problem *problem, const Input *input,
                                  const Schedule *offline, bool promised, double deadline,
                                  Error *error) {
    if (!promised && !offline->optimal)
        return CLAIM_HOLDS;
    CheckLimits limits = {.deadline = deadline};
    if (deadline <= 0)
        limits.steps = promised ? PROMISE_STEPS : REMARK_STEPS;
    Optimality found = check_optimality(problem, input, offline->value, &limits);
    if (found == NONE_BETTER)
        return CLAIM_HOLDS;
    if (found == BETTER_EXISTS) {
        error_set(error, promised ? "a promise is broken: the optimum is above the one promised"
                                  : "the offline schedule is called optimal, but there is a better "
                                    "one");
        return CLAIM_REJECTED;
    }
    if (!promised)
        return CLAIM_HOLDS_BUT_OPTIMALITY;
    error_set(error, "the promised optimum was neither confirmed nor refuted; allow more --time");
    return CLAIM_UNDECIDED;
}

bool verify_offline_arithmetic(const Problem *problem, const Input *input, const Schedule *offline,
                               Error *error) {
    return check_jobs(problem, input, 0, error) &&
           check_value("offline", problem, input, offline, true, error);
}

bool verify_sequence_arithmetic(const Sequence *sequence, Error *error) {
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
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    bool sound = check_model(sequence, algorithm, error) &&
                 verify_sequence_arithmetic(sequence, error) && check_promises(sequence, error);
    ClaimVerdict verdict = sound ? check_play(sequence, algorithm, error) : CLAIM_REJECTED;
    if (verdict != CLAIM_HOLDS)
        return verdict;
    // A makespan promise that is too high does no harm: more jobs could make it exact, and would
    // not lower the algorithm's makespan. A cover promise that is too low is a lie.
    bool promised = problem->knows_opt && problem->objective == COVER;
    return check_optimal(problem, input, &sequence->offline, promised, deadline, error);
}

ClaimVerdict verify_optimum(const Problem *problem, const Input *input, const Schedule *offline,
                            double deadline, Error *error) {
    if (!verify_offline_arithmetic(problem, input, offline, error))
        return CLAIM_REJECTED;
    return check_optimal(problem, input, offline, false, deadline, error);
}
