#include "algos/user/exec/protocol.h"
#include "core/memory.h"
#include "user/contestant.h"

#include <criterion/criterion.h>
#include <string.h>

// A shell loop that answers with one `machine` for each job; $n jobs are on the line.
#define EACH_JOB(machine)                                                                          \
    "while read -r line; do calls=$((calls + 1)); set -- ${line#*[}; n=$#; out=; "                 \
    "for job; do out=$out,$((" machine ")); done; echo \"[${out#,}]\"; done"

Test(exec, a_program_is_played_and_audited) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 2);
    Contestant program;
    cr_assert(contestant_enter(&program, "exec", "command", EACH_JOB("${#out} / 2 % 2"), &problem));
    Schedule online;
    schedule_init(&online);
    cr_assert(contestant_replay(&program, "1/2 1 5/2", &online), "%s", program.error.message);
    cr_assert_arr_eq(online.machine, ((int[]){0, 1, 0}), 3 * sizeof(int));
    cr_assert_eq(mpq_cmp_ui(online.value, 3, 1), 0);
    schedule_clear(&online);
    contestant_leave(&program);
    problem_clear(&problem);
}

Test(exec, the_line_holds_whole_numbers_in_one_unit) {
    Problem problem;
    problem_init(&problem, COVER, 2);
    problem.knows_opt = problem.knows_sum = problem.decreasing = true;
    Amount half = amount_div(AMOUNT_ONE, amount_of(2)),
           third = amount_div(AMOUNT_ONE, amount_of(3));
    Amount size[] = {amount_times(amount_of(INT64_MAX), 2), AMOUNT_ZERO, third};
    Feed feed = {
        3, size, NULL, {(Amount[]){half, AMOUNT_ONE}, AMOUNT_ONE, .known_sum = amount_of(7)}};
    Bytes line = {0};
    protocol_write(&line, &problem, &feed, 2);
    bytes_put(&line, "", 1);
    cr_assert_str_eq((char *)line.data,
                     "{\"machines\": 2, \"jobs\": [110680464442257309684, 0], \"objective\": "
                     "\"cover\", \"speeds\": [1, 2], \"known_opt\": 3, \"known_sum\": 42, "
                     "\"order\": \"decreasing\"}\n");
    bytes_clear(&line);
    problem_clear(&problem);
}

Test(exec, faults_are_explained_with_the_input) {
    static const char *const cases[][2] = {
        {"read -r line; exit 3", "exited with status 3"},
        {"true", "it must go on reading"},
        {"read -r line; kill -KILL $$", "crashed with signal 9"},
        {"./no-such-program 2>&-", "could not be run"},
        {"exec sleep 60", "gave no answer in 0.5 s"},
        {"read -r line; echo thinking", "answer: thinking"},
        {"read -r line; echo '[0, 1.5, 0]'", "not one line with a list"},
        {"read -r line; echo '[0, 1, 0,]'", "not one line with a list"},
        {"read -r line; echo '[0, 1]'", "one machine for each job: 3, not 2"},
        {"read -r line; echo '[0, 1, 2, 0]'", "one machine for each job: 3, not 4"},
        {"read -r line; echo '[0, 3, 1]'", "job 2 on machine 3, but the machines are 0 to 2"},
        {"read -r line; echo '[-1, 0, 1]'", "job 1 on machine -1"},
        {"head -c 100000 /dev/zero", "too many for an answer"},
        {EACH_JOB("n == 3"), "it looks ahead: it put job 1 on machine 1, but on machine 0"},
        {EACH_JOB("calls % 2"), "it is not deterministic"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        setenv("ADVERSARY_EXEC_TIMEOUT", strstr(cases[i][0], "sleep") ? "0.5" : "60", true);
        Error error = failure_of("exec", "command", cases[i][0], "4 2 6");
        cr_expect(strstr(error.message, cases[i][1]), "%s: %s", cases[i][0], error.message);
        cr_expect(strstr(error.message, "{\"machines\": 3, \"jobs\": [4"), "%s", error.message);
    }
}
