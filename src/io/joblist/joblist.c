#include "io/joblist.h"

#include "core/memory.h"
#include "io/file.h"
#include "io/joblist/reading.h"

#include <string.h>

static const struct {
    const char *name;
    bool (*read)(Reading *reading, char *text);
    bool has_columns;
} FORMATS[] = {{"list", read_text_jobs, false},    {"table", read_text_jobs, true},
               {"json", read_json_jobs, true},     {"log", read_timings, false},
               {"swf", read_trace, true},          {"instance", read_instance, false},
               {"bpplib", read_bin_packing, false}};

static bool read_named_form(Reading *reading, char *text) {
    const char *name = reading->options->format;
    for (size_t i = 0; i < LENGTH(FORMATS); i++)
        if (!strcmp(name, FORMATS[i].name))
            return FORMATS[i].has_columns || !reading_names_column(reading)
                       ? FORMATS[i].read(reading, text)
                       : FAIL(reading->error, "the format '%s' has no columns to choose", name);
    return FAIL(reading->error, "there is no format '%.60s'", name);
}

static bool read_any_form(Reading *reading, char *text) {
    if (looks_like_json(text))
        return read_json_jobs(reading, text);
    if (looks_like_trace(text))
        return read_trace(reading, text);
    if (!reading_names_column(reading) && looks_like_timings(text))
        return read_timings(reading, text);
    return (is_surely_instance(reading, text) ? read_instance : read_text_jobs)(reading, text);
}

bool joblist_parse(const char *name, char *text, const JoblistOptions *options, Input *input,
                   int *machines, Error *error) {
    Reading reading = {name, options, input, 0, error};
    input_clear(input);
    bool ok = (options->format ? read_named_form : read_any_form)(&reading, text);
    if (ok && !input->size.count)
        ok = FAIL(error, "%s holds no jobs; give their sizes, such as one on each line", name);
    if (ok && options->release_column && !input->release.count)
        ok =
            FAIL(error, "%s has no column '%.60s' of release times", name, options->release_column);
    if (ok && options->realtime && !input->release.count) {
        reading_note(&reading, 0, "no release times are given, so every job is released at 0");
        while (input->release.count < input->size.count)
            numbers_push(&input->release);
    }
    if (!ok)
        input_clear(input);
    *machines = reading.machines;
    return ok;
}

bool joblist_read(const char *path, const JoblistOptions *options, Input *input, int *machines,
                  Error *error) {
    char *text = file_read_text(path, error);
    bool ok = text && joblist_parse(file_name(path), text, options, input, machines, error);
    free(text);
    return ok;
}
