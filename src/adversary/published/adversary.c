#include "adversary/published/duel.h"

#include "core/memory.h"
#include "core/suggest.h"

#include <string.h>

extern const Adversary adversary_graham, adversary_kpt_equal, adversary_kpt_m4, adversary_kpt_m5,
    adversary_kpt_large, adversary_fkt, adversary_albers_80, adversary_lpt_offline,
    adversary_lpt_realtime, adversary_realtime_m2, adversary_cover_greedy, adversary_cover_m2,
    adversary_cover_m3, adversary_cover_m4, adversary_yao_log, adversary_yao_sqrt,
    adversary_related_unbounded, adversary_related_known, adversary_related_decreasing,
    adversary_ps_thirds, adversary_ps_epsilon;

const Adversary *const adversaries[] = {&adversary_graham,
                                        &adversary_kpt_equal,
                                        &adversary_kpt_m4,
                                        &adversary_kpt_m5,
                                        &adversary_kpt_large,
                                        &adversary_fkt,
                                        &adversary_albers_80,
                                        &adversary_lpt_offline,
                                        &adversary_lpt_realtime,
                                        &adversary_realtime_m2,
                                        &adversary_cover_greedy,
                                        &adversary_cover_m2,
                                        &adversary_cover_m3,
                                        &adversary_cover_m4,
                                        &adversary_yao_log,
                                        &adversary_yao_sqrt,
                                        &adversary_related_unbounded,
                                        &adversary_related_known,
                                        &adversary_related_decreasing,
                                        &adversary_ps_thirds,
                                        &adversary_ps_epsilon,
                                        NULL};

const Adversary *adversary_find(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (const Adversary *const *adversary = adversaries; *adversary; adversary++) {
        if (strcmp((*adversary)->name, name) == 0)
            return *adversary;
        suggestion_offer(&suggestion, (*adversary)->name);
    }
    error_set(error, "there is no published sequence '%.60s'.%s 'adversary reproduce' lists them",
              name, suggestion_text(&suggestion));
    return NULL;
}

static bool check_machines(const Adversary *adversary, int m, Error *error) {
    const char *name = adversary->name;
    if (adversary->least_machines == adversary->most_machines && m != adversary->machines)
        return FAIL(error, "%s is for %d machines only; use -m %d", name, adversary->machines,
                    adversary->machines);
    if (m < adversary->least_machines || m > adversary->most_machines)
        return FAIL(error, "%s takes %d to %d machines, not %d", name, adversary->least_machines,
                    adversary->most_machines, m);
    return true;
}

bool adversary_pose(const Adversary *adversary, Problem *problem, Error *error) {
    unsigned traits = adversary->traits;
    int m = problem->machines;
    if (!check_machines(adversary, m, error))
        return false;
    Objective own = traits & FOR_COVER ? COVER : MAKESPAN;
    if (problem->objective != own && !(traits & EITHER_OBJECTIVE))
        return FAIL(error, "%s is for %s only; drop --objective", adversary->name,
                    objective_name(own));
    if (problem_is_related(problem) && !(traits & ON_RELATED))
        return FAIL(error, "%s is for identical machines; drop --speeds", adversary->name);
    problem->knows_opt |= (traits & TELLS_OPTIMUM) != 0;
    problem->decreasing |= (traits & KEEPS_ORDER) != 0;
    problem->realtime |= (traits & IN_REALTIME) != 0;
    problem->speeds_open = false;
    if (traits & ON_RELATED && problem->speeds.count == 0)
        for (int i = 0; i < m; i++)
            numbers_append_whole(&problem->speeds, i + 1 < m ? 1 : 1000LL * m * (m - 1));
    return true;
}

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

void duel_input(const Duel *duel, size_t count, Input *input) {
    for (size_t job = 0; job < count; job++) {
        amount_to_mpq(numbers_push(&input->size), duel->size[job]);
        if (duel->release)
            amount_to_mpq(numbers_push(&input->release), duel->release[job]);
    }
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

bool claim_holds(const Claim *claim, const Ratio *computed) {
    int order = computed->infinite ? 1 : mpq_cmp(computed->value, claim->value);
    if (claim->kind == NO_CLAIM || order == 0)
        return true;
    return claim->kind == (order > 0 ? AT_LEAST : AT_MOST);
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
