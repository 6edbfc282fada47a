#include "runner/search/start.h"

#include "adversary/game/play.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/joblist.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "runner/start_file.h"

bool start_from_sequence(Search *search, const Algorithm *algorithm, const Sequence *sequence,
                         const char *origin, Error *error) {
    const Schedule *offline = &sequence->offline;
    bool usable = schedule_fits(offline, &sequence->input, algorithm->problem.machines);
    return search_start_from(search, &sequence->problem.speeds, &sequence->input,
                             usable ? offline->machine : NULL, origin, error);
}

bool start_from_file(Search *search, const Algorithm *algorithm, const Options *options,
                     Error *error) {
    StartFile start;
    bool started = start_file_read(&start, options, algorithm->problem.realtime, error);
    if (started) {
        if (start.strategy.count > 0) {
            numbers_copy(&start.sequence.problem.speeds, &start.strategy.problem.speeds);
            started = strategy_play(&start.strategy, algorithm, &start.sequence.input, error);
        }
        started = (started &&
                   start_from_sequence(search, algorithm, &start.sequence, "a start", error)) ||
                  FAIL_AT(error, "%s", file_name(options->start));
    }
    start_file_clear(&start);
    return started;
}
