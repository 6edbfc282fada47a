#include "game/plain.h"

#include "adversary/game/play.h"
#include "adversary/score.h"
#include "core/limits.h"
#include "core/memory.h"
#include "io/dot.h"
#include "io/strategy_json.h"
#include "support/opponent.h"
#include "verify/strategy.h"

#include <criterion/criterion.h>
#include <string.h>

static void solve(Strategy *strategy, Case game) {
    strategy_init(strategy);
    cr_assert_eq(engine_verdict(&game, 0, (GameLimits){.memory = 1 << 28, .threads = 1}, strategy),
                 GAME_WON);
}

// Reads JSON that is written with single quotes.
static bool read_quoted(Strategy *strategy, const char *problem, const char *ratio,
                        const char *nodes, Error *error) {
    char *text =
        format_text("{'problem': {%s}, 'ratio': '%s', 'nodes': [%s]}", problem, ratio, nodes);
    for (char *quote; (quote = strchr(text, '\''));)
        *quote = '"';
    json_t *json = json_loads(text, 0, NULL);
    cr_assert_not_null(json, "%s", text);
    strategy_init(strategy);
    bool read = strategy_from_json(strategy, json, error);
    json_decref(json);
    free(text);
    return read;
}

static StrategyVerdict judge(const char *problem, const char *ratio, const char *nodes,
                             Error *error) {
    Strategy strategy;
    StrategyVerdict verdict = read_quoted(&strategy, problem, ratio, nodes, error)
                                  ? verify_strategy(&strategy, 2, error)
                                  : STRATEGY_REJECTED;
    strategy_clear(&strategy);
    return verdict;
}

#define TWO "'objective': 'makespan', 'machines': 2"
#define START "{'loads': ['0', '0'], "
#define ONES START "'jobs': ['1', '1'], 'offline': [['1'], ['1']], 'next': [1]}, "
#define THEN_TWO "{'loads': ['1', '1'], 'jobs': ['2'], 'offline': [['1', '1'], ['2']]}"

Test(checker, names_each_flaw) {
    static const char *const cases[][4] = {
        {TWO, "3/2", ONES THEN_TWO, NULL},
        {TWO, "151/100", ONES THEN_TWO, "no answer to the loads 1 3"},
        {TWO, "inf", ONES THEN_TWO, "no answer"},
        {TWO ", 'order': 'decreasing'", "3/2", ONES THEN_TWO, "larger than an earlier"},
        {TWO ", 'known_sum': '4'", "3/2", ONES THEN_TWO, "promised sum"},
        {TWO ", 'known_opt': '1'", "3/2", ONES THEN_TWO, "worse than the promised"},
        {TWO ", 'known_opt': '2'", "3/2", ONES THEN_TWO, "no answer to the loads 0 2"},
        {TWO ", 'known_opt': '1'", "2", START "'jobs': ['5']}", "keep the promise"},
        {TWO, "3/2", ONES "{'loads': ['1', '1'], 'jobs': ['2'], 'offline': [['1'], ['2']]}",
         "other jobs"},
        {TWO, "3/2", ONES "{'loads': ['1', '1'], 'jobs': ['2'], 'offline': [['1'], ['1'], ['2']]}",
         "3 machines"},
        {TWO, "3/2", ONES "{'loads': ['1', '1'], 'jobs': []}", "no job"},
        {TWO, "3/2", START "'jobs': ['0'], 'offline': [['0'], []]}", "positive"},
        {TWO, "3/2", THEN_TWO, "not the empty schedule"},
        {TWO, "3/2", ONES "{'loads': ['1', '1'], 'jobs': ['2'], 'next': [0]}", "cycle"},
        {TWO, "3/2", START "'jobs': ['1'], 'next': [7]}", "node 7"},
        {TWO, "3/2", "{'loads': ['0'], 'jobs': ['1']}", "1 loads"},
        {TWO ", 'schedules': 2", "3/2",
         "{'loads': [['0', '0'], ['0', '0']], 'jobs': ['1', '1', '2'], 'offline': [['1', '1'], "
         "['2']]}",
         "no answer"},
        {TWO, "3/2",
         START "'jobs': ['1', '1'], 'next': [1, 2]}, {'loads': ['0', '2'], 'jobs': ['1', '3'], "
               "'offline': [['1', '1', '1'], ['3']], 'next': [3]}, {'loads': ['1', '1'], 'jobs': "
               "['2', '2'], 'next': [3]}, {'loads': ['3', '3'], 'jobs': ['6']}",
         "no answer"},
        {"'objective': 'cover', 'machines': 2", "2",
         START "'jobs': ['1', '1'], 'offline': [['1', '1'], []], 'next': [1]}, " THEN_TWO,
         "no answer to the loads 0 2"},
        {"'objective': 'cover', 'machines': 2", "2", ONES THEN_TWO, NULL},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Error error = {""};
        StrategyVerdict verdict = judge(cases[i][0], cases[i][1], cases[i][2], &error);
        cr_expect_eq(verdict, cases[i][3] ? STRATEGY_REJECTED : STRATEGY_PROVED, "case %zu: %s", i,
                     error.message);
        cr_expect(!cases[i][3] || strstr(error.message, cases[i][3]), "case %zu: %s", i,
                  error.message);
    }
}

// Both ways to the last node give it the same loads, but only one sends the jobs that it packs.
Test(checker, a_shared_node_needs_the_same_jobs_on_every_path) {
    Error error;
    cr_assert_eq(judge(TWO ", 'known_opt': '6'", "7/6",
                       START "'jobs': ['1', '1'], 'next': [1, 2]},"
                             "{'loads': ['0', '2'], 'jobs': ['6'], 'next': [3]},"
                             "{'loads': ['1', '1'], 'jobs': ['5', '1'], 'next': [3]},"
                             "{'loads': ['2', '6'], 'jobs': ['1']}",
                       &error),
                 STRATEGY_REJECTED);
    cr_assert(strstr(error.message, "after other jobs"), "%s", error.message);
}

Test(checker, refuses_a_deep_chain) {
    Strategy strategy;
    strategy_init(&strategy);
    for (size_t i = 0; i <= MAX_STRATEGY_DEPTH; i++)
        if (strategy_add_node(&strategy))
            strategy_link(&strategy, i - 1, i);
    Error error;
    cr_assert_eq(verify_strategy(&strategy, 2, &error), STRATEGY_REJECTED);
    cr_assert(strstr(error.message, "deep"));
    strategy_clear(&strategy);
}

Test(checker, misses_no_dropped_link) {
    Strategy strategy;
    solve(&strategy, known_opt_case(MAKESPAN, 3, 14, 19, 14));
    Error error;
    cr_assert_gt(strategy.count, 10);
    for (StrategyNode *node = strategy.nodes; node < strategy.nodes + strategy.count; node++)
        if (node->next_count) {
            node->next_count--;
            cr_assert_eq(verify_strategy(&strategy, 2, &error), STRATEGY_REJECTED);
            node->next_count++;
        }
    cr_assert_eq(verify_strategy(&strategy, 2, &error), STRATEGY_PROVED);
    strategy_clear(&strategy);
}

static StrategyVerdict judge_dot(const char *text, Error *error) {
    Strategy strategy;
    strategy_init(&strategy);
    StrategyVerdict verdict = dot_read_binstretch(&strategy, text, error)
                                  ? verify_strategy(&strategy, 2, error)
                                  : STRATEGY_REJECTED;
    strategy_clear(&strategy);
    return verdict;
}

Test(dot, a_written_tree_reads_back_and_damage_is_named) {
    Strategy strategy;
    solve(&strategy, known_opt_case(MAKESPAN, 3, 14, 19, 14));
    Error error;
    char *text = dot_write_binstretch(&strategy, &error);
    cr_assert(text && dot_is_binstretch(text) && strstr(text, "BINS = 3;\nR = 19;\nS = 14;\n"));
    cr_assert_eq(judge_dot(text, &error), STRATEGY_PROVED, "%s", error.message);
    static const char *const damage[][3] = {{"R = 19", "R = 20", "no answer"},
                                            {"S = 14", "S = 13", "promised optimum"},
                                            {"BINS", "bins", "needs the lines"},
                                            {"player=adv", "player=xyz", "line 6"},
                                            {"\n1 [loads", "\n# [loads", "is not defined"},
                                            {"optimal=\"({", "optimal=\"( ", "a packing"},
                                            {"[next=", "[nest=", "an edge leads"}};
    for (size_t i = 0; i < LENGTH(damage); i++) {
        char *copy = copy_text(text);
        for (size_t at = strstr(copy, damage[i][0]) - copy, c = 0; damage[i][1][c]; c++)
            copy[at + c] = damage[i][1][c];
        cr_expect_eq(judge_dot(copy, &error), STRATEGY_REJECTED);
        cr_expect(strstr(error.message, damage[i][2]), "case %zu: %s", i, error.message);
        free(copy);
    }
    free(text);
    strategy.problem.objective = COVER;
    cr_assert_null(dot_write_binstretch(&strategy, &error));
    strategy_clear(&strategy);
}

static void expect_beaten(Case game, const char *name, bool tell) {
    Strategy strategy;
    solve(&strategy, game);
    Problem problem;
    problem_init(&problem, game.objective, game.machines);
    if (tell) {
        problem_copy(&problem, &strategy.problem);
        mpq_mul_2exp(problem.known_opt, problem.known_opt, 3);
    }
    Algorithm *algorithm = opponent_on(name, &problem);
    Sequence sequence;
    sequence_init(&sequence);
    problem_copy(&sequence.problem, &algorithm->problem);
    Error error;
    cr_assert(strategy_play(&strategy, algorithm, &sequence.input, &error), "%s", error.message);
    cr_assert(score_sequence(&sequence, algorithm, &(OptLimits){0}, SCRUTINY_FULL, 1, &error),
              "%s: %s", name, error.message);
    cr_assert_geq(ratio_compare(&sequence.ratio, &strategy.ratio), 0, "%s", name);
    sequence_clear(&sequence);
    algorithm_free(algorithm);
    problem_clear(&problem);
    strategy_clear(&strategy);
}

Test(play, a_strategy_beats_each_algorithm_and_keeps_its_promise) {
    for (int tell = 0; tell < 2; tell++) {
        expect_beaten(known_opt_case(COVER, 4, 7, 7, 4), "fill", tell);
        expect_beaten(known_opt_case(COVER, 4, 7, 7, 4), "list", tell);
        expect_beaten(known_opt_case(MAKESPAN, 3, 14, 19, 14), "azar-regev", tell);
        expect_beaten(known_opt_case(MAKESPAN, 3, 14, 19, 14), "kpt", tell);
    }
    Case parallel = known_opt_case(MAKESPAN, 6, 3, 4, 3);
    parallel.schedules = 2;
    expect_beaten(parallel, "list", false);
    expect_beaten(parallel, "best-of", false);
}

// Node 4 is flawed. The checker never gets there, but the real loads fit it twice: after the second
// job, and where the last one stops.
Test(play, goes_on_from_the_loads_of_each_node) {
    Strategy strategy;
    Error error;
    cr_assert(
        read_quoted(&strategy, "'objective': 'makespan', 'machines': 3", "11/8",
                    "{'loads': [0, 0, 0], 'jobs': [4], 'next': [1]},"
                    "{'loads': [0, 3, 0], 'jobs': [4], 'next': [4, 2], 'offline': [[4], [4], []]},"
                    "{'loads': [3, 0, 4], 'jobs': [4], 'next': [3], 'offline': [[4], [4], [4]]},"
                    "{'loads': [4, 4, 3], 'jobs': [8], 'next': [4], 'offline': [[4, 4], [4], [8]]},"
                    "{'loads': [0, 4, 4], 'jobs': [1]}",
                    &error));
    strategy.dominance = true;
    cr_assert_eq(verify_strategy(&strategy, 1, &error), STRATEGY_PROVED, "%s", error.message);
    Algorithm *algorithm = opponent_on("list", &strategy.problem);
    Input input = {0};
    cr_assert(strategy_play(&strategy, algorithm, &input, &error), "%s", error.message);
    cr_assert_eq(input.size.count, 4);
    cr_assert_eq(mpq_cmp_si(input.size.at[3], 8, 1), 0);
    input_clear(&input);
    algorithm_free(algorithm);
    strategy_clear(&strategy);
}
