#include "core/memory.h"
#include "core/pcg.h"
#include "core/tape.h"
#include "io/file.h"
#include "user/contestant.h"

#include <criterion/criterion.h>
#include <string.h>

enum { JOBS = 30 };

typedef struct {
    Amount size[JOBS];
    int machine[JOBS];
} Trial;

static void enter(Contestant *contestant, const char *name, const char *text, int machines) {
    Problem problem;
    problem_init(&problem, MAKESPAN, machines);
    const char *key = strcmp(name, "lua") == 0 ? "script" : "alpha";
    cr_assert(contestant_enter(contestant, name, key, text, &problem), "%s",
              contestant->error.message);
    problem_clear(&problem);
}

static void enter_example(Contestant *contestant, int machines) {
    Error error;
    char *script = file_read_text("examples/kpt.lua", &error);
    cr_assert(script);
    enter(contestant, "lua", script, machines);
    free(script);
}

static Trial random_trial(Pcg *pcg, int largest) {
    Trial trial = {0};
    for (int job = 0; job < JOBS; job++)
        trial.size[job] = amount_of(pcg_below(pcg, largest + 1));
    return trial;
}

static Trial played(Contestant *contestant, Trial trial, bool rough) {
    Feed feed = {JOBS, trial.size, NULL, {.rough = rough}};
    Outcome outcome = {.machine = trial.machine};
    cr_assert(player_play(&contestant->player, &feed, &outcome, &contestant->error), "%s",
              contestant->error.message);
    return trial;
}

static void assert_same_moves(Contestant *a, Contestant *b, Trial trial, bool rough) {
    Trial first = played(a, trial, rough), second = played(b, trial, rough);
    cr_assert_arr_eq(first.machine, second.machine, sizeof first.machine);
}

Test(lua, the_example_plays_as_the_built_in_does) {
    Pcg pcg = pcg_seeded(1, 1);
    for (int machines = 1; machines <= 10; machines++) {
        Contestant script, built_in;
        enter_example(&script, machines);
        enter(&built_in, "kpt", "1.945", machines);
        for (int round = 0; round < 10; round++) {
            assert_same_moves(&script, &built_in, random_trial(&pcg, 1000000), true);
            Trial trial = random_trial(&pcg, 5);
            for (int job = 0; round % 2 && job < JOBS; job++)
                trial.size[job] = amount_times(trial.size[job], INT64_MAX);
            assert_same_moves(&script, &built_in, trial, false);
        }
        contestant_leave(&script);
        contestant_leave(&built_in);
    }
}

// math.floor cannot be recorded, so the second copy of each script always runs on plain floats.
Test(lua, recorded_decisions_agree_with_plain_floats) {
    static const char *const bodies[] = {
        "for k = #l, 2, -1 do if l[k] + j <= 1.7 * l[k - 1] then return k end end return 1",
        "if l[1] == 0 or l[2] ~= l[3] and -j < l[2] - l[4] / 3 then return 1 end return 3",
        "local best = 1 for k = 2, #l do\n"
        "  if math.abs(l[k] / j - 2) < math.abs(l[best] / j - 2) then best = k end end return best",
        "table.remove(l) table.sort(l, function(a, b) return a > b end)\n"
        "return math.max(l[1], j, 7) > math.min(l[2] * j, math.huge) and 2 or 1",
        "if j > l[2] then return j // 2 % 3 + 1 end return 1",
    };
    Pcg pcg = pcg_seeded(2, 1);
    for (size_t i = 0; i < LENGTH(bodies); i++) {
        Contestant pair[2];
        for (int plain = 0; plain < 2; plain++) {
            char *script = format_text("function place(l, j) %s %s end",
                                       plain ? "math.floor(j)" : "", bodies[i]);
            enter(&pair[plain], "lua", script, 5);
            free(script);
        }
        for (int round = 0; round < 200; round++)
            assert_same_moves(&pair[0], &pair[1], random_trial(&pcg, 1 << round % 12), true);
        contestant_leave(&pair[0]);
        contestant_leave(&pair[1]);
    }
}

// What polishing relies on: an input that meets the recorded constraints is played alike.
Test(lua, a_trace_holds_every_decision) {
    Contestant script;
    enter_example(&script, 4);
    Pcg pcg = pcg_seeded(3, 1);
    Trial base = played(&script, random_trial(&pcg, 100000), false), traced = base;
    Tape tape = {0};
    tape_start(&tape, 1 << 24);
    for (int job = 0; job < JOBS; job++)
        traced.size[job] = tape_variable(base.size[job]);
    played(&script, traced, false);
    tape_stop();
    double *values = NEW(double, tape.node_count);
    int inside = 0, changed = 0;
    for (int round = 0; round < 200; round++) {
        Trial moved = base;
        double move[JOBS];
        for (int job = 0; job < JOBS; job++) {
            move[job] = pcg_below(&pcg, 2 << round % 16);
            moved.size[job] = amount_add(base.size[job], amount_of((int64_t)move[job]));
        }
        tape_evaluate(&tape, move, values);
        bool meets = true;
        for (int i = 0; i < tape.constraint_count; i++)
            meets &= values[tape.constraints[i].node] < 1e-6;
        bool alike =
            !memcmp(played(&script, moved, true).machine, base.machine, sizeof base.machine);
        cr_assert(alike || !meets);
        inside += meets;
        changed += !alike;
    }
    cr_assert(inside > 20 && changed > 20, "%d inside, %d changed", inside, changed);
    free(values);
    tape_clear(&tape);
    contestant_leave(&script);
}

Test(lua, sizes_behave_as_exact_numbers) {
    static const char *const truths[] = {
        "j == 0.1 and 0.1 == j and j ~= 0.2 and not (j ~= 0.1) and l[1] == 0 and l[1] == l[2]",
        "j + 0.2 == 0.3 and j * 3 == 0.3 and j * 10 == 1 and 1 / j == 10 and -j == -0.1",
        "j * 10 / 3 == 1 / 3 and j * 50 / 3 == 2 - 1 / 3 and j * 10 + 1e-30 > 1",
        "j + 1e300 > 1e300 and j * math.maxinteger * 100 > math.maxinteger",
        "j < math.huge and j > -math.huge and j / 0 == math.huge and j + math.huge == math.huge",
        "not (l[1] / l[2] <= 1) and not (l[1] / l[2] > 1) and j / math.huge == 0",
        "math.min(1, j, 2) == j and math.max(j, 0.05) == j and math.abs(-j) == j",
        "l[math.floor(j * 15)] == 0 and math.ceil(j) == 1 and math.floor(-j) == -1",
        "j * 70 // 2 == 3 and j * 70 % 2 == 1 and -j % 1 == 0.9 and j ^ 2 == 0.01",
        "math.sqrt(j * 40) == 2 and (j * 40) ^ 0.5 == 2 and tonumber(j) == j",
        "type(j) == 'number' and tostring(j) == '1/10' and j .. '!' == '1/10!'",
        "string.format('%.2f', j) == '0.10' and j ~= nil and j ~= '0.1' and l == l and l ~= {}",
        "#'a==b' == 4 and #\"\\\"~=\" == 3 and #[==[ ]] == ]==] == 7 --[[ ' ]] and j == 0.1 -- '\n",
        "(j * 4e10 // 1) * (j * 4e10 // 1) == 16e18 and 4000000000 * 4000000000 > 1e19",
        "j ^ -2 * j * j == 1 and j ^ 65 == j ^ 64 * j and (1.945 - 1.9) * j == 0.045 * j",
        "0.1 + 0.2 == 0.3 and 1 / 1234567 * 1234567 * j == j and 2 ^ 70 * j - 2 ^ 70 * j == 0",
        "table.concat(l, ' ') == '0 0 0' and math.deg(j) > 5 and j > 1 == false and 1 | 2 == 3",
        "(j * 30) & 1 == 1 and ({5, 6})[j * 20] == 6 and select(j * 10, 7) == 7 and -j ^ 2 < 0",
        "string.format('%d %s %5.1f%%', j * 10, j, j) == '1 1/10   0.1%' and ('ab'):sub(j * 20) == "
        "'b'",
        "math.fmod(j * 70, 4) == 3 and math.modf(-j * 15) == -1 and math.tointeger(j * 10) == 1",
        "(function(n) for i = j * 10, j * 30 do n = n + i end return n end)(0) == 6",
        "(function() local k <const> = 2 goto a ::a:: return k - -1 end)() == 3 and 0x.8p1 + 1e-1 "
        "== 1.1",
        "next{low = 1, high = 2, [3] = 0} == 3 and next({low = 1, high = 2}) == 'high'",
        "(function(s) for k in pairs{c = 1, a = 1, b = 1} do s = s .. k end return s end)('') == "
        "'abc'",
        "tostring({}) == 'table' and 1 + math.sqrt(2) == 2.414213562373095",
        "p.machines == 3 and p.objective == 'makespan' and p.known_opt == nil and not p.speeds",
    };
    for (size_t i = 0; i < LENGTH(truths); i++) {
        char *script = format_text("function place(l, j, p) assert(%s) return 1 end", truths[i]);
        Error error = failure_of("lua", "script", script, "1/10");
        cr_expect_str_empty(error.message, "%s: %s", truths[i], error.message);
        free(script);
    }
}

Test(lua, speeds_follow_the_ascending_loads) {
    Problem problem;
    problem_init(&problem, MAKESPAN, 2);
    append_words(&problem.speeds, "3 1");
    problem.knows_opt = true;
    rational_set(problem.known_opt, 5, 2);
    Contestant script;
    cr_assert(contestant_enter(&script, "lua", "script",
                               "function place(l, j, p) assert(l[1] <= l[2] and p.known_opt == 2.5)"
                               " return (l[1] + j) / p.speeds[1] <= (l[2] + j) / p.speeds[2] and 1"
                               " or 2 end",
                               &problem));
    Schedule online;
    schedule_init(&online);
    cr_assert(contestant_replay(&script, "6 1 3", &online), "%s", script.error.message);
    cr_assert_arr_eq(online.machine, ((int[]){0, 1, 0}), 3 * sizeof(int));
    schedule_clear(&online);
    contestant_leave(&script);
    problem_clear(&problem);
}

Test(lua, faults_are_explained) {
    static const char *const cases[][2] = {
        {"function place( end", "script.lua:1:"},
        {"local function place() end", "must define a global function place"},
        {"function place(l, j)\n return l[9] + j end",
         "script.lua:2: attempt to perform arithmetic on a nil value"},
        {"function place(l, j) assert(j < 7, 'big') return 1 end",
         "on the jobs 2 5 7, with 3 machines"},
        {"function place(l, j, p) return p.speeds[1] end",
         "problem.speeds is nil without --speeds"},
        {"local function f() error('x') end\nfunction place() f() end", "called from script.lua:2"},
        {"function place() return 0 end", "returned 0, but must return a machine's index from 1"},
        {"function place() return 4 end", "returned 4, but"},
        {"function place() return 1.5 end", "returned 1.5, but"},
        {"function place() end", "returned nil, but"},
        {"function place(l) return l[1] end", "returned the size 0, but"},
        {"function place() error({}) end", "raised a table"},
        {"function place() error('\\27[2J') end", ":  [2J"},
        {"function place() while true do end end", "script.lua:1: no answer within the limit"},
        {"while true do end", "is a loop endless?"},
        {"function place() return 1 + place() end", "stack overflow"},
        {"local s = 'x' while true do s = s .. s end", "memory limit"},
        {"function place(l, j) while true do j = j * j end end", "memory limit"},
        {"function place() return math.random(3) end", "no random numbers"},
        {"io.write('x')", "'io' is not available"},
        {"function place() return os.time() end", "'os' is not available"},
        {"load('return 1')", "'load' is not available"},
        {"debug.sethook()", "'debug' is not available"},
        {"pcall(error)", "'pcall' is not available"},
        {"('x'):rep(9)", "method 'rep'"},
        {"\x1bLua", "binary chunk"},
        {"local n = 0 function place() n = n + 1 return n end", "same question in two ways"},
        {"function place(l, j, p) p.n = (p.n or 0) + 1 return p.n end", "in two ways"},
        {"function place(l, j) last = j + (last or 0) return last > 6 and 2 or 1 end", "pure"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Error error = failure_of("lua", "script", cases[i][0], "2 5 7");
        cr_expect(strstr(error.message, cases[i][1]), "%s: %s", cases[i][0], error.message);
    }
}
