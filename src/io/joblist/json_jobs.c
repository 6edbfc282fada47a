// Jobs in JSON: a list of sizes, of pairs or of objects, alone or under the key "jobs".
#include "io/joblist/reading.h"

#include "io/json_text.h"

#include <ctype.h>

static bool append(Reading *reading, Numbers *numbers, const json_t *json) {
    return json_is_string(json) ? reading_append(reading, numbers, json_string_value(json))
                                : FAIL(reading->error, "expected a number");
}

static bool read_object(Reading *reading, json_t *job) {
    const char *column = reading->options->column, *key;
    json_t *value, *size = NULL;
    json_object_foreach(job, key, value) {
        if (reading->options->realtime && names_release(key)) {
            if (!append(reading, &reading->input->release, value))
                return false;
        } else if (!column && json_is_string(value) &&
                   isdigit((unsigned char)*json_string_value(value))) {
            if (size)
                return FAIL(reading->error, "several keys hold numbers; name one with --column");
            size = value;
        }
    }
    if (column && !(size = json_object_get(job, column)))
        return FAIL(reading->error, "there is no key \"%.60s\"", column);
    return append(reading, &reading->input->size, size);
}

static bool read_job(Reading *reading, json_t *job) {
    Input *input = reading->input;
    if (json_is_object(job))
        return read_object(reading, job);
    if (!json_is_array(job))
        return append(reading, &input->size, job);
    if (!reading->options->realtime || json_array_size(job) != 2)
        return FAIL(reading->error,
                    "expected a number, or [size, release] with --arrival realtime");
    return append(reading, &input->size, json_array_get(job, 0)) &&
           append(reading, &input->release, json_array_get(job, 1));
}

static bool read_document(Reading *reading, json_t *document) {
    Input *input = reading->input;
    json_t *jobs = json_is_array(document) ? document : json_object_get(document, "jobs");
    json_t *release = json_object_get(document, "release");
    json_t *problem = json_object_get(document, "problem");
    json_t *machines = json_object_get(problem ? problem : document, "machines");
    if (!json_is_array(jobs))
        return FAIL(reading->error, "%s",
                    json_object_get(document, "nodes")
                        ? "this is a strategy, not a list of jobs"
                        : "expected a list of sizes, alone or under \"jobs\"");
    if (machines &&
        !reading_machines(reading, json_is_string(machines) ? json_string_value(machines) : ""))
        return false;
    for (size_t i = 0; i < json_array_size(jobs); i++)
        if (!read_job(reading, json_array_get(jobs, i)))
            return FAIL_AT(reading->error, "job %zu", i + 1);
    for (size_t i = 0; i < json_array_size(release); i++)
        if (!append(reading, &input->release, json_array_get(release, i)))
            return FAIL_AT(reading->error, "release time %zu", i + 1);
    return (!release && !input->release.count) || input->release.count == input->size.count ||
           FAIL(reading->error, "there are %zu release times for %zu jobs", input->release.count,
                input->size.count);
}

bool read_json_jobs(Reading *reading, const char *text) {
    json_t *document = json_text_parse(reading->name, text, QUOTE_ALL_NUMBERS, reading->error);
    if (!document)
        return false;
    bool ok = read_document(reading, document) || FAIL_AT(reading->error, "%s", reading->name);
    json_decref(document);
    return ok;
}
