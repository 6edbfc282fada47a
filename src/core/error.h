// A failure on its way to the user. Functions that can fail take an Error last and return false.
#pragma once

#include <stdbool.h>

typedef struct {
    char message[2048];
} Error;

void error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Puts the place in front of the cause: "jobs.txt:3" and "not a number" join with ": ".
void error_prefix(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Both are false, so that `return FAIL(error, ...)` reports and leaves in one step.
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_AT(error, ...) (error_prefix(error, __VA_ARGS__), false)
