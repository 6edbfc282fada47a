// What the readers of the several forms of job list share.
#pragma once

#include "io/joblist.h"
#include "io/joblist/decimal_marks.h"

typedef struct {
    const char *name; // of the file
    const JoblistOptions *options;
    Input *input;
    int machines;
    Error *error;
} Reading;

// Appends a size or a release time. The caller adds the place to a failure.
bool reading_append(Reading *reading, Numbers *numbers, const char *text);
bool reading_machines(Reading *reading, const char *text);

// Appends the number in a cell of a column with these marks; a failure names the line.
bool reading_append_cell(Reading *reading, Numbers *numbers, const Marks *marks, char *cell,
                         size_t line);

#define WHOLE_FILE SIZE_MAX

// Tells the user of a choice that was made for them. --quiet silences only those with the line 0.
void reading_note(const Reading *reading, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void reading_note_headings(const Reading *reading, size_t first_line, size_t last_line);

static inline bool reading_names_column(const Reading *reading) {
    return reading->options->column || reading->options->release_column;
}

// What a column, a key or a row of this name holds.
bool names_release(const char *name);
bool names_label(const char *name);
bool names_id(const char *name);
bool names_total(const char *name);

const char *skip_comments(const char *text); // and blank lines

enum { TRACE_FIELDS = 18 };

bool looks_like_json(const char *text);
bool looks_like_trace(const char *text);
bool looks_like_timings(const char *text);

// Where the text may as well be a list of jobs, a note names the reading that was not taken.
bool is_surely_instance(const Reading *reading, char *text);

// Each may change the text.
bool read_text_jobs(Reading *reading, char *text);
bool read_json_jobs(Reading *reading, char *text);
bool read_trace(Reading *reading, char *text);
bool read_timings(Reading *reading, char *text);
bool read_instance(Reading *reading, char *text);
bool read_bin_packing(Reading *reading, char *text);
