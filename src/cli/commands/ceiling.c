#include "algos/builtin/kpt_ceiling.h"
#include "cli/command.h"
#include "cli/report.h"
#include "core/limits.h"
#include "io/result.h"

// Prints one line unless the JSON is wanted, and returns the row.
static json_t *answer(CeilingCase which, mpq_srcptr asked, bool quietly, bool *proved) {
    mpq_t alpha;
    mpq_init(alpha);
    if (asked)
        mpq_set(alpha, asked);
    else
        rational_set(alpha, ceiling_least(which), CEILING_STEPS);
    *proved = ceiling_proves(which, mpq_get_d(alpha));
    bool covered = mpq_cmp_ui(alpha, 9, 5) >= 0;
    char *decimal = rational_decimal(alpha, 6);
    json_t *row = json_pack("{s:i, s:b}", which.blocks ? "blocks" : "machines", which.size,
                            "proved", *proved);
    if (asked || *proved)
        json_object_update_new(row, json_pack("{s:o, s:s, s:b}", "alpha", number_to_json(alpha),
                                              "alpha_decimal", decimal, "every_beta", covered));
    if (!quietly) {
        if (which.blocks)
            printf("x = %d, so m > %lld: ", which.size, which.size * (which.size - 2LL));
        else
            printf("m = %d: ", which.size);
        if (asked)
            printf("the linear programs %s alpha = %s", *proved ? "prove" : "do not prove",
                   decimal);
        else if (*proved)
            printf("the linear programs prove every alpha from %s", decimal);
        else
            printf("the linear programs prove no alpha up to 2");
        printf("%s\n", *proved && !covered ? " (but Lemma 3.8 needs alpha >= 1.8)" : "");
    }
    free(decimal);
    mpq_clear(alpha);
    return row;
}

static bool check_request(const Options *options, mpq_t alpha, Error *error) {
    if ((options->machines.count > 0) == (options->blocks > 0))
        return FAIL(error, "give either machines, as in -m 8, or blocks, as in --blocks 115");
    if (options->blocks == 1 || options->blocks > MAX_MACHINES)
        return FAIL(error, "--blocks takes 2 to %d", MAX_MACHINES);
    if (options->alpha && !rational_parse(alpha, options->alpha, error))
        return FAIL_AT(error, "--alpha");
    if (options->alpha && (mpq_cmp_ui(alpha, 1, 1) < 0 || mpq_cmp_ui(alpha, 2, 1) > 0))
        return FAIL(error, "--alpha must lie between 1 and 2");
    return true;
}

static Status tabulate(const Options *options, mpq_srcptr alpha, Error *error) {
    size_t count = options->blocks ? 1 : options->machines.count;
    json_t *rows = json_array();
    bool all_proved = true;
    for (size_t i = 0; i < count; i++) {
        CeilingCase which = {options->blocks ? options->blocks : options->machines.at[i],
                             options->blocks > 0};
        bool proved = false;
        json_array_append_new(rows, answer(which, alpha, options->json, &proved));
        all_proved &= proved;
    }
    json_t *result = result_new("ceiling");
    if (count == 1)
        json_object_update(result, json_array_get(rows, 0));
    else
        json_object_set(result, "rows", rows);
    json_decref(rows);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    if (!delivered)
        return STATUS_BAD_INPUT;
    return all_proved ? STATUS_DONE : STATUS_NO;
}

static Status run(const Options *options, Error *error) {
    mpq_t alpha;
    mpq_init(alpha);
    Status status = STATUS_BAD_INPUT;
    if (check_request(options, alpha, error))
        status = tabulate(options, options->alpha ? alpha : NULL, error);
    mpq_clear(alpha);
    return status;
}

const Command command_ceiling = {
    .name = "ceiling",
    .usage = "-m M | --blocks X",
    .summary = "the proven upper bound for kpt",
    .details = "Finds, to six places, the least alpha for which the linear programs of Karger, "
               "Phillips and Torng show that kpt is alpha-competitive: on M machines, or, with "
               "--blocks X, on every machine count above X(X-2). With --alpha it checks that one "
               "value, and the status is 1 if it is not proved.",
    .flags = "machines blocks alpha output json quiet",
    .examples = "adversary ceiling -m 8\n"
                "adversary ceiling -m 4..20,13000\n"
                "adversary ceiling --blocks 115 --alpha 1.945",
    .run = run,
};
