// What `show` and `explain` share: each reads one file, checks it, and writes one document.
#pragma once

#include "cli/command.h"
#include "runner/review.h"

typedef struct {
    char text[32];
} FormatName;

FormatName present_format(const Options *options); // --format, else the ending of -o, else "text"
int present_columns(const Options *options);       // of the terminal, or 80

bool present_is_result(const char *text); // by its look; else it may be a sweep or a log

typedef Status Presenter(FILE *out, void *context, const Options *options, char *text,
                         Error *error);

// Gives the file's text to the presenter, and writes what that prints, whole or not at all.
Status present(const Options *options, Presenter *presenter, void *context, Error *error);

// Checks a result as `verify` does; a refusal says that it is not `done`, such as "drawn". Clear
// the review afterwards, whatever the status. `mean_optional` is as in ReviewOptions.
Status present_review(Review *review, const Options *options, const char *text, const char *done,
                      bool mean_optional, Error *error);
