// From our types to JSON.
#include "io/result.h"

#include "core/json_bytes.h"
#include "core/memory.h"

#include <string.h>

#include <inttypes.h>

json_t *json_from_owned(char *text) {
    json_t *json = json_legible_string(text);
    free(text);
    return json;
}

json_t *number_to_json(const mpq_t number) {
    return json_from_owned(rational_text(number));
}

json_t *numbers_to_json(const Numbers *numbers) {
    json_t *array = json_array();
    for (size_t i = 0; i < numbers->count; i++) {
        // Long inputs are mostly runs of equal jobs, which can share one string.
        if (i && mpq_equal(numbers->at[i], numbers->at[i - 1]))
            json_array_append(array, json_array_get(array, i - 1));
        else
            json_array_append_new(array, number_to_json(numbers->at[i]));
    }
    return array;
}

json_t *problem_to_json(const Problem *problem) {
    json_t *json = json_pack("{ss si}", "objective", objective_name(problem->objective), "machines",
                             problem->machines);
    if (problem->speeds.count)
        json_object_set_new(json, "speeds", numbers_to_json(&problem->speeds));
    if (problem->knows_opt)
        json_object_set_new(json, "known_opt", number_to_json(problem->known_opt));
    if (problem->knows_sum)
        json_object_set_new(json, "known_sum", number_to_json(problem->known_sum));
    if (problem->decreasing)
        json_object_set_new(json, "order", json_string("decreasing"));
    if (problem->realtime)
        json_object_set_new(json, "arrival", json_string("realtime"));
    if (problem->schedules)
        json_object_set_new(json, "schedules", json_integer(problem->schedules));
    return json;
}

static json_t *schedule_to_json(const Schedule *schedule) {
    json_t *machines = json_array();
    for (size_t job = 0; job < schedule->count; job++)
        json_array_append_new(machines, json_integer(schedule->machine[job]));
    json_t *json = json_pack("{so}", "machine", machines);
    if (schedule->start.count)
        json_object_set_new(json, "start", numbers_to_json(&schedule->start));
    json_object_set_new(json, "value", number_to_json(schedule->value));
    return json;
}

static void add_input(json_t *result, const Input *input) {
    json_object_set_new(result, "jobs", numbers_to_json(&input->size));
    if (input->release.count)
        json_object_set_new(result, "release", numbers_to_json(&input->release));
}

static void add_offline(json_t *result, const Schedule *offline) {
    json_t *json = schedule_to_json(offline);
    json_object_set_new(json, "optimal", json_boolean(offline->optimal));
    json_object_set_new(result, "offline", json);
}

static json_t *spec_to_json(const Spec *spec) {
    json_t *json = json_pack("{ss}", "name", spec->name);
    for (size_t i = 0; i < spec->count; i++)
        json_object_set_new(json, spec->entries[i].key,
                            strcmp(spec->entries[i].key, "offline") == 0
                                ? json_true()
                                : json_legible_string(spec->entries[i].value));
    return json;
}

// Most readers hold a JSON number in a double, so an end that none can hold is an exact number.
static json_t *interval_end_to_json(const mpq_t end) {
    enum { MOST_BITS = 1000 };
    long bits = (long)mpz_sizeinbase(mpq_numref(end), 2) - (long)mpz_sizeinbase(mpq_denref(end), 2);
    return labs(bits) <= MOST_BITS ? json_real(mpq_get_d(end)) : number_to_json(end);
}

static json_t *estimate_to_json(const Estimate *estimate) {
    return json_pack("{sI so sf so so}", "samples", (json_int_t)estimate->samples, "seed",
                     json_from_owned(format_text("%" PRIu64, estimate->seed)), "confidence",
                     estimate->confidence, "low", interval_end_to_json(estimate->low), "high",
                     interval_end_to_json(estimate->high));
}

json_t *sequence_to_json(const Sequence *sequence) {
    json_t *result = result_new("sequence"), *online = schedule_to_json(&sequence->online);
    json_object_set_new(result, "problem", problem_to_json(&sequence->problem));
    json_object_set_new(result, "algorithm", spec_to_json(&sequence->algorithm));
    json_object_set_new(result, "ratio", json_from_owned(ratio_text(&sequence->ratio)));
    json_object_set_new(result, "ratio_decimal", json_from_owned(ratio_decimal(&sequence->ratio)));
    if (sequence->limit.infinite || mpq_sgn(sequence->limit.value))
        json_object_set_new(result, "limit", json_from_owned(ratio_text(&sequence->limit)));
    if (sequence->online_kind == ONLINE_EXPECTATION)
        json_object_set_new(online, "kind", json_string("expectation"));
    if (sequence->online_kind == ONLINE_ESTIMATE) {
        json_object_set_new(online, "kind", json_string("estimate"));
        json_object_set_new(result, "estimate", estimate_to_json(&sequence->estimate));
    }
    add_input(result, &sequence->input);
    json_object_set_new(result, "online", online);
    add_offline(result, &sequence->offline);
    return result;
}

json_t *optimum_to_json(const Problem *problem, const Input *input, const Schedule *offline) {
    json_t *result = result_new("optimum");
    json_object_set_new(result, "problem", problem_to_json(problem));
    add_input(result, input);
    add_offline(result, offline);
    return result;
}
