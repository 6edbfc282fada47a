#include "runner/inherited.h"

#include "core/memory.h"

#include <string.h>

static bool states_rules(const Options *options) {
    return options->objective || options->knows_opt || options->knows_sum || options->decreasing ||
           options->speeds.count > 0 || options->speeds_search;
}

Options options_inherited(const Options *options, const StartFile *start) {
    Options own = *options;
    const Problem *stated = start ? start_file_problem(start) : NULL;
    bool inherits = stated && start->states_problem && !states_rules(options);
    own.speeds = (Numbers){0};
    numbers_copy(&own.speeds, inherits ? &stated->speeds : &options->speeds);
    if (inherits) { // a promised value stays open, so that sizes can be whole
        own.objective = objective_name(stated->objective);
        own.knows_opt = stated->knows_opt;
        own.knows_sum = stated->knows_sum && !stated->knows_opt;
        own.decreasing = stated->decreasing;
    }
    own.machines.at = NEW(int, options->machines.count + 1);
    for (size_t i = 0; i < options->machines.count; i++)
        own.machines.at[i] = options->machines.at[i];
    int implied = own.speeds.count > 0 ? (int)own.speeds.count : stated ? stated->machines : 0;
    if (own.machines.count == 0 && implied > 0)
        own.machines.at[own.machines.count++] = implied;
    return own;
}

void options_inherited_clear(Options *options) {
    numbers_clear(&options->speeds);
    free(options->machines.at);
}
