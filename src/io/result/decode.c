// From JSON to our types, checking the form of each key.
#include "io/result.h"

#include "core/limits.h"
#include "core/memory.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

enum { MOST_ALGORITHM_KEYS = 1000 };

// Evaluates `reads` with `value` bound to the member, and puts the key in front of a failure.
#define MEMBER(object, key, reads)                                                                 \
    (value = json_object_get(object, key), (reads) || FAIL_AT(error, "\"%s\"", key))

static bool expect(const json_t *json, bool holds, const char *form, Error *error) {
    return holds || FAIL(error, json ? "it must be %s" : "it is missing, and must be %s", form);
}

bool number_from_json(mpq_t number, const json_t *json, Error *error) {
    if (json_is_integer(json)) {
        rational_set(number, json_integer_value(json), 1);
        return true;
    }
    return expect(json, json_is_string(json), "an exact number in quotes, such as \"7/4\"",
                  error) &&
           rational_parse(number, json_string_value(json), error);
}

static bool expect_list(const json_t *json, Error *error) {
    return expect(json, json_is_array(json), "a list", error) &&
           (json_array_size(json) <= MAX_JOBS ||
            FAIL(error, "a list may have at most %d entries", MAX_JOBS));
}

bool numbers_from_json(Numbers *numbers, const json_t *json, Error *error) {
    if (!expect_list(json, error))
        return false;
    numbers_clear(numbers);
    numbers_make_room(numbers, json_array_size(json));
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!number_from_json(numbers_push(numbers), json_array_get(json, i), error))
            return FAIL_AT(error, "entry %zu", i);
    return true;
}

bool ratio_from_json(Ratio *ratio, const json_t *json, Error *error) {
    ratio->infinite = false;
    return json_is_string(json) ? ratio_parse(ratio, json_string_value(json), error)
                                : number_from_json(ratio->value, json, error);
}

static bool count_from_json(int *count, const json_t *json, int most, Error *error) {
    char form[64];
    snprintf(form, sizeof form, "a whole number from 1 to %d, without quotes", most);
    json_int_t whole = json_integer_value(json);
    if (!expect(json, whole >= 1 && whole <= most, form, error))
        return false;
    *count = (int)whole;
    return true;
}

// Whether the value is the word `on`; it may otherwise be absent or the word `off`.
static bool either_from_json(bool *is_on, const json_t *json, const char *on, const char *off,
                             Error *error) {
    const char *word = json_is_string(json) ? json_string_value(json) : "";
    *is_on = !strcmp(word, on);
    return !json || *is_on || !strcmp(word, off) ||
           FAIL(error, "it must be \"%s\" or \"%s\"", on, off);
}

static bool promise_from_json(bool *made, mpq_t promised, const json_t *json, Error *error) {
    *made = json;
    return !json || (number_from_json(promised, json, error) &&
                     expect(json, mpq_sgn(promised) >= 0, "0 or more", error));
}

static bool speeds_from_json(Problem *problem, const json_t *json, Error *error) {
    if (!numbers_from_json(&problem->speeds, json, error))
        return false;
    if (problem->speeds.count != (size_t)problem->machines)
        return FAIL(error, "there are %zu for %d machines", problem->speeds.count,
                    problem->machines);
    for (size_t i = 0; i < problem->speeds.count; i++)
        if (mpq_sgn(problem->speeds.at[i]) <= 0)
            return FAIL(error, "entry %zu must be above 0", i);
    return true;
}

static bool objective_from_json(Objective *objective, const json_t *json, Error *error) {
    return expect(json, json_is_string(json) && objective_parse(objective, json_string_value(json)),
                  "\"makespan\" or \"cover\"", error);
}

bool problem_from_json(Problem *problem, const json_t *json, Error *error) {
    const json_t *value;
    return expect(json, json_is_object(json), "an object", error) &&
           MEMBER(json, "objective", objective_from_json(&problem->objective, value, error)) &&
           MEMBER(json, "machines",
                  count_from_json(&problem->machines, value, MAX_MACHINES, error)) &&
           MEMBER(json, "speeds", !value || speeds_from_json(problem, value, error)) &&
           MEMBER(json, "known_opt",
                  promise_from_json(&problem->knows_opt, problem->known_opt, value, error)) &&
           MEMBER(json, "known_sum",
                  promise_from_json(&problem->knows_sum, problem->known_sum, value, error)) &&
           MEMBER(json, "order",
                  either_from_json(&problem->decreasing, value, "decreasing", "any", error)) &&
           MEMBER(json, "arrival",
                  either_from_json(&problem->realtime, value, "realtime", "list", error)) &&
           MEMBER(json, "schedules",
                  !value || count_from_json(&problem->schedules, value, INT_MAX, error));
}

static bool machines_from_json(Schedule *schedule, const json_t *json, Error *error) {
    if (!expect_list(json, error))
        return false;
    schedule_resize(schedule, json_array_size(json));
    for (size_t job = 0; job < schedule->count; job++) {
        const json_t *entry = json_array_get(json, job);
        if (!json_is_integer(entry))
            return FAIL(error, "entry %zu must be a whole number, without quotes", job);
        // A number that is too large for an int must not wrap to a machine that exists.
        schedule->machine[job] = (int)MAX(INT_MIN, MIN(json_integer_value(entry), INT_MAX));
    }
    return true;
}

static bool schedule_from_json(Schedule *schedule, const json_t *json, Error *error) {
    const json_t *value;
    schedule->optimal = json_is_true(json_object_get(json, "optimal"));
    return expect(json, json_is_object(json), "an object", error) &&
           MEMBER(json, "machine", machines_from_json(schedule, value, error)) &&
           MEMBER(json, "start", !value || numbers_from_json(&schedule->start, value, error)) &&
           MEMBER(json, "value", number_from_json(schedule->value, value, error)) &&
           MEMBER(json, "optimal",
                  expect(value, !value || json_is_boolean(value), "true or false", error));
}

bool optimum_from_json(Problem *problem, Input *input, Schedule *offline, const json_t *json,
                       Error *error) {
    const json_t *value;
    bool ok = MEMBER(json, "problem", problem_from_json(problem, value, error)) &&
              result_check_promises(json, error) &&
              MEMBER(json, "jobs", numbers_from_json(&input->size, value, error)) &&
              MEMBER(json, "release", !value || numbers_from_json(&input->release, value, error)) &&
              MEMBER(json, "offline", schedule_from_json(offline, value, error));
    bool timed = input->release.count > 0;
    if (ok && timed && !problem->realtime &&
        json_object_get(json_object_get(json, "problem"), "arrival"))
        return FAIL(error, "\"arrival\" is \"list\", yet the jobs have \"release\" times");
    problem->realtime |= timed;
    return ok;
}

static bool spec_from_json(Spec *spec, const json_t *json, Error *error) {
    const char *key;
    json_t *value;
    if (!expect(json, json_is_object(json), "an object", error) ||
        !MEMBER(json, "name", expect(value, json_is_string(value), "text", error)))
        return false;
    spec_clear(spec);
    spec->name = copy_text(json_string_value(value));
    if (json_object_size(json) > MOST_ALGORITHM_KEYS)
        return FAIL(error, "it may have at most %d keys", MOST_ALGORITHM_KEYS);
    json_object_foreach((json_t *)json, key, value) {
        if (strcmp(key, "offline") == 0) {
            if (!expect(value, json_is_boolean(value), "true or false", error))
                return FAIL_AT(error, "\"offline\"");
            if (json_is_true(value))
                spec_set(spec, key, "true");
            continue;
        }
        char whole[32];
        snprintf(whole, sizeof whole, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        if (!json_is_string(value) && !json_is_integer(value))
            return FAIL(error, "\"%.60s\": it must be in quotes", key);
        if (strcmp(key, "name") != 0)
            spec_set(spec, key, json_is_string(value) ? json_string_value(value) : whole);
    }
    return true;
}

static bool interval_end_from_json(mpq_t end, const json_t *json, Error *error) {
    if (!json_is_real(json))
        return number_from_json(end, json, error);
    mpq_set_d(end, json_real_value(json));
    return true;
}

static bool seed_from_json(uint64_t *seed, const json_t *json, Error *error) {
    const char *digits = json_is_string(json) ? json_string_value(json) : "";
    errno = 0;
    *seed = strtoull(digits, NULL, 10);
    return expect(json, *digits && !digits[strspn(digits, "0123456789")] && !errno,
                  "a whole number below 2^64, in quotes", error);
}

static bool estimate_from_json(Estimate *estimate, const json_t *json, Error *error) {
    const json_t *value;
    int samples = 0;
    bool ok = expect(json, json_is_object(json), "an object", error) &&
              MEMBER(json, "samples", count_from_json(&samples, value, INT_MAX, error)) &&
              MEMBER(json, "seed", seed_from_json(&estimate->seed, value, error)) &&
              MEMBER(json, "low", interval_end_from_json(estimate->low, value, error)) &&
              MEMBER(json, "high", interval_end_from_json(estimate->high, value, error)) &&
              MEMBER(json, "confidence", expect(value, json_is_number(value), "a number", error));
    estimate->samples = (uint64_t)samples;
    estimate->confidence = json_number_value(json_object_get(json, "confidence"));
    return ok;
}

static bool online_from_json(Sequence *sequence, const json_t *json, Error *error) {
    const json_t *value;
    bool estimated = false;
    if (!schedule_from_json(&sequence->online, json, error) ||
        !MEMBER(json, "kind",
                either_from_json(&estimated, value, "estimate", "expectation", error)))
        return false;
    OnlineKind random_kind = estimated ? ONLINE_ESTIMATE : ONLINE_EXPECTATION;
    sequence->online_kind = value ? random_kind : ONLINE_SCHEDULE;
    return true;
}

bool sequence_from_json(Sequence *sequence, const json_t *json, Error *error) {
    const json_t *value;
    return optimum_from_json(&sequence->problem, &sequence->input, &sequence->offline, json,
                             error) &&
           MEMBER(json, "algorithm", spec_from_json(&sequence->algorithm, value, error)) &&
           MEMBER(json, "online", online_from_json(sequence, value, error)) &&
           MEMBER(json, "ratio", ratio_from_json(&sequence->ratio, value, error)) &&
           MEMBER(json, "limit", !value || ratio_from_json(&sequence->limit, value, error)) &&
           MEMBER(json, "estimate",
                  sequence->online_kind != ONLINE_ESTIMATE ||
                      estimate_from_json(&sequence->estimate, value, error));
}
