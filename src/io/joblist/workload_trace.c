// The Standard Workload Format of the Parallel Workloads Archive: comments that start with ';', and
// a line of 18 numbers for each job, in which -1 stands for one that is not known.
#include "io/joblist/reading.h"

#include "core/limits.h"

#include <stdlib.h>
#include <string.h>

enum { SUBMIT_TIME = 1, RUN_TIME = 3, PROCESSORS = 4, STATUS = 10 }; // fields, from 0

// The lines of a job that was interrupted repeat parts of its own line.
enum { FIRST_PARTIAL_STATUS = 2, LAST_PARTIAL_STATUS = 4 };

typedef struct {
    Reading *reading;
    size_t size_field, release_field;
    size_t without_size, partial, parallel; // counts of lines
} Trace;

bool looks_like_trace(const char *text) {
    bool commented = false;
    for (; *(text += strspn(text, " \t\n")) == ';'; text += strcspn(text, "\n"))
        commented = true;
    size_t length = strcspn(text, "\n"), fields = 0;
    for (size_t at = 0; at < length; at += strspn(text + at, " \t"), fields++)
        at += strcspn(text + at, " \t\n");
    // With no comment and no unknown, the line is also 18 jobs.
    return fields == TRACE_FIELDS && strspn(text, "0123456789.- \t") == length &&
           (commented || memmem(text, length, "-1", 2));
}

static bool choose_field(const Reading *reading, const char *column, size_t *field) {
    char *end;
    size_t number = column ? strtoul(column, &end, 10) : *field + 1;
    *field = number - 1;
    return !column || (!*end && number >= 1 && number <= TRACE_FIELDS) ||
           FAIL(reading->error, "%s: a column of a trace is a number from 1 to %d, not '%.60s'",
                reading->name, TRACE_FIELDS, column);
}

// MaxProcs counts, or else MaxNodes.
static void read_comment(Reading *reading, const char *comment) {
    comment += strspn(comment, "; \t");
    bool counts = !strncasecmp(comment, "MaxProcs:", 9) ||
                  (!strncasecmp(comment, "MaxNodes:", 9) && !reading->machines);
    long machines = counts ? strtol(comment + 9, NULL, 10) : 0;
    if (machines >= 1 && machines <= MAX_MACHINES)
        reading->machines = (int)machines;
}

static bool read_record(Trace *trace, char *line) {
    Reading *reading = trace->reading;
    Input *input = reading->input;
    const char *field[TRACE_FIELDS];
    size_t count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(line, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest))
        if (count++ < TRACE_FIELDS)
            field[count - 1] = word;
    if (count != TRACE_FIELDS)
        return FAIL(reading->error, "this line has %zu fields, and one of a trace has %d", count,
                    TRACE_FIELDS);
    long status = strtol(field[STATUS], NULL, 10);
    if (status >= FIRST_PARTIAL_STATUS && status <= LAST_PARTIAL_STATUS) {
        trace->partial++;
        return true;
    }
    char *end;
    double size = strtod(field[trace->size_field], &end);
    if (!*end && (size == -1 || size == 0)) {
        trace->without_size++;
        return true;
    }
    trace->parallel += strtol(field[PROCESSORS], NULL, 10) > 1;
    return reading_append(reading, &input->size, field[trace->size_field]) &&
           (!reading->options->realtime ||
            reading_append(reading, &input->release, field[trace->release_field]));
}

static void note_count(const Reading *reading, const char *what, size_t count) {
    if (count)
        reading_note(reading, WHOLE_FILE, "%s: %zu", what, count);
}

bool read_trace(Reading *reading, char *text) {
    const JoblistOptions *options = reading->options;
    Trace trace = {reading, .size_field = RUN_TIME, .release_field = SUBMIT_TIME};
    if (!choose_field(reading, options->column, &trace.size_field) ||
        !choose_field(reading, options->release_column, &trace.release_field))
        return false;
    for (size_t number = 1; text; number++) {
        char *line = strsep(&text, "\n");
        line += strspn(line, " \t");
        if (*line == ';')
            read_comment(reading, line);
        else if (*line && !read_record(&trace, line))
            return FAIL_AT(reading->error, "%s:%zu", reading->name, number);
    }
    note_count(reading, "jobs left out, as their time is 0 or unknown", trace.without_size);
    note_count(reading, "lines left out, as they are parts of interrupted jobs", trace.partial);
    note_count(reading, "jobs that had several processors, and get one machine", trace.parallel);
    return true;
}
