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

// Tells the user of a choice that was made for them.
void reading_note(const Reading *reading, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Whether a column of this name holds release times.
bool names_release(const char *name);

bool read_json_jobs(Reading *reading, const char *text);
bool read_text_jobs(Reading *reading, char *text);

// Sets `*found` if the text is in one of the field's two instance formats, and then reads it.
bool read_instance(Reading *reading, char *text, bool *found);
