#include "adversary/score.h"

#include "algos/estimate.h"
#include "core/memory.h"

static bool check_input(const Problem *problem, const Input *input, Error *error) {
    const Numbers *size = &input->size;
    if (size->count == 0)
        return FAIL(error, "there are no jobs");
    if (problem->speeds_open)
        return FAIL(error, "the speeds are not known; give them, as in --speeds 1,2,4");
    if (problem->realtime && input->release.count != size->count)
        return FAIL(error, "real-time arrival needs one release time for each job");
    if (!problem->realtime && input->release.count > 0)
        return FAIL(error, "the jobs have release times; add --arrival realtime");
    for (size_t job = 0; job < size->count; job++) {
        if (mpq_sgn(size->at[job]) <= 0)
            return FAIL(error, "job %zu of %zu has no positive size; leave it out", job + 1,
                        size->count);
        if (problem->realtime && mpq_sgn(input->release.at[job]) < 0)
            return FAIL(error, "job %zu of %zu is released before time 0", job + 1, size->count);
        if (problem->decreasing && job > 0 && mpq_cmp(size->at[job], size->at[job - 1]) > 0)
            return FAIL(error,
                        "job %zu of %zu is larger than the one before, but the algorithm is "
                        "promised non-increasing order; sort the jobs",
                        job + 1, size->count);
    }
    return true;
}

// Closes an open promise, or holds the input to a stated one.
static bool keep_promise(mpq_t promised, const mpq_t actual, const char *what, const char *flag,
                         Error *error) {
    if (mpq_sgn(promised) == 0)
        mpq_set(promised, actual);
    if (mpq_equal(promised, actual))
        return true;
    char *told = rational_text(promised);
    char *truth = rational_text(actual);
    error_set(error, "the promise is broken: %s is %.200s, not %.200s; use %s any", what, truth,
              told, flag);
    free(told);
    free(truth);
    return false;
}

static bool keep_known_opt(Sequence *sequence, const Algorithm *algorithm, Error *error) {
    Problem *problem = &sequence->problem;
    const Schedule *offline = &sequence->offline;
    if (promise_needs_proof(problem, algorithm->traits) && !offline->optimal)
        return FAIL(error, "the algorithm is promised the optimum, which was not proved within "
                           "the budget; allow more --time");
    if (mpq_sgn(offline->value) == 0)
        return FAIL(error, "the optimum is 0, which cannot be promised: there are fewer jobs than "
                           "machines");
    const char *what = offline->optimal ? "the optimum" : "the best offline value found";
    return keep_promise(problem->known_opt, offline->value, what, "--known-opt", error);
}

static bool keep_known_sum(Sequence *sequence, Error *error) {
    mpq_t sum;
    mpq_init(sum);
    numbers_sum(sum, &sequence->input.size);
    bool kept = keep_promise(sequence->problem.known_sum, sum, "the sum", "--known-sum", error);
    mpq_clear(sum);
    return kept;
}

static bool replay(Sequence *sequence, const Algorithm *algorithm, Scrutiny scrutiny, uint64_t seed,
                   Error *error) {
    const Problem *problem = &sequence->problem;
    const Input *input = &sequence->input;
    Player player;
    bool played = player_open(&player, algorithm, error);
    player.scrutiny = scrutiny;
    played = played && player_replay(&player, problem, input, 0, &sequence->online, error);
    sequence->online_kind = player.replayed;
    if (played && sequence->online_kind == ONLINE_ESTIMATE) {
        sequence->estimate.seed = seed;
        sequence->estimate.samples = estimate_default_samples(&player, input);
        played =
            estimate_online(&player, problem, input, &sequence->estimate, &sequence->online, error);
    }
    player_close(&player);
    return played;
}

// A solver that ran out of budget may have done worse than the algorithm.
static void adopt_better_online(Sequence *sequence) {
    int order = mpq_cmp(sequence->online.value, sequence->offline.value);
    bool better = sequence->problem.objective == MAKESPAN ? order < 0 : order > 0;
    if (better && sequence->online_kind == ONLINE_SCHEDULE && !sequence->problem.knows_opt)
        schedule_copy(&sequence->offline, &sequence->online);
}

static bool check_against_theory(const Sequence *sequence, const Algorithm *algorithm,
                                 Error *error) {
    Ratio bound;
    ratio_init(&bound);
    bool above = algorithm_proven_bound(algorithm, bound.value) &&
                 ratio_compare(&sequence->ratio, &bound) > 0;
    if (above)
        error_set(error,
                  "the ratio %.9g is above the %.9g that is proved for %s; this is a bug in "
                  "adversary, so please report it with the input",
                  ratio_to_double(&sequence->ratio), ratio_to_double(&bound),
                  algorithm->type->name);
    ratio_clear(&bound);
    return !above;
}

bool score_sequence(Sequence *sequence, const Algorithm *algorithm, const OptLimits *limits,
                    Scrutiny scrutiny, uint64_t seed, Error *error) {
    Problem *problem = &sequence->problem;
    if (!check_input(problem, &sequence->input, error))
        return false;
    if (problem->knows_sum && !keep_known_sum(sequence, error))
        return false;
    // The replay cannot be cut short, so it goes first unless it must be told the optimum.
    spec_copy(&sequence->algorithm, &algorithm->spec);
    if (!problem->knows_opt && !replay(sequence, algorithm, scrutiny, seed, error))
        return false;
    opt_solve(problem, &sequence->input, limits, &sequence->offline, NULL);
    if (problem->knows_opt && !(keep_known_opt(sequence, algorithm, error) &&
                                replay(sequence, algorithm, scrutiny, seed, error)))
        return false;
    adopt_better_online(sequence);
    ratio_of(&sequence->ratio, problem->objective, sequence->online.value, sequence->offline.value);
    return check_against_theory(sequence, algorithm, error);
}
