#include "adversary/published/starts.h"

#include "adversary/published/duel.h"
#include "core/budget.h"
#include "core/memory.h"

enum {
    START_WORK = 20000, // the search improves the offline schedules itself
    MOST_SCHEDULES_FOR_LONG = 100,
    MOST_MACHINES_FOR_LONG_AUDITS = 8,
    MOST_LOADS_SEEN = 500000,
};

typedef struct {
    const Algorithm *algorithm;
    double deadline;
    StartVisitor visit;
    void *context;
} Request;

// Scales the input so that a promise has the value that the user gave.
static void scale_to(Sequence *sequence, const mpq_t wanted, const mpq_t actual) {
    if (mpq_sgn(wanted) == 0)
        return;
    mpq_t factor;
    mpq_init(factor);
    mpq_div(factor, wanted, actual);
    numbers_scale(&sequence->input.size, factor);
    numbers_scale(&sequence->input.release, factor);
    mpq_mul(sequence->problem.known_opt, sequence->problem.known_opt, factor);
    mpq_mul(sequence->problem.known_sum, sequence->problem.known_sum, factor);
    mpq_clear(factor);
}

static void hand_over(const Request *request, Sequence *sequence) {
    const Problem *asked = &request->algorithm->problem;
    Problem *problem = &sequence->problem;
    scale_to(sequence, asked->known_sum, problem->known_sum);
    scale_to(sequence, asked->known_opt, problem->known_opt);
    if (mpq_sgn(asked->known_sum) == 0 || mpq_equal(asked->known_sum, problem->known_sum))
        request->visit(request->context, problem, &sequence->input, sequence->offline.machine);
}

// An adversary that fails here does not fit. A fault of the algorithm will meet the search as well.
static void try_adversary(const Request *request, const Adversary *adversary, Problem *problem) {
    const Problem *asked = &request->algorithm->problem;
    Error unused;
    if (!adversary_pose(adversary, problem, &unused) || problem->realtime != asked->realtime ||
        problem_is_related(problem) != problem_is_related(asked))
        return;
    problem->knows_opt = asked->knows_opt;
    problem->decreasing = asked->decreasing;
    size_t mark = amount_mark();
    Duel duel;
    if (duel_open(&duel, adversary, problem, request->algorithm, NULL, &unused)) {
        duel.scrutiny = SCRUTINY_BRIEF;
        OptLimits limits = {.deadline = request->deadline, .work = START_WORK};
        int draws =
            adversary->distribution.draws ? adversary->distribution.draws(duel.machines) : 1;
        for (duel.draw = 0; duel.draw < draws && !out_of_time(request->deadline); duel.draw++) {
            Sequence sequence;
            sequence_init(&sequence);
            if (duel_play(&duel, &limits, 0, &sequence, &unused))
                hand_over(request, &sequence);
            sequence_clear(&sequence);
        }
    }
    duel_clear(&duel);
    amount_release(mark);
}

static bool is_quick(const Adversary *adversary, const Algorithm *algorithm) {
    int m = algorithm->problem.machines;
    // An outside program is asked again from the first job, for each round.
    if (adversary->traits & MANY_JOBS &&
        (algorithm->schedules > MOST_SCHEDULES_FOR_LONG ||
         (algorithm->traits & ALGO_UNTRACED && m > MOST_MACHINES_FOR_LONG_AUDITS)))
        return false;
    if (adversary->traits & SEES_EVERY_SCHEDULE &&
        algorithm->schedules * (size_t)m > MOST_LOADS_SEEN)
        return false;
    return m <= adversary->quick_machines;
}

void published_starts(const Algorithm *algorithm, double deadline, StartVisitor visit,
                      void *context) {
    const Request request = {algorithm, deadline, visit, context};
    const Problem *asked = &algorithm->problem;
    for (int long_ones = 0; long_ones < 2; long_ones++) // so that a slow algorithm gets the short
        for (const Adversary *const *at = adversaries; *at && !out_of_time(deadline); at++) {
            if (!is_quick(*at, algorithm) || ((*at)->traits & MANY_JOBS ? !long_ones : long_ones))
                continue;
            Problem problem;
            problem_init(&problem, asked->objective, asked->machines);
            problem_copy(&problem, asked);
            try_adversary(&request, *at, &problem);
            problem_clear(&problem);
        }
}
