// JSON whose equal strings are one value. A strategy repeats a few numbers millions of times, and
// Jansson spends some 90 bytes on each string. A pool is a JSON object, which starts empty.
#pragma once

#include <jansson.h>

json_t *json_shared_string(json_t *pool, const char *text); // a new reference; the text is UTF-8

// As json_loads with JSON_REJECT_DUPLICATES, for an object. Under its keys, a list of objects is
// read an entry at a time, and the entries share the strings in their lists. Null, with no reason,
// if the text is anything else.
json_t *json_load_sharing(const char *text);
