// What an adversary calls to look at its opponent, make its claim and send jobs.
#include "adversary/published/duel.h"

#include "core/memory.h"

#include <string.h>

void duel_send(Duel *duel, size_t copies, Amount size) {
    duel->size = reserve(duel->size, &duel->size_room, duel->count + copies + 1, sizeof size);
    while (copies-- > 0)
        duel->size[duel->count++] = size;
}

void duel_release(Duel *duel, Amount size, Amount time) {
    duel->release = reserve(duel->release, &duel->release_room, duel->count + 1, sizeof time);
    duel->release[duel->count] = time;
    duel_send(duel, 1, size);
}

int *duel_plan_offline(Duel *duel) {
    free(duel->offline);
    duel->offline = NEW(int, duel->count);
    return duel->offline;
}

Amount duel_offline_value(const Duel *duel) {
    Input input = {0};
    duel_input(duel, duel->count, &input);
    Schedule offline;
    schedule_init(&offline);
    opt_solve(&duel->problem, &input, &DUEL_LIMITS, &offline, NULL);
    Amount value = amount_from_mpq(offline.value);
    schedule_clear(&offline);
    input_clear(&input);
    return value;
}

void duel_claim(Duel *duel, ClaimKind kind, Amount numerator, Amount denominator) {
    duel->claim.kind = kind;
    amount_to_mpq(duel->claim.value, amount_div(numerator, denominator));
}

bool duel_is_against(const Duel *duel, const char *name) {
    return duel->opponent && strcmp(duel->opponent->type->name, name) == 0;
}

bool duel_parameter(const Duel *duel, const char *key, Amount *value) {
    const char *text = duel->opponent ? spec_get(&duel->opponent->spec, key) : NULL;
    mpq_t number;
    mpq_init(number);
    Error unused;
    bool given = text && rational_parse(number, text, &unused);
    if (given)
        *value = amount_from_mpq(number);
    mpq_clear(number);
    return given;
}

bool duel_is_against_plain_kpt(const Duel *duel, Amount *alpha) {
    Amount phi = AMOUNT_ZERO;
    return duel_is_against(duel, "kpt") && duel_parameter(duel, "alpha", alpha) &&
           duel_parameter(duel, "phi", &phi) && amount_eq(phi, AMOUNT_ZERO);
}
