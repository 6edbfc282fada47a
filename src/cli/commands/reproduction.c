#include "cli/commands/reproduction.h"

#include "adversary/published/duel.h"
#include "algos/builtin/kpt_ceiling.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/json_bytes.h"
#include "core/memory.h"
#include "io/result.h"
#include "io/strategy_json.h"
#include "verify/sequence.h"
#include "verify/strategy.h"

#include <string.h>

enum { OFFLINE_WORK = 2000000, MOST_FRACTION_LENGTH = 6 };

// A short fraction as it is, and a long one as a decimal.
static json_t *brief(const Ratio *ratio) {
    char *text = ratio_text(ratio);
    if (strlen(text) > MOST_FRACTION_LENGTH) {
        free(text);
        text = ratio_decimal(ratio);
    }
    return json_from_owned(text);
}

static json_t *claim_text(const Claim *claim) {
    if (claim->kind == NO_CLAIM)
        return json_string("-");
    Ratio value;
    ratio_init(&value);
    mpq_set(value.value, claim->value);
    json_t *number = brief(&value);
    const char *sign = (const char *[]){"", "", ">= ", "<= "}[claim->kind];
    json_t *text = claim->limit > 0 ? json_sprintf("%s%s, to %.7g", sign, json_string_value(number),
                                                   claim->limit)
                                    : json_sprintf("%s%s", sign, json_string_value(number));
    json_decref(number);
    ratio_clear(&value);
    return text;
}

static json_t *new_row(const char *name, const char *source, int machines, const char *opponent,
                       const Claim *claim, const Ratio *computed) {
    const char *verdict = claim_holds(claim, computed) ? "ok" : "MISMATCH";
    return json_pack("{s:s, s:s, s:i, s:o?, s:o, s:o, s:s}", "name", name, "source", source,
                     "machines", machines, "opponent", json_legible_string(opponent), "claimed",
                     claim_text(claim), "computed", brief(computed), "verdict",
                     claim->kind == NO_CLAIM ? "no claim" : verdict);
}

static json_t *duel_row(const Duel *duel, const char *opponent, const Ratio *computed) {
    return new_row(duel->adversary->name, duel->adversary->source, duel->machines, opponent,
                   &duel->claim, computed);
}

const char *reproduction_field(const json_t *row, const char *key) {
    const char *text = json_string_value(json_object_get(row, key));
    return text ? text : "";
}

bool reproduction_matches(const json_t *row) {
    return strcmp(reproduction_field(row, "verdict"), "MISMATCH") != 0;
}

static json_t *discard(json_t *row) {
    json_decref(row);
    return NULL;
}

static json_t *against_best(Duel *duel, Error *error) {
    Ratio value;
    ratio_init(&value);
    json_t *row = NULL;
    if (yao_best_deterministic(duel, value.value, error))
        row = duel_row(duel, "the best deterministic", &value);
    ratio_clear(&value);
    return row;
}

static bool deliver_strategy(const Strategy *strategy, json_t *row, const Options *options,
                             Error *error) {
    if (!options->json)
        printf("strategy     %zu nodes, checked against every reply\n", strategy->count);
    if (!options->json && !options->output)
        return true;
    json_t *result = strategy_to_json(strategy);
    json_object_set(result, "published", row);
    setup_stamp(result, options, NULL);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    return delivered;
}

static json_t *against_all(Duel *duel, const Options *options, bool deliver, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    json_t *row = NULL;
    if (duel_unroll(duel, &strategy, error) &&
        verify_strategy(&strategy, options->threads, error) == STRATEGY_PROVED) {
        char *opponent = duel->schedules > 1
                             ? format_text("every reply, %zu schedules", duel->schedules)
                             : copy_text("every reply");
        row = duel_row(duel, opponent, &strategy.ratio);
        free(opponent);
    }
    if (row && deliver && !deliver_strategy(&strategy, row, options, error))
        row = discard(row);
    strategy_clear(&strategy);
    return row;
}

// No algorithm that Yao's principle binds may do better than the best deterministic one.
static void add_yao_values(json_t *row, Duel *duel, const Ratio *expectation) {
    Ratio best;
    ratio_init(&best);
    json_object_set_new(row, "expectation", json_from_owned(ratio_text(expectation)));
    Error too_large;
    if (yao_best_deterministic(duel, best.value, &too_large)) {
        json_object_set_new(row, "best_deterministic", json_from_owned(ratio_text(&best)));
        if (duel->claim.kind != NO_CLAIM && ratio_compare(expectation, &best) > 0)
            json_object_set_new(row, "verdict", json_string("MISMATCH"));
    }
    ratio_clear(&best);
}

static json_t *against_one(Duel *duel, const char *algo, const Options *options, bool deliver,
                           Error *error) {
    OptLimits limits = {.work = OFFLINE_WORK, .memory = options->memory};
    limits.deadline = options_deadline(options, 0);
    if (limits.deadline > 0 && deliver) // the rows of a table must leave time for each other
        limits.work = 0;
    Sequence sequence;
    sequence_init(&sequence);
    Ratio expectation;
    ratio_init(&expectation);
    bool yao = duel->adversary->distribution.draws != NULL;
    bool played = yao ? yao_score(duel, &limits, options->seed, expectation.value, &sequence, error)
                      : duel_play(duel, &limits, options->seed, &sequence, error);
    // A row of the table leaves no file to verify later.
    if (played && !deliver)
        played = verify_sequence(&sequence, duel->opponent, 0, error) <= CLAIM_HOLDS_BUT_OPTIMALITY;
    json_t *row = played ? duel_row(duel, algo, yao ? &expectation : &sequence.ratio) : NULL;
    if (row && yao)
        add_yao_values(row, duel, &expectation);
    if (row && deliver &&
        !report_sequence(options, &sequence, duel->opponent, json_pack("{s:O}", "published", row),
                         error))
        row = discard(row);
    ratio_clear(&expectation);
    sequence_clear(&sequence);
    return row;
}

static bool pose(Problem *problem, const Adversary *adversary, const Case *which,
                 const Options *options, Error *error) {
    int machines = which->machines ? which->machines : adversary->machines;
    if (!setup_problem(problem, options, machines, adversary->traits & FOR_COVER ? COVER : MAKESPAN,
                       error))
        return false;
    if (which->objective)
        objective_parse(&problem->objective, which->objective);
    if (which->schedules)
        problem->schedules = which->schedules;
    else if (!problem->schedules && which->opposition == EVERY_REPLY &&
             adversary->traits & SEES_EVERY_SCHEDULE)
        problem->schedules = MAX(1, machines / 3);
    return adversary_pose(adversary, problem, error);
}

static json_t *rebuild(const Adversary *adversary, const Problem *problem, const Case *which,
                       const Options *options, bool deliver, Error *error) {
    const char *algo = which->algo ? which->algo : adversary->opponent;
    Algorithm *algorithm = NULL;
    if (which->opposition == ONE_ALGORITHM) {
        Spec spec = {0};
        if (setup_spec(&spec, algo, error))
            algorithm = algorithm_new(&spec, problem, error);
        spec_clear(&spec);
        if (!algorithm)
            return NULL;
    }
    size_t mark = amount_mark();
    Duel duel;
    json_t *row = NULL;
    if (duel_open(&duel, adversary, algorithm ? &algorithm->problem : problem, algorithm,
                  options->has_target ? &options->target : NULL, error)) {
        if (which->expected && rational_parse(duel.claim.value, which->expected, error))
            duel.claim.kind = EXACTLY;
        if (algorithm)
            row = against_one(&duel, algo, options, deliver, error);
        else if (which->opposition == EVERY_REPLY)
            row = against_all(&duel, options, deliver, error);
        else
            row = against_best(&duel, error);
    }
    duel_clear(&duel);
    amount_release(mark);
    algorithm_free(algorithm);
    return row;
}

json_t *reproduce_case(const Case *which, const Options *options, bool deliver, Error *error) {
    const Adversary *adversary = adversary_find(which->name, error);
    if (!adversary)
        return NULL;
    Problem problem;
    problem_init(&problem, MAKESPAN, 1);
    json_t *row = NULL;
    if (pose(&problem, adversary, which, options, error))
        row = rebuild(adversary, &problem, which, options, deliver, error);
    if (row && adversary->traits & EITHER_OBJECTIVE)
        json_object_set_new(row, "opponent",
                            json_sprintf("%s, %s", reproduction_field(row, "opponent"),
                                         objective_name(problem.objective)));
    problem_clear(&problem);
    return row;
}

static json_t *ceiling_row(CeilingCase which, const char *source, int64_t most_steps) {
    Claim claim = {.kind = AT_MOST};
    mpq_init(claim.value);
    rational_set(claim.value, most_steps, CEILING_STEPS);
    Ratio least;
    ratio_init(&least);
    rational_set(least.value, ceiling_least(which), CEILING_STEPS);
    least.infinite = mpq_sgn(least.value) == 0;
    json_t *row = new_row(which.blocks ? "ceiling --blocks" : "ceiling", source, which.size, "kpt",
                          &claim, &least);
    ratio_clear(&least);
    mpq_clear(claim.value);
    return row;
}

void reproduce_ceilings(json_t *rows) {
    const int samples[] = {6, 7, 17, 100, 1000, 13000};
    for (size_t i = 0; i < LENGTH(samples); i++) {
        int64_t below_list = (2LL * samples[i] - 1) * CEILING_STEPS / samples[i] - 1;
        json_array_append_new(rows, ceiling_row((CeilingCase){samples[i], false}, "KPT Lemma 3.9",
                                                MIN(below_list, 1943000)));
    }
    json_array_append_new(rows, ceiling_row((CeilingCase){115, true}, "KPT Lemma 4.1", 1945000));
    json_array_append_new(rows, ceiling_row((CeilingCase){20000, true}, "KPT 4", 1943000));
}
