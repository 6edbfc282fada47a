#include "runner/start_file.h"

#include "io/dot.h"
#include "io/file.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "runner/setup.h"

static bool parse(StartFile *start, const Options *options, bool realtime, char *text,
                  Error *error) {
    const char *name = file_name(options->start);
    start->states_problem = true;
    if (dot_is_binstretch(text))
        return dot_read_binstretch(&start->strategy, text, error) || FAIL_AT(error, "%s", name);
    ResultKind kind = RESULT_OTHER;
    json_t *json = result_parse(name, text, &kind, error);
    bool read = false;
    if (json && kind == RESULT_STRATEGY) {
        read = strategy_from_json(&start->strategy, json, error) || FAIL_AT(error, "%s", name);
    } else if (json && kind == RESULT_SEQUENCE) {
        read = sequence_from_json(&start->sequence, json, error) || FAIL_AT(error, "%s", name);
    } else {
        JoblistOptions how = setup_joblist(options);
        how.realtime = realtime;
        how.needs_machines = false;
        start->states_problem = false;
        read = joblist_parse(name, text, &how, &start->sequence.input,
                             &start->sequence.problem.machines, error);
    }
    json_decref(json);
    return read;
}

bool start_file_read(StartFile *start, const Options *options, bool realtime, Error *error) {
    strategy_init(&start->strategy);
    sequence_init(&start->sequence);
    char *text = file_read_text(options->start, error);
    bool read = text && parse(start, options, realtime, text, error);
    free(text);
    return read;
}

void start_file_clear(StartFile *start) {
    strategy_clear(&start->strategy);
    sequence_clear(&start->sequence);
}
