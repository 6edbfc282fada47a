// Changing bytes seldom leaves valid JSON, so half of the mutations change one value of it instead.
#include "support.h"

#include "core/memory.h"
#include "core/pcg.h"

static const char *const keys[] = {
    "speeds",      "known_opt",     "known_sum", "order",    "arrival",    "schedules",
    "release",     "start",         "offline",   "next",     "limit",      "optimal",
    "kind",        "alpha",         "eps",       "beta",     "bound",      "gap",
    "upper_bound", "ratio_decimal", "published", "computed", "expectation"};

static const char values[] =
    "[0, 1, 2, 3, 7, -1, 300, 4294967296, true, null, [], {}, [\"1\", \"2\"], [[\"1\"], []], [0],"
    " \"0\", \"1\", \"2\", \"3\", \"-1\", \"1/3\", \"inf\", \"1e40\", \"1e-400\", \"\","
    " \"4611686018427387903\", \"cover\", \"makespan\", \"decreasing\", \"realtime\","
    " \"expectation\", \"estimate\"]";

static void list_parts(json_t *parts, json_t *json) {
    json_array_append(parts, json);
    for (size_t i = 0; i < json_array_size(json); i++)
        list_parts(parts, json_array_get(json, i));
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        list_parts(parts, json_object_iter_value(at));
}

static json_t *any_of(Pcg *pcg, const json_t *array) {
    return json_array_get(array, (size_t)pcg_below(pcg, (int)json_array_size(array)));
}

// Adds, replaces or removes one entry.
static void change(Pcg *pcg, json_t *parent, json_t *value) {
    int count = (int)(json_array_size(parent) + json_object_size(parent));
    int action = count ? pcg_below(pcg, 4) : 0, index = pcg_below(pcg, MAX(count, 1));
    void *at = json_object_iter(parent);
    for (int i = 0; at && i < index; i++)
        at = json_object_iter_next(parent, at);
    const char *key = action && at ? json_object_iter_key(at) : keys[pcg_below(pcg, LENGTH(keys))];
    if (json_is_object(parent) && action == 1)
        json_object_del(parent, key);
    else if (json_is_object(parent))
        json_object_set(parent, key, value);
    else if (action == 0)
        json_array_insert(parent, (size_t)index, value);
    else if (action == 1)
        json_array_remove(parent, (size_t)index);
    else
        json_array_set(parent, (size_t)index, value);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    Pcg pcg = pcg_seeded(seed, 0);
    json_t *document = pcg_below(&pcg, 2) ? json_loadb((char *)data, size, 0, NULL) : NULL;
    if (!document)
        return LLVMFuzzerMutate(data, size, room);
    json_t *parts = json_array(), *stock = json_loads(values, 0, NULL), *parent;
    list_parts(parts, document);
    do
        parent = any_of(&pcg, parts);
    while (!json_is_array(parent) && !json_is_object(parent));
    json_t *value = json_deep_copy(any_of(&pcg, pcg_below(&pcg, 2) ? stock : parts));
    change(&pcg, parent, value);
    size = json_dumpb(document, (char *)data, room, JSON_COMPACT);
    json_decref(value);
    json_decref(stock);
    json_decref(parts);
    json_decref(document);
    return MIN(size, room);
}
