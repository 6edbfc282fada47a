// Jobs in JSON: a list, or a map from names, of sizes, pairs or objects; alone or under a key.
#include "io/joblist/reading.h"

#include "io/json_text.h"
#include "io/sheet.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Reading *reading;
    const char *column; // null once it has named the list itself
    json_t *release;    // a list beside that of the jobs, or null
} JsonJobs;

// Every number has been put in quotes.
static bool is_number(const json_t *json) {
    return json_is_string(json) && sheet_is_numeric(json_string_value(json));
}

static bool append(Reading *reading, Numbers *numbers, const json_t *json) {
    return json_is_string(json) ? reading_append(reading, numbers, json_string_value(json))
                                : FAIL(reading->error, "expected a number");
}

static bool holds_release(const Reading *reading, const char *key) {
    const JoblistOptions *options = reading->options;
    return options->release_column ? !strcmp(key, options->release_column)
                                   : options->realtime && names_release(key);
}

// The one key that holds a number, where a name such as "101" counts last. Beside an id, text such
// as "3 s" is the size, and will be refused.
static bool find_size(Reading *reading, json_t *job, const char **found) {
    const char *key, *spoilt = NULL, *label = NULL;
    json_t *value;
    json_object_foreach(job, key, value) {
        if (holds_release(reading, key) || !json_is_string(value))
            continue;
        if (names_label(key))
            label = is_number(value) ? key : label;
        else if (is_number(value) && *found)
            return FAIL(reading->error,
                        "several keys hold numbers (\"%.40s\", \"%.40s\"); name one with --column",
                        *found, key);
        else if (is_number(value))
            *found = key;
        else if (isdigit((unsigned char)*json_string_value(value)))
            spoilt = key;
    }
    if (spoilt && (!*found || names_id(*found)))
        *found = spoilt;
    if (!*found && json_object_size(job) == 1)
        *found = label;
    if (*found && names_id(*found) && !reading->input->size.count)
        reading_note(reading, WHOLE_FILE, "the sizes are read from \"%.40s\", which may be an id",
                     *found);
    return *found || FAIL(reading->error, "no key holds a number");
}

static bool read_object(const JsonJobs *jobs, json_t *job) {
    Reading *reading = jobs->reading;
    const char *size = jobs->column, *release = reading->options->release_column, *key;
    json_t *value;
    if (!size && !find_size(reading, job, &size))
        return false;
    if (!json_object_get(job, size))
        return FAIL(reading->error, "there is no key \"%.60s\"", size);
    if (release && !jobs->release && !json_object_get(job, release))
        return FAIL(reading->error, "there is no key \"%.60s\"", release);
    json_object_foreach(job, key, value) {
        if (holds_release(reading, key) && !append(reading, &reading->input->release, value))
            return false;
    }
    return append(reading, &reading->input->size, json_object_get(job, size)) ||
           FAIL_AT(reading->error, "\"%.60s\"", size);
}

static bool read_job(const JsonJobs *jobs, json_t *job) {
    Reading *reading = jobs->reading;
    Input *input = reading->input;
    if (json_is_object(job))
        return read_object(jobs, job);
    if (!json_is_array(job))
        return append(reading, &input->size, job);
    if (!reading->options->realtime || json_array_size(job) != 2)
        return FAIL(reading->error,
                    "expected a number, or [size, release] with --arrival realtime");
    const char *release = reading->options->release_column;
    bool swapped = release && !strcmp(release, "1");
    if (release && !swapped && strcmp(release, "2") != 0)
        return FAIL(reading->error, "in a pair, --release-column is 1 or 2");
    return append(reading, &input->size, json_array_get(job, swapped)) &&
           append(reading, &input->release, json_array_get(job, !swapped));
}

// `is_document` if the map is the whole file, in which "machines" is no job.
static bool read_jobs(const JsonJobs *jobs, json_t *list, bool is_document) {
    Reading *reading = jobs->reading;
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_job(jobs, json_array_get(list, i)))
            return FAIL_AT(reading->error, "job %zu", i + 1);
    const char *name;
    json_t *job;
    json_object_foreach(list, name, job) {
        if (is_document && !strcmp(name, "machines"))
            reading_note(reading, WHOLE_FILE, "\"machines\" is read as their count, not as a job");
        else if (names_total(name))
            return FAIL(reading->error, "\"%.60s\" looks like a total, not a job; remove it", name);
        else if (!read_job(jobs, job))
            return FAIL_AT(reading->error, "job \"%.60s\"", name);
    }
    return true;
}

static bool is_collection(const json_t *json) {
    return json_is_array(json) || json_is_object(json);
}

// Sets `*key` to the member that holds the jobs, or leaves it null if the members are the jobs.
static bool find_holder(JsonJobs *jobs, json_t *object, const char **key) {
    const char *name, *map = NULL;
    size_t maps = 0;
    json_t *value;
    json_object_foreach(object, name, value) {
        const json_t *first = json_array_get(value, 0);
        bool may_be_jobs = (is_number(first) || is_collection(first)) &&
                           strcmp(name, "release") != 0 && !holds_release(jobs->reading, name);
        if (may_be_jobs && *key)
            return FAIL(jobs->reading->error,
                        "several keys hold lists (\"%.40s\", \"%.40s\"); name one with --column",
                        *key, name);
        if (may_be_jobs)
            *key = name;
        if (json_is_object(value) && maps++ == 0)
            map = name;
    }
    if (*key || maps != 1)
        return true;
    // A lone object that has the column of sizes is a job itself.
    if (!jobs->column || !is_number(json_object_get(json_object_get(object, map), jobs->column)))
        *key = map;
    return true;
}

static json_t *release_list(const Reading *reading, json_t *object) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        if (json_is_array(value) && holds_release(reading, key))
            return value;
    }
    return reading->options->release_column ? NULL : json_object_get(object, "release");
}

// Goes down from `*list` to the list or the map of the jobs.
static bool find_jobs(JsonJobs *jobs, json_t **list) {
    while (json_is_object(*list)) {
        const char *key = NULL;
        if (is_collection(json_object_get(*list, "jobs"))) {
            key = "jobs";
        } else if (jobs->column && is_collection(json_object_get(*list, jobs->column))) {
            key = jobs->column;
            jobs->column = NULL;
        } else if (!find_holder(jobs, *list, &key)) {
            return false;
        } else if (!key) {
            return true;
        } else if (json_object_size(*list) > 1) {
            reading_note(jobs->reading, WHOLE_FILE, "the jobs are read from \"%.60s\" alone", key);
        }
        if (!jobs->release)
            jobs->release = release_list(jobs->reading, *list);
        *list = json_object_get(*list, key);
    }
    return true;
}

static bool read_document(Reading *reading, json_t *document) {
    Input *input = reading->input;
    json_t *problem = json_object_get(document, "problem");
    json_t *machines = json_object_get(problem ? problem : document, "machines");
    const char *format = json_string_value(json_object_get(document, "format"));
    if (format && !strncmp(format, "adversary/", 10) && !json_object_get(document, "jobs"))
        return FAIL(reading->error, "this is %s, not a list of jobs",
                    json_object_get(document, "nodes") ? "a strategy" : "a report");
    if (machines &&
        !reading_machines(reading, json_is_string(machines) ? json_string_value(machines) : ""))
        return false;
    JsonJobs jobs = {reading, reading->options->column, NULL};
    json_t *list = document;
    if (!find_jobs(&jobs, &list) || !read_jobs(&jobs, list, list == document))
        return false;
    for (size_t i = 0; i < json_array_size(jobs.release); i++)
        if (!append(reading, &input->release, json_array_get(jobs.release, i)))
            return FAIL_AT(reading->error, "release time %zu", i + 1);
    return (!jobs.release && !input->release.count) || input->release.count == input->size.count ||
           FAIL(reading->error, "there are %zu release times for %zu jobs", input->release.count,
                input->size.count);
}

bool read_json_jobs(Reading *reading, char *text) {
    const char *first = skip_comments(text);
    for (char *at = text; at < first; at++) // JSON has no comments, but lines must still count
        *at = (char)(*at == '\n' ? '\n' : ' ');
    json_t *document = json_text_parse(reading->name, text, QUOTE_ALL_NUMBERS, reading->error);
    if (!document)
        return false;
    bool ok = read_document(reading, document) || FAIL_AT(reading->error, "%s", reading->name);
    json_decref(document);
    return ok;
}

bool looks_like_json(const char *text) {
    const char *first = skip_comments(text);
    return *first == '[' || *first == '{';
}
