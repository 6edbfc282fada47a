// A file's name is any bytes, and JSON is UTF-8. In memory such a name is held as it is, by
// json_string_nocheck; these take it out.
#pragma once

#include <jansson.h>

// For documents: each byte that is not UTF-8 becomes U+FFFD.
json_t *json_legible(const json_t *json); // a deep copy
json_t *json_legible_string(const char *text);

// For checkpoints and messages, with nothing lost. The caller frees the text.
char *json_dump_bytes(const json_t *json);
json_t *json_load_bytes(const char *text, size_t size); // null if it is not JSON
