#include "runner/search/start.h"

#include "adversary/game/play.h"
#include "io/dot.h"
#include "io/file.h"
#include "io/joblist.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "runner/setup.h"

bool start_from_sequence(Search *search, const Algorithm *algorithm, const Sequence *sequence,
                         const char *origin, Error *error) {
    const Schedule *offline = &sequence->offline;
    bool usable = schedule_fits(offline, &sequence->input, algorithm->problem.machines);
    return search_start_from(search, &sequence->problem.speeds, &sequence->input,
                             usable ? offline->machine : NULL, origin, error);
}

// From the JSON if there is any, else from the DOT text.
static bool play_strategy(Sequence *start, const Algorithm *algorithm, const json_t *json,
                          const char *dot, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    bool played = (json ? strategy_from_json(&strategy, json, error)
                        : dot_read_binstretch(&strategy, dot, error)) &&
                  strategy_play(&strategy, algorithm, &start->input, error);
    numbers_copy(&start->problem.speeds, &strategy.problem.speeds);
    strategy_clear(&strategy);
    return played;
}

static bool read_start(Sequence *start, const Algorithm *algorithm, const Options *options,
                       char *text, Error *error) {
    const char *name = file_name(options->start);
    if (dot_is_binstretch(text))
        return play_strategy(start, algorithm, NULL, text, error) || FAIL_AT(error, "%s", name);
    ResultKind kind = RESULT_OTHER;
    json_t *json = result_parse(name, text, &kind, error);
    bool read = false;
    if (json && kind == RESULT_STRATEGY) {
        read = play_strategy(start, algorithm, json, NULL, error) || FAIL_AT(error, "%s", name);
    } else if (json && kind == RESULT_SEQUENCE) {
        read = sequence_from_json(start, json, error) || FAIL_AT(error, "%s", name);
    } else {
        JoblistOptions how = setup_joblist(options);
        how.realtime = algorithm->problem.realtime;
        how.needs_machines = false;
        int machines = 0;
        read = joblist_parse(name, text, &how, &start->input, &machines, error);
    }
    json_decref(json);
    return read;
}

bool start_from_file(Search *search, const Algorithm *algorithm, const Options *options,
                     Error *error) {
    char *text = file_read_text(options->start, error);
    Sequence start;
    sequence_init(&start);
    bool started = text && read_start(&start, algorithm, options, text, error) &&
                   (start_from_sequence(search, algorithm, &start, "a start", error) ||
                    FAIL_AT(error, "%s", file_name(options->start)));
    sequence_clear(&start);
    free(text);
    return started;
}
