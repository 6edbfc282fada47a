#include "io/strategy_json.h"

#include "core/memory.h"
#include "io/json_sharing.h"
#include "io/result.h"

static json_t *list_to_json(json_t *pool, const Numbers *numbers) {
    json_t *list = json_array();
    for (size_t i = 0; i < numbers->count; i++) {
        char *text = rational_text(numbers->at[i]);
        json_array_append_new(list, json_shared_string(pool, text));
        free(text);
    }
    return list;
}

static json_t *loads_to_json(json_t *pool, const Strategy *strategy, const Numbers *loads) {
    if (strategy_schedules(strategy) == 1)
        return list_to_json(pool, loads);
    json_t *schedules = json_array();
    size_t machines = strategy->problem.machines;
    for (size_t first = 0; first < loads->count; first += machines) {
        Numbers one = {.at = loads->at + first, .count = MIN(machines, loads->count - first)};
        json_array_append_new(schedules, list_to_json(pool, &one));
    }
    return schedules;
}

static json_t *node_to_json(json_t *pool, const Strategy *strategy, const StrategyNode *node) {
    json_t *json = json_pack("{s:o, s:o}", "loads", loads_to_json(pool, strategy, &node->loads),
                             "jobs", list_to_json(pool, &node->jobs));
    if (node->next_count) {
        json_t *next = json_array();
        for (size_t i = 0; i < node->next_count; i++)
            json_array_append_new(next, json_integer((json_int_t)node->next[i]));
        json_object_set_new(json, "next", next);
    }
    if (node->offline_count) {
        json_t *offline = json_array();
        for (size_t i = 0; i < node->offline_count; i++)
            json_array_append_new(offline, list_to_json(pool, &node->offline[i]));
        json_object_set_new(json, "offline", offline);
    }
    return json;
}

json_t *strategy_to_json(const Strategy *strategy) {
    json_t *json = result_new("strategy"), *nodes = json_array(), *pool = json_object();
    json_object_set_new(json, "problem", problem_to_json(&strategy->problem));
    json_object_set_new(json, "ratio", json_from_owned(ratio_text(&strategy->ratio)));
    json_object_set_new(json, "ratio_decimal", json_from_owned(ratio_decimal(&strategy->ratio)));
    if (strategy->dominance)
        json_object_set_new(json, "dominance", json_true());
    for (size_t i = 0; i < strategy->count; i++)
        json_array_append_new(nodes, node_to_json(pool, strategy, &strategy->nodes[i]));
    json_object_set_new(json, "nodes", nodes);
    json_decref(pool);
    return json;
}

static bool loads_from_json(const Strategy *strategy, Numbers *loads, const json_t *json,
                            Error *error) {
    if (strategy_schedules(strategy) == 1)
        return numbers_from_json(loads, json, error);
    if (!json_is_array(json))
        return FAIL(error, "expected a list of loads for each schedule");
    bool ok = true;
    for (size_t k = 0; ok && k < json_array_size(json); k++) {
        Numbers one = {0};
        ok = numbers_from_json(&one, json_array_get(json, k), error);
        if (ok && one.count != (size_t)strategy->problem.machines)
            ok = FAIL(error, "schedule %zu has %zu loads for %d machines", k, one.count,
                      strategy->problem.machines);
        for (size_t i = 0; ok && i < one.count; i++)
            numbers_append(loads, one.at[i]);
        numbers_clear(&one);
    }
    return ok;
}

static bool next_from_json(StrategyNode *node, const json_t *json, Error *error) {
    if (!json_is_array(json))
        return FAIL(error, "expected a list of node numbers");
    node->next = reserve(NULL, &node->next_capacity, json_array_size(json) + 1, sizeof(size_t));
    for (size_t i = 0; i < json_array_size(json); i++) {
        const json_t *child = json_array_get(json, i);
        if (!json_is_integer(child) || json_integer_value(child) < 0)
            return FAIL(error, "entry %zu is not a node number", i);
        node->next[node->next_count++] = json_integer_value(child);
    }
    return true;
}

static bool offline_from_json(StrategyNode *node, const json_t *json, Error *error) {
    if (!json_array_size(json))
        return FAIL(error, "expected a list of jobs for each machine");
    Numbers *machines = strategy_node_open_offline(node, json_array_size(json));
    for (size_t i = 0; i < node->offline_count; i++)
        if (!numbers_from_json(&machines[i], json_array_get(json, i), error))
            return FAIL_AT(error, "machine %zu", i);
    return true;
}

static bool node_from_json(Strategy *strategy, const json_t *json, Error *error) {
    if (!json_is_object(json))
        return FAIL(error, "expected an object with \"loads\" and \"jobs\"");
    size_t at = strategy_add_node(strategy);
    StrategyNode *node = &strategy->nodes[at];
    const json_t *next = json_object_get(json, "next"), *offline = json_object_get(json, "offline");
    if (!loads_from_json(strategy, &node->loads, json_object_get(json, "loads"), error))
        return FAIL_AT(error, "loads");
    if (!numbers_from_json(&node->jobs, json_object_get(json, "jobs"), error))
        return FAIL_AT(error, "jobs");
    if (next && !next_from_json(node, next, error))
        return FAIL_AT(error, "next");
    if (offline && !offline_from_json(node, offline, error))
        return FAIL_AT(error, "offline");
    return true;
}

bool strategy_from_json(Strategy *strategy, const json_t *json, Error *error) {
    if (!problem_from_json(&strategy->problem, json_object_get(json, "problem"), error))
        return FAIL_AT(error, "problem");
    if (!result_check_promises(json, error))
        return false;
    const char *ratio = json_string_value(json_object_get(json, "ratio"));
    if (!ratio)
        return FAIL(error, "ratio: expected a number in quotes, such as \"7/4\"");
    if (!ratio_parse(&strategy->ratio, ratio, error))
        return FAIL_AT(error, "ratio");
    const json_t *dominance = json_object_get(json, "dominance");
    if (dominance && !json_is_boolean(dominance))
        return FAIL(error, "dominance: expected true or false, without quotes");
    strategy->dominance = json_is_true(dominance);
    const json_t *nodes = json_object_get(json, "nodes");
    if (!json_is_array(nodes))
        return FAIL(error, "nodes: expected a list");
    for (size_t i = 0; i < json_array_size(nodes); i++)
        if (!node_from_json(strategy, json_array_get(nodes, i), error))
            return FAIL_AT(error, "node %zu", i);
    return strategy_check_shape(strategy, NULL, error);
}
