#include "runner/search/start.h"

#include "adversary/game/play.h"
#include "io/file.h"

bool start_from_sequence(Search *search, const Algorithm *algorithm, const Sequence *sequence,
                         const char *origin, Error *error) {
    const Schedule *offline = &sequence->offline;
    bool usable = schedule_fits(offline, &sequence->input, algorithm->problem.machines);
    return search_start_from(search, &sequence->problem.speeds, &sequence->input,
                             usable ? offline->machine : NULL, origin, error);
}

static bool start_from_strategy(Search *search, const Algorithm *algorithm,
                                const Strategy *strategy, Error *error) {
    Sequence played;
    sequence_init(&played);
    numbers_copy(&played.problem.speeds, &strategy->problem.speeds);
    bool started = strategy_play(strategy, algorithm, &played.input, error) &&
                   start_from_sequence(search, algorithm, &played, "a start", error);
    sequence_clear(&played);
    return started;
}

// On other machines than the file's, its program takes the place of its jobs.
static bool start_from(Search *search, const Algorithm *algorithm, const Options *options,
                       const StartFile *start, Error *error) {
    bool has_program = start->program.length > 0;
    if (start_is_all(options) && !has_program)
        return FAIL(error, "it has no \"program\" for --method program to run");
    if (start->strategy.count > 0)
        return start_from_strategy(search, algorithm, &start->strategy, error);
    bool needs_program = start_is_all(options) || (has_program && !start->states_problem);
    bool runs_program = needs_program || (has_program && search_takes_programs(search));
    if (runs_program &&
        !search_start_from_program(search, &start->program, !start_is_all(options), error))
        return false;
    if (needs_program ||
        (runs_program && start->sequence.problem.machines != algorithm->problem.machines))
        return true;
    return start_from_sequence(search, algorithm, &start->sequence, "a start", error);
}

bool start_from_file(Search *search, const Algorithm *algorithm, const Options *options,
                     StartFile *start, Error *error) {
    if (!start->is_read && !start_file_read(start, options, algorithm->problem.realtime, error))
        return false;
    return start_from(search, algorithm, options, start, error) ||
           FAIL_AT(error, "%s", file_name(options->start));
}
