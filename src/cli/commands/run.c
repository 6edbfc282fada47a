#include "adversary/score.h"
#include "cli/command.h"
#include "cli/report.h"
#include "core/budget.h"
#include "io/file.h"
#include "io/joblist.h"

// Any offline schedule proves a bound, so the search for the best one is cut off by default.
static const double DEFAULT_SECONDS = 10;

// For an algorithm whose machines are not counted yet. Any fault comes up again once they are.
static bool works_in_real_time(const Options *options) {
    Error later;
    Algorithm *trial = setup_algorithm(options, options->algo, 2, &later);
    bool realtime = trial && trial->problem.realtime;
    algorithm_free(trial);
    return realtime;
}

// The algorithm says whether to read release times, though it may wait for the file to give m.
static Algorithm *read_case(const Options *options, Input *input, Error *error) {
    int machines = 0;
    Algorithm *algorithm = NULL;
    JoblistOptions how = setup_joblist(options);
    bool counted = !how.needs_machines;
    if (counted) {
        if (setup_machines(options, 0, &machines, error))
            algorithm = setup_algorithm(options, options->algo, machines, error);
        if (!algorithm)
            return NULL;
    }
    how.realtime |= algorithm ? algorithm->problem.realtime : works_in_real_time(options);
    if (!joblist_read(options->operands[0], &how, input, &machines, error)) {
        algorithm_free(algorithm);
        return NULL;
    }
    if (!counted && setup_machines(options, machines, &machines, error))
        algorithm = setup_algorithm(options, options->algo, machines, error);
    return algorithm;
}

static bool score(Sequence *sequence, const Algorithm *algorithm, const Options *options,
                  Error *error) {
    problem_copy(&sequence->problem, &algorithm->problem);
    OptLimits limits = {.deadline = options->seconds > 0 ? options_deadline(options, 0)
                                                         : clock_seconds() + DEFAULT_SECONDS,
                        .memory = options->memory,
                        .threads = options->threads};
    return score_sequence(sequence, algorithm, &limits, SCRUTINY_FULL, options->seed, error) ||
           FAIL_AT(error, "%s", file_name(options->operands[0]));
}

static Status run(const Options *options, Error *error) {
    Sequence sequence;
    sequence_init(&sequence);
    Algorithm *algorithm = read_case(options, &sequence.input, error);
    bool done = algorithm && score(&sequence, algorithm, options, error) &&
                report_sequence(options, &sequence, algorithm, NULL, error);
    Status status = sequence.offline.optimal ? STATUS_DONE : STATUS_UNFINISHED;
    algorithm_free(algorithm);
    sequence_clear(&sequence);
    return done ? status : STATUS_BAD_INPUT;
}

const Command command_run = {
    .name = "run",
    .usage = "FILE --algo A -m M",
    .summary = "score a job list",
    .details = "Plays the jobs in FILE, or on standard input for -, against the algorithm in exact "
               "arithmetic, and compares with the offline optimum. A promise that the algorithm "
               "needs is taken from the jobs. If the optimum is not proved within --time (10s by "
               "default), the ratio is still a lower bound and the status is 3.",
    .flags = "algo offline machines speeds objective known-opt known-sum order arrival schedules "
             "input-format column release-column time memory threads seed output json quiet",
    .examples = "echo 1 1 2 | adversary run - --algo list -m 2\n"
                "adversary run jobs.csv --algo kpt:alpha=1.9 -m 8 -o result.json\n"
                "adversary run jobs.txt --algo slow-fast --speeds 1,2,4",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
