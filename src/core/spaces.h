// Spaces that come with text from a web page or a word processor, and look like plain ones or none.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// The bytes of the no-break, thin, wide or zero-width space at the start of UTF-8 text; else 0.
size_t odd_space_length(const char *text);

bool holds_odd_space(const char *text);

// Cuts spaces of every kind off both ends, and returns the new start.
char *trim_spaces(char *text);
