#include "cli/command.h"
#include "cli/commands/reproduction.h"
#include "cli/report.h"
#include "core/budget.h"
#include "core/memory.h"
#include "io/result.h"

#include <string.h>

// What --all rebuilds besides each adversary's default case.
static const Case FURTHER_CASES[] = {
    {.name = "graham", 80},
    {.name = "graham", 80, .algo = "mr", .expected = "31/20"},
    {.name = "kpt-equal", 5},
    {.name = "kpt-m4", .algo = "kpt:alpha=2.14"},
    {.name = "kpt-m5", .algo = "kpt:alpha=1.925"},
    {.name = "kpt-large", 1000, .algo = "kpt:alpha=1.9378"},
    {.name = "fkt", 2, EVERY_REPLY},
    {.name = "fkt", 3, EVERY_REPLY},
    {.name = "fkt", 4, EVERY_REPLY},
    {.name = "fkt", 80, .algo = "mr"},
    {.name = "albers-80", .algo = "mr"},
    {.name = "albers-80", 80, EVERY_REPLY},
    {.name = "lpt-offline", .objective = "cover"},
    {.name = "realtime-m2", .algo = "lpt"},
    {.name = "cover-greedy", 4, EVERY_REPLY},
    {.name = "cover-m2", 2, EVERY_REPLY},
    {.name = "cover-m3", 3, EVERY_REPLY},
    {.name = "cover-m3", 5, EVERY_REPLY},
    {.name = "cover-m4", 4, EVERY_REPLY},
    {.name = "cover-m4", 20},
    {.name = "cover-yao-log", 2, BEST_DETERMINISTIC, .expected = "3/4"},
    {.name = "cover-yao-log", 4, BEST_DETERMINISTIC, .expected = "7/12"},
    {.name = "cover-yao-log", 8, BEST_DETERMINISTIC, .expected = "15/32"},
    {.name = "cover-yao-log", 16, BEST_DETERMINISTIC, .expected = "31/80"},
    {.name = "cover-yao-log", 16, .algo = "rfill-greedy:f=16"},
    {.name = "cover-yao-sqrt", 4, BEST_DETERMINISTIC, .expected = "3/4"},
    {.name = "cover-yao-sqrt", 9, BEST_DETERMINISTIC, .expected = "5/9"},
    {.name = "cover-yao-sqrt", 100},
    {.name = "related-unbounded", 2, EVERY_REPLY},
    {.name = "related-known", 3, EVERY_REPLY},
    {.name = "related-decreasing", 3, EVERY_REPLY},
    {.name = "ps-thirds", 6, EVERY_REPLY, .schedules = 2},
    {.name = "ps-epsilon", 4, EVERY_REPLY, .schedules = 1},
    {.name = "ps-epsilon", 8, .algo = "ps-a1"},
};

#define TABLE_ROW "%-18s %-19s %5s  %-24s %-26s %-10s %s\n"

static void print_table(const json_t *rows) {
    printf(TABLE_ROW, "name", "source", "m", "against", "claimed", "computed", "verdict");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        char *machines = format_text("%lld", json_integer_value(json_object_get(row, "machines")));
        printf(TABLE_ROW, reproduction_field(row, "name"), reproduction_field(row, "source"),
               machines, reproduction_field(row, "opponent"), reproduction_field(row, "claimed"),
               reproduction_field(row, "computed"), reproduction_field(row, "verdict"));
        free(machines);
    }
}

static Status deliver_table(json_t *rows, const Options *options, Error *error) {
    bool matches = true;
    for (size_t i = 0; i < json_array_size(rows); i++)
        matches &= reproduction_matches(json_array_get(rows, i));
    if (!options->json)
        print_table(rows);
    json_t *result = result_new("reproductions");
    json_object_set(result, "rows", rows);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    if (!delivered)
        return STATUS_BAD_INPUT;
    return matches ? STATUS_DONE : STATUS_NO;
}

static bool add_row(json_t *rows, const Case *which, const Options *options, Error *error) {
    json_t *row = out_of_time(options_deadline(options, 0))
                      ? NULL
                      : reproduce_case(which, options, false, error);
    return row && json_array_append_new(rows, row) == 0;
}

static bool add_all(json_t *rows, const Options *options, Error *error) {
    const char *const of_one[] = {"algo",      "machines", "speeds", "objective",
                                  "schedules", "strategy", "target"};
    if (options->operand_count > 0)
        return FAIL(error, "give a name or --all, not both");
    for (size_t i = 0; i < LENGTH(of_one); i++)
        if (json_object_get(options->given, of_one[i]))
            return FAIL(error, "--all rebuilds fixed cases; drop --%s, or name one", of_one[i]);
    for (const Adversary *const *at = adversaries; *at; at++) {
        bool added = add_row(rows, &(Case){.name = (*at)->name}, options, error);
        for (size_t i = 0; added && i < LENGTH(FURTHER_CASES); i++)
            if (strcmp(FURTHER_CASES[i].name, (*at)->name) == 0)
                added = add_row(rows, &FURTHER_CASES[i], options, error);
        if (!added)
            return FAIL_AT(error, "%s", (*at)->name);
    }
    reproduce_ceilings(rows);
    return true;
}

static Status reproduce_table(const Options *options, Case which, Error *error) {
    json_t *rows = json_array();
    bool added = !options->all || add_all(rows, options, error);
    for (size_t i = 0; added && i < options->machines.count; i++) {
        which.machines = options->machines.at[i];
        added = add_row(rows, &which, options, error);
    }
    bool late = !added && out_of_time(options_deadline(options, 0));
    Status status = added || late ? deliver_table(rows, options, error) : STATUS_BAD_INPUT;
    if (late && status == STATUS_DONE) {
        fputs("adversary: the time ran out before the last row\n", stderr);
        status = STATUS_UNFINISHED;
    }
    json_decref(rows);
    return status;
}

static void print_verdict(const json_t *row) {
    const char *best = reproduction_field(row, "best_deterministic");
    if (json_object_get(row, "expectation"))
        printf("expectation  E[online/optimum] = %s over all draws; above is the worst draw\n",
               reproduction_field(row, "computed"));
    if (*best)
        printf("best         %s, for any deterministic algorithm\n", best);
    printf("published    %s: claimed %s; computed %s; %s\n", reproduction_field(row, "source"),
           reproduction_field(row, "claimed"), reproduction_field(row, "computed"),
           reproduction_field(row, "verdict"));
}

static Status run(const Options *options, Error *error) {
    if (options->operand_count == 0 && !options->all) {
        for (const Adversary *const *at = adversaries; *at; at++)
            fprintf(stderr, "%-18s  %s (%s)\n", (*at)->name, (*at)->summary, (*at)->source);
        error_set(error, "name one of these, or give --all");
        return STATUS_BAD_INPUT;
    }
    if (options->strategy && options->algo) {
        error_set(error, "a strategy is against every algorithm; drop --algo or --strategy");
        return STATUS_BAD_INPUT;
    }
    Case which = {.name = options->operand_count > 0 ? options->operands[0] : NULL,
                  (int)options->speeds.count,
                  options->strategy ? EVERY_REPLY : ONE_ALGORITHM,
                  options->algo};
    if (options->all || options->machines.count > 1)
        return reproduce_table(options, which, error);
    if (options->machines.count == 1)
        which.machines = options->machines.at[0];
    json_t *row = reproduce_case(&which, options, true, error);
    if (!row)
        return STATUS_BAD_INPUT;
    if (!options->json)
        print_verdict(row);
    Status status = reproduction_matches(row) ? STATUS_DONE : STATUS_NO;
    json_decref(row);
    return status;
}

const Command command_reproduce = {
    .name = "reproduce",
    .usage = "NAME | --all",
    .summary = "rebuild published sequences",
    .details = "Plays a published adversary against the algorithm that it was made for, or against "
               "--algo, and sets the computed ratio beside the claim. With --strategy it plays "
               "against every reply and exports a strategy. --all, or a range of machine counts, "
               "prints a table. Without a name it lists the names. The status is 1 on a mismatch.",
    .flags =
        "algo machines speeds objective schedules target strategy all time memory threads seed "
        "output json quiet",
    .examples = "adversary reproduce --all\n"
                "adversary reproduce graham -m 8 --algo mr\n"
                "adversary reproduce cover-m4 --strategy -o cover-m4.json",
    .most_operands = 1,
    .run = run,
};
