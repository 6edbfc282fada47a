// JSON as people and other programs write it, made fit for Jansson.
#pragma once

#include "core/error.h"

#include <jansson.h>

typedef enum {
    QUOTE_HUGE_NUMBERS, // those that Jansson would refuse, such as 2^64 and 1e400; and 2.0 is 2
    QUOTE_ALL_NUMBERS,  // so that 1.945 is not rounded
} NumberQuoting;

// Null on failure, with the name and the place in the message. Two readers could disagree on which
// of two equal keys counts, so those are refused.
json_t *json_text_parse(const char *name, const char *text, NumberQuoting quoting, Error *error);
