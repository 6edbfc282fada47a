#include "opt/switches.h"

#include "core/memory.h"

#include <stdio.h>
#include <string.h>

static const char *const rule_names[RULE_COUNT] = {
    "lifting",  "sums", "first-fit", "resplit", "sand",   "dominance", "cache",
    "complete", "lp",   "dive",      "subsets", "fewest", "vectors"};

static bool refuse(const char *name, size_t length, Error *error) {
    char known[256];
    int used = 0;
    for (int i = 0; i < RULE_COUNT; i++)
        used += snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "", rule_names[i]);
    return FAIL(error, "the optimum has no rule '%.*s'. Choose from %s", (int)MIN(length, 60), name,
                known);
}

bool rules_parse(unsigned *rules, const char *names, Error *error) {
    *rules = 0;
    while (names && *(names += strspn(names, ", "))) {
        size_t length = strcspn(names, ", ");
        int i = 0;
        while (i < RULE_COUNT &&
               (strlen(rule_names[i]) != length || strncmp(rule_names[i], names, length) != 0))
            i++;
        if (i == RULE_COUNT)
            return refuse(names, length, error);
        *rules |= 1U << i;
        names += length;
    }
    return true;
}
