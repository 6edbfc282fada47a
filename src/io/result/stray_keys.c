// Keys that no reader takes. Most are harmless; but to pass over a promise would be to check
// another claim than the writer meant.
#include "io/result.h"

#include "core/memory.h"
#include "core/suggest.h"

#include <ctype.h>
#include <string.h>

static const char PROBLEM_KEYS[] =
    "objective machines speeds known_opt known_sum order arrival schedules";

static bool is_among(const char *key, const char *words) {
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' '))
        if (length == strlen(key) && !strncmp(words, key, length))
            return true;
    return false;
}

static bool holds_word(const json_t *value, const char *part) {
    return json_is_string(value) && strcasestr(json_string_value(value), part);
}

static bool is_anything(const json_t *value) {
    return true;
}

static bool is_order(const json_t *value) {
    return json_is_true(value) || holds_word(value, "creas") || holds_word(value, "desc");
}

static bool is_arrival(const json_t *value) {
    return json_is_true(value) || holds_word(value, "real");
}

static bool is_list(const json_t *value) {
    return json_is_array(value) || holds_word(value, ",");
}

static bool is_count(const json_t *value) {
    return json_is_number(value) ||
           (json_is_string(value) && isdigit((unsigned char)*json_string_value(value)));
}

// The value tells "seed": 7 from misspelt speeds. The names are as letters_of gives them.
static const struct {
    const char *key;
    bool (*fits)(const json_t *value);
    const char *names, *names_in_problem;
} PROMISES[] = {
    {"known_opt", is_anything, "knownopt knownoptimum", "opt optimum optknown promisedopt promise"},
    {"known_sum", is_anything, "knownsum knowntotal", "sum total sumknown promisedsum"},
    {"order", is_order, "decreasing nonincreasing", "ordering ordered sorted descending"},
    {"arrival", is_arrival, "realtime", ""},
    {"speeds", is_list, "", ""},
    {"schedules", is_count, "", ""},
};

// In lower case, and with no marks between the words.
static char *letters_of(const char *key) {
    char *letters = copy_text(key), *end = letters;
    for (; *key; key++)
        if (isalnum((unsigned char)*key))
            *end++ = (char)tolower((unsigned char)*key);
    *end = '\0';
    return letters;
}

// Null if the key looks like none. Outside "problem" a key may mean anything, so it must be closer.
static const char *promise_meant(const char *key, const json_t *value, bool in_problem) {
    char *letters = letters_of(key);
    Suggestion suggestion = {.typed = key};
    const char *named = NULL;
    for (size_t i = 0; i < LENGTH(PROMISES); i++) {
        if (!PROMISES[i].fits(value))
            continue;
        suggestion_offer(&suggestion, PROMISES[i].key);
        if (is_among(letters, PROMISES[i].names) ||
            (in_problem && is_among(letters, PROMISES[i].names_in_problem)))
            named = PROMISES[i].key;
    }
    free(letters);
    if (named)
        return named;
    return in_problem || suggestion.distance <= 1 ? suggestion.closest : NULL;
}

// Looks at every depth. The keys of "algorithm" are its parameters, "made" has the flags as typed,
// and a "problem" further in belongs to something else.
static bool check_strays(const json_t *json, bool in_problem, Error *error) {
    static const char passed_over[] = "algorithm made problem jobs loads next machine";
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!check_strays(json_array_get(json, i), false, error))
            return FAIL_AT(error, "entry %zu", i);
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)json, key, value) {
        if (is_among(key, in_problem ? PROBLEM_KEYS : passed_over))
            continue;
        const char *meant = promise_meant(key, value, in_problem);
        if (meant)
            return FAIL(error, "\"%.60s\" would be ignored; write \"%s\", directly in \"problem\"",
                        key, meant);
        if (!check_strays(value, false, error))
            return FAIL_AT(error, "\"%.60s\"", key);
    }
    return true;
}

bool result_check_promises(const json_t *result, Error *error) {
    return check_strays(result, false, error) &&
           (check_strays(json_object_get(result, "problem"), true, error) ||
            FAIL_AT(error, "\"problem\""));
}

json_t *result_unread_keys(const json_t *result, ResultKind kind) {
    static const char *const of_other_kinds[] = {
        [RESULT_SEQUENCE] = "nodes dominance bound gap",
        [RESULT_STRATEGY] =
            "algorithm jobs release online offline estimate limit upper_bound bound gap",
        [RESULT_OPTIMUM] =
            "algorithm online estimate ratio ratio_decimal limit upper_bound nodes dominance"};
    json_t *keys = json_array(), *value;
    const char *key;
    json_object_foreach((json_t *)result, key, value) {
        if (is_among(key, of_other_kinds[kind]))
            json_array_append_new(keys, json_string(key));
    }
    const json_t *online = json_object_get(result, "online");
    const char *online_kind = json_string_value(json_object_get(online, "kind"));
    if (kind == RESULT_SEQUENCE && json_object_get(result, "estimate") &&
        !(online_kind && !strcmp(online_kind, "estimate")))
        json_array_append_new(keys, json_string("estimate"));
    if (kind == RESULT_SEQUENCE && json_is_true(json_object_get(online, "optimal")))
        json_array_append_new(keys, json_string("online.optimal"));
    if (kind != RESULT_STRATEGY && json_object_get(json_object_get(result, "offline"), "kind"))
        json_array_append_new(keys, json_string("offline.kind"));
    json_object_foreach(json_object_get(result, "problem"), key, value) {
        if (!is_among(key, PROBLEM_KEYS))
            json_array_append_new(keys, json_sprintf("problem.%s", key));
    }
    return keys;
}
