#include "runner/start_file.h"

#include "io/dot.h"
#include "io/file.h"
#include "io/json_text.h"
#include "io/program_json.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "runner/setup.h"
#include "runner/signals.h"

#include <string.h>

// The moves of a file that holds nothing else, as a list or under "program"; or null.
static json_t *bare_program(const char *name, const char *text, Error *error) {
    json_t *json = json_text_parse(name, text, QUOTE_HUGE_NUMBERS, error);
    json_t *moves = json_is_array(json) ? json : json_object_get(json, "program");
    moves = json_object_get(json_array_get(moves, 0), "move") ? json_incref(moves) : NULL;
    json_decref(json);
    return moves;
}

static bool take_sequence(StartFile *start, const json_t *json, Error *error) {
    const json_t *moves = json_object_get(json, "program");
    return sequence_from_json(&start->sequence, json, error) &&
           (!json_is_array(moves) || program_from_json(&start->program, moves, error));
}

static bool parse(StartFile *start, const Options *options, bool realtime, char *text,
                  Error *error) {
    const char *name = file_name(options->start);
    start->states_problem = true;
    if (dot_is_binstretch(text))
        return dot_read_binstretch(&start->strategy, text, error) || FAIL_AT(error, "%s", name);
    ResultKind kind = RESULT_OTHER;
    json_t *json = result_parse(name, text, &kind, error);
    json_t *moves = !json && strstr(text, "\"move\"") ? bare_program(name, text, error) : NULL;
    bool read = false;
    if (json && kind == RESULT_STRATEGY) {
        read = strategy_from_json(&start->strategy, json, error) || FAIL_AT(error, "%s", name);
    } else if (json && kind == RESULT_SEQUENCE) {
        read = take_sequence(start, json, error) || FAIL_AT(error, "%s", name);
    } else if (moves) {
        start->states_problem = false;
        read = program_from_json(&start->program, moves, error) || FAIL_AT(error, "%s", name);
    } else {
        JoblistOptions how = setup_joblist(options);
        how.realtime = realtime;
        how.needs_machines = false;
        start->states_problem = false;
        read = joblist_parse(name, text, &how, &start->sequence.input,
                             &start->sequence.problem.machines, error);
    }
    json_decref(moves);
    json_decref(json);
    return read;
}

bool start_file_read(StartFile *start, const Options *options, bool realtime, Error *error) {
    *start = (StartFile){.is_read = true};
    strategy_init(&start->strategy);
    sequence_init(&start->sequence);
    // Nothing has been found yet, and a huge file cannot be put down halfway.
    if (options->seconds > 0)
        signals_end_at(options_last_moment(options));
    char *text = file_read_text(options->start, error);
    bool read = text && parse(start, options, realtime, text, error);
    signals_end_at(0);
    free(text);
    return read;
}

void start_file_clear(StartFile *start) {
    if (!start->is_read)
        return;
    strategy_clear(&start->strategy);
    sequence_clear(&start->sequence);
}
