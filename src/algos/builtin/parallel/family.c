#include "algos/builtin/parallel/family.h"

#include "core/memory.h"

#include <string.h>

void draft_init(Draft *draft, int machines) {
    *draft = (Draft){.load = NEW(Amount, machines)};
}

void draft_clear(Draft *draft) {
    free(draft->load);
    free(draft->machine);
}

void draft_restart(Draft *draft, size_t jobs) {
    while (draft->placed > 0)
        draft->load[draft->machine[--draft->placed]] = AMOUNT_ZERO;
    draft->makespan = AMOUNT_ZERO;
    if (jobs >= draft->capacity)
        draft->machine = reserve(draft->machine, &draft->capacity, jobs + 1, sizeof(int));
}

// No schedule ends before its largest job or before the mean load.
static bool is_unbeatable(const Race *race) {
    Amount total = AMOUNT_ZERO;
    for (size_t job = 0; job < race->feed->count; job++) {
        if (amount_le(race->outcome->value, race->feed->size[job]))
            return true;
        total = amount_add(total, race->feed->size[job]);
    }
    return amount_le(amount_times(race->outcome->value, race->machines), total);
}

void race_enter(Race *race, const Draft *draft, size_t index, size_t mark) {
    Outcome *outcome = race->outcome;
    size_t count = race->feed->count;
    if (outcome->every)
        memcpy(outcome->every + index * count, draft->machine, count * sizeof(int));
    if (draft->placed < count || (race->found && amount_le(outcome->value, draft->makespan))) {
        amount_release(mark);
        return;
    }
    outcome->value = draft->makespan;
    memcpy(outcome->machine, draft->machine, count * sizeof(int));
    race->found = true;
    race->unbeatable = !outcome->every && is_unbeatable(race);
}

void classes_assign(Classes *classes, const Factor *upper, int count, Amount scale,
                    const Amount *size, size_t jobs, Amount optimum) {
    classes->band = reserve(classes->band, &classes->class_room, jobs + 1, sizeof(int));
    classes->scaled = reserve(classes->scaled, &classes->scaled_room, jobs + 1, sizeof(Amount));
    for (size_t job = 0; job < jobs; job++) {
        int band = 0;
        while (band + 1 < count && !amount_le_times(size[job], upper[band], optimum))
            band++;
        classes->band[job] = band;
        classes->scaled[job] = amount_mul(size[job], scale);
    }
}

void classes_clear(Classes *classes) {
    free(classes->band);
    free(classes->scaled);
}

bool family_epsilon(Algorithm *algorithm, Amount *epsilon, Error *error) {
    if (algorithm->problem.objective != MAKESPAN)
        return FAIL(error, "%s is defined for makespan only; choose another algorithm for cover",
                    algorithm->type->name);
    Factor factor;
    if (!algorithm_parameter(algorithm, "eps", "0.001", "1", &factor, error))
        return false;
    *epsilon = factor_value(factor);
    return true;
}
