#include "cli/commands/shrink_strategy.h"

#include "adversary/game/free/simplify.h"
#include "adversary/game/game.h"
#include "cli/report.h"
#include "core/rational.h"
#include "io/file.h"
#include "io/strategy_json.h"
#include "runner/setup.h"
#include "verify/strategy.h"

enum { SHOWN_JOBS = 60 };

static bool check_stored(const Strategy *strategy, const Options *options, Error *error) {
    if (options->algo)
        return FAIL(error, "a strategy beats every algorithm; leave out --algo");
    if (strategy_schedules(strategy) > 1 || strategy->ratio.infinite)
        return FAIL(error, "only a strategy for one schedule, with a finite ratio, can be shrunk");
    if (options->has_target && ratio_compare(&strategy->ratio, &options->target) < 0)
        return FAIL(error,
                    "its ratio %.9g is below the target; 'adversary game --start' can raise it",
                    ratio_to_double(&strategy->ratio));
    return verify_strategy(strategy, options->threads, error) == STRATEGY_PROVED &&
           game_check_rules(&strategy->problem, error);
}

// A strategy with one play is all told by its jobs.
static void print_line(const Strategy *strategy) {
    for (size_t at = 0; at < strategy->count; at++)
        if (strategy->nodes[at].next_count > 1 || strategy_count_jobs(strategy) > SHOWN_JOBS)
            return;
    fputs("jobs:    ", stdout);
    for (const StrategyNode *node = strategy->nodes; node;
         node = node->next_count ? &strategy->nodes[*node->next] : NULL)
        for (size_t job = 0; job < node->jobs.count; job++)
            gmp_printf(" %Qd", node->jobs.at[job]);
    putchar('\n');
}

// `nodes_before` is 0 if the strategy is as it was.
static bool deliver(const Strategy *strategy, size_t nodes_before, const Options *options,
                    Error *error) {
    if (!options->json) {
        char *problem = problem_text(&strategy->problem);
        printf("game:     %s\nbound:    %s against every deterministic algorithm\n", problem,
               ratio_numeral(&strategy->ratio).text);
        print_line(strategy);
        if (nodes_before > 0)
            printf("Shrunk from %zu nodes to %zu.\n", nodes_before, strategy->count);
        else
            puts("Nothing simpler was found; a lower --target leaves more room.");
        free(problem);
    }
    json_t *result = strategy_to_json(strategy);
    setup_stamp(result, options, NULL);
    bool delivered = report_result(options, result, error);
    json_decref(result);
    return delivered;
}

Status shrink_strategy(const Options *options, const json_t *json, double deadline, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    mpq_t least;
    mpq_init(least);
    bool done =
        (strategy_from_json(&strategy, json, error) && check_stored(&strategy, options, error)) ||
        FAIL_AT(error, "%s", file_name(options->operands[0]));
    if (done) {
        size_t nodes_before = strategy.count;
        mpq_set(least, options->has_target ? options->target.value : strategy.ratio.value);
        if (!strategy_simplify(&strategy, least, options->seed, deadline, options->evals))
            nodes_before = 0;
        done = verify_strategy(&strategy, options->threads, error) == STRATEGY_PROVED &&
               deliver(&strategy, nodes_before, options, error);
    }
    mpq_clear(least);
    strategy_clear(&strategy);
    return done ? STATUS_DONE : STATUS_BAD_INPUT;
}
