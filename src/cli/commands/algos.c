#include "algos/catalogue.h"
#include "cli/command.h"
#include "cli/report.h"
#include "core/memory.h"
#include "io/result.h"

static const struct {
    Trait trait;
    const char *text;
} TRAITS[] = {
    {ALGO_NEEDS_OPT, "known optimum"},
    {ALGO_NEEDS_ORDER, "non-increasing order"},
    {ALGO_NEEDS_REALTIME, "real time"},
    {ALGO_RELATED, "also related machines"},
    {ALGO_REALTIME, "also real time"},
    {ALGO_PARALLEL, "parallel schedules"},
    {ALGO_MIXTURE, "randomised, with an exact expectation"},
    {ALGO_SAMPLED, "randomised, estimated by sampling"},
    {ALGO_RECALLED, "recalled, not read from its paper"},
};

static const char *objective_of(const AlgorithmType *type) {
    return objective_name(type->traits & ALGO_COVER ? COVER : MAKESPAN);
}

static void print_algorithm(const AlgorithmType *type) {
    printf("%-14s %s\n%14s %s", type->name, type->summary, "", objective_of(type));
    for (size_t i = 0; i < LENGTH(TRAITS); i++)
        if (type->traits & TRAITS[i].trait)
            printf("; %s", TRAITS[i].text);
    if (type->alias)
        printf("; also called %s", type->alias);
    printf("\n");
    if (type->guarantee)
        printf("%14s ratio: %s (%s)\n", "", type->guarantee, type->source ? type->source : "");
    for (const Parameter *p = type->parameters; p && p->key; p++)
        printf("%14s %s=%s: %s\n", "", p->key, p->fallback ? p->fallback : "...", p->help);
}

static json_t *algorithm_to_json(const AlgorithmType *type) {
    json_t *traits = json_array();
    for (size_t i = 0; i < LENGTH(TRAITS); i++)
        if (type->traits & TRAITS[i].trait)
            json_array_append_new(traits, json_string(TRAITS[i].text));
    json_t *parameters = json_array();
    for (const Parameter *p = type->parameters; p && p->key; p++)
        json_array_append_new(parameters, json_pack("{s:s, s:s*, s:s}", "key", p->key, "default",
                                                    p->fallback, "help", p->help));
    return json_pack("{s:s, s:s*, s:s, s:s*, s:s*, s:s, s:o, s:o}", "name", type->name, "alias",
                     type->alias, "summary", type->summary, "source", type->source, "guarantee",
                     type->guarantee, "objective", objective_of(type), "traits", traits,
                     "parameters", parameters);
}

static Status run(const Options *options, Error *error) {
    const AlgorithmType *one[] = {NULL, NULL};
    if (options->operand_count > 0) {
        one[0] = algorithm_find(options->operands[0], error);
        if (!one[0])
            return STATUS_BAD_INPUT;
    }
    json_t *rows = json_array();
    for (const AlgorithmType *const *type = one[0] ? one : algorithm_types; *type; type++)
        if (options->json)
            json_array_append_new(rows, algorithm_to_json(*type));
        else
            print_algorithm(*type);
    json_t *result = result_new("algorithms");
    json_object_set_new(result, "algorithms", rows);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    return delivered ? STATUS_DONE : STATUS_BAD_INPUT;
}

const Command command_algos = {
    .name = "algos",
    .usage = "[NAME]",
    .summary = "list the algorithms",
    .details = "Prints each algorithm with its model, its proven ratio and its parameters. Give "
               "parameters to --algo as NAME:key=value,key=value.",
    .flags = "json",
    .examples = "adversary algos\n"
                "adversary algos kpt",
    .most_operands = 1,
    .run = run,
};
