#include "io/view/names.h"

#include "core/memory.h"

#include <string.h>

enum { MOST_SPEEDS = 12, LONGEST_NAME = 700 };

Words name_of_key(const char *key) {
    static const char *const greek[][2] = {{"alpha", "α"}, {"beta", "β"}, {"phi", "φ"}};
    for (size_t i = 0; i < LENGTH(greek); i++)
        if (!strcmp(key, greek[i][0]))
            return words("$%s$", greek[i][1]);
    return words_quote(key);
}

static Words name_of_parameter(const SpecEntry *entry) {
    Words value = words_quote(entry->value);
    mpq_t number;
    mpq_init(number);
    Error is_text;
    if (rational_parse(number, entry->value, &is_text))
        value = words("$%s$", maths_of(number, 2 * LIST_DIGITS).text);
    mpq_clear(number);
    return words("%s = %s", name_of_key(entry->key).text, value.text);
}

Words name_of_algorithm(const Spec *algorithm) {
    if (!strcmp(algorithm->name, "exec") && spec_get(algorithm, "command"))
        return words("exec:%s", words_quote(spec_get(algorithm, "command")).text);
    const char *file = spec_default_file(algorithm);
    file = file && spec_get(algorithm, "file") ? basename(spec_get(algorithm, "file")) : file;
    Words name = words_quote(file ? file : algorithm->name);
    size_t shown = 0;
    for (size_t i = 0; i < algorithm->count; i++) {
        const SpecEntry *entry = &algorithm->entries[i];
        if (file && !spec_is_scripts_own(entry->key))
            continue;
        Words parameter = name_of_parameter(entry);
        bool fits = strlen(name.text) + strlen(parameter.text) < LONGEST_NAME;
        words_add(&name, "%s%s", shown++ ? ", " : " (", fits ? parameter.text : "…");
        if (!fits)
            break;
    }
    words_add(&name, "%s", shown ? ")" : "");
    return name;
}

Words name_of_problem(const Problem *problem, const Units *units) {
    Words name = words("%s on %s", problem->objective == COVER ? "Cover" : "Makespan",
                       words_count((size_t)problem->machines, "machine").text);
    if (problem->speeds.count)
        words_add(&name, " with speeds %s",
                  units_range(units, SPEED, &problem->speeds, MOST_SPEEDS).text);
    if (problem->knows_opt)
        words_add(&name, ", known optimum %s", units_one(units, TIME, problem->known_opt).text);
    if (problem->knows_sum)
        words_add(&name, ", known sum %s", units_one(units, SIZE, problem->known_sum).text);
    words_add(&name, "%s%s", problem->decreasing ? ", non-increasing sizes" : "",
              problem->realtime ? ", real-time arrival" : "");
    if (problem->schedules > 1)
        words_add(&name, ", the best of %d schedules", problem->schedules);
    words_add(&name, ".");
    return name;
}

Words name_of_bound(const Ratio *ratio, const Units *units, const char *kind,
                    const char *opponent) {
    return words("%s $%s$ against %s", kind, units_of_ratio(units, ratio).text, opponent);
}
