// What scripts in either language share: recorded paths, memory and views.
#include "algos/user/script/script.h"
#include "core/memory.h"
#include "core/pcg.h"
#include "io/file.h"
#include "user/contestant.h"

#include <criterion/criterion.h>
#include <string.h>

enum { MACHINES = 4, MOST_JOBS = 14 };

static const char *const languages[] = {"lua", "python"};

// Each in Lua and in Python.
static const char *const twins[][2] = {
    {"examples/kpt.lua", "examples/kpt.py"},
    {"examples/kpt_assign.lua", "examples/kpt_assign.py"},
    {"examples/round_robin.lua", "examples/round_robin.py"},
    {"examples/lpt.lua", "examples/lpt.py"},
    {"examples/multifit.lua", "examples/multifit.py"},
    {"function place(l, j) return math.floor(3 * j / (l[#l] + j)) % #l + 1 end",
     "def place(l, j, p): return int(3 * j / (l[-1] + j)) % len(l)"},
    {"function place(l, j) return math.max(l[2], j) - math.min(l[3], 2 * j) > math.abs(j - l[1]) / "
     "2"
     " and 2 or math.sqrt(j) > math.sqrt(l[4]) and 1 or 3 end",
     "import math\ndef place(l, j, p):\n return 1 if max(l[1], j) - min(l[2], 2 * j) > "
     "abs(j - l[0]) / 2 else 0 if math.sqrt(j) > math.sqrt(l[3]) else 2"},
    {"function assign(j, ms, s) s.sizes = s.sizes or {} table.insert(s.sizes, j)\n"
     "s.mean = ((s.mean or 0) + j) / 2 if j > s.mean and j >= s.sizes[1] then s.open = nil end\n"
     "if not s.open then s.open = ms[1] for _, m in ipairs(ms) do\n"
     "if #m.jobs < #s.open.jobs then s.open = m end end end return s.open.index end",
     "def assign(j, ms, s, p):\n s.setdefault('sizes', []).append(j)\n"
     " s['mean'] = (s.get('mean', 0) + j) / 2\n"
     " if 'open' not in s or j > s['mean'] and j >= s['sizes'][0]:\n"
     "  s['open'] = min(ms, key=lambda m: len(m.jobs))\n return s['open'].index"},
    {"function assign(j, ms, s) s.f = s.f or function() return j end\n"
     "return j > s.f() and 1 or 2 end",
     "def assign(j, ms, s, p): return 0 if j > s.setdefault('f', lambda: j)() else 1"},
    {"function dispatch(now, w, ms, s, p) local t = w[1].release + w[1].size / 4\n"
     "if now < t then return p.wake(t) end\n"
     "for i, m in ipairs(ms) do if m.idle then return 1, i end end end",
     "def dispatch(now, w, ms, s, p):\n t = w[0].release + w[0].size / 4\n"
     " return p.wake(t) if now < t else (0, [m.idle for m in ms].index(True))"},
};

static void enter(Contestant *contestant, int language, const char *script) {
    Problem problem;
    problem_init(&problem, MAKESPAN, MACHINES);
    char *text = strncmp(script, "examples/", 9) == 0 ? file_read_text(script, &contestant->error)
                                                      : copy_text(script);
    cr_assert(text && contestant_enter(contestant, languages[language], "script", text, &problem),
              "%s: %s", script, contestant->error.message);
    free(text);
    problem_clear(&problem);
}

// One input changed a little each time, as a search would, so that paths are met again.
static void change(Input *input, Pcg *pcg, int largest, bool realtime) {
    if (input->size.count < MOST_JOBS && (input->size.count == 0 || pcg_one_in(pcg, 3))) {
        numbers_append_whole(&input->size, 1);
        if (realtime)
            numbers_push(&input->release);
    }
    int job = pcg_below(pcg, (int)input->size.count);
    rational_set(input->size.at[job], 1 + pcg_below(pcg, largest), 1);
    if (realtime)
        rational_set(input->release.at[job], pcg_below(pcg, largest), 1);
}

static void guess(Contestant *contestant, const Input *input, int *machine) {
    Amount size[MOST_JOBS], release[MOST_JOBS], start[MOST_JOBS];
    for (size_t job = 0; job < input->size.count; job++) {
        size[job] = amount_borrow(input->size.at[job]);
        release[job] = input->release.count ? amount_borrow(input->release.at[job]) : AMOUNT_ZERO;
    }
    Feed feed = {input->size.count, size, input->release.count ? release : NULL, {.rough = true}};
    Outcome outcome = {.machine = machine, .start = start};
    cr_assert(player_play(&contestant->player, &feed, &outcome, &contestant->error), "%s",
              contestant->error.message);
}

// A replay goes by the recorded paths, and its audit has a fresh copy of the script play alone.
static void check_twins(const char *const *scripts, int largest, Pcg *pcg) {
    Contestant pair[2];
    Schedule online[2];
    Input input = {0};
    for (int i = 0; i < 2; i++) {
        enter(&pair[i], i, scripts[i]);
        schedule_init(&online[i]);
    }
    const Problem *problem = &pair[0].algorithm->problem;
    for (int round = 0; round < 60; round++) {
        change(&input, pcg, largest, problem->realtime);
        for (int i = 0; i < 2; i++) {
            cr_assert(
                player_replay(&pair[i].player, problem, &input, 0, &online[i], &pair[i].error),
                "%s: %s", scripts[i], pair[i].error.message);
            int guessed[MOST_JOBS];
            guess(&pair[i], &input, guessed);
            if (largest > 100) // floats may break a tie the other way
                cr_assert_arr_eq(guessed, online[i].machine, input.size.count * sizeof(int), "%s",
                                 scripts[i]);
        }
        cr_assert(mpq_equal(online[0].value, online[1].value), "%s", scripts[1]);
    }
    for (int i = 0; i < 2; i++) {
        contestant_leave(&pair[i]);
        schedule_clear(&online[i]);
    }
    input_clear(&input);
}

Test(scripts, recorded_paths_answer_as_the_script_does_and_both_languages_agree) {
    Pcg pcg = pcg_seeded(7, 1);
    for (size_t i = 0; i < LENGTH(twins); i++) {
        check_twins(twins[i], 6, &pcg);
        check_twins(twins[i], 1000003, &pcg);
    }
}

Test(scripts, machines_are_shown_sorted_only_to_a_script_that_builds_the_same_loads) {
    static const struct {
        const char *script;
        View view;
        unsigned traits;
    } cases[] = {
        {"examples/kpt_assign.lua", VIEW_RANKED, 0},
        {"examples/round_robin.lua", VIEW_TRUE, 0},
        {"function assign(j, ms) table.sort(ms, function(a, b) return a.load < b.load end)\n"
         "return ms[1].load == ms[2].load and #ms or 1 end",
         VIEW_SORTED, 0},
        {"function place(l, j) return math.sqrt(j) > math.sqrt(l[1]) and 1 or 2 end", VIEW_RANKED,
         ALGO_SLOW_STEPS},
        {"function assign(j, ms, s) s.f = print return 1 end", VIEW_TRUE,
         ALGO_SLOW_STEPS | ALGO_WHOLE_INPUTS},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Contestant contestant;
        enter(&contestant, 0, cases[i].script);
        Algorithm *algorithm = contestant.algorithm;
        algorithm_study(algorithm, NULL);
        cr_expect_eq(((Script *)algorithm->rule)->view, (int)cases[i].view, "%s", cases[i].script);
        cr_expect_eq(algorithm->traits & (ALGO_SLOW_STEPS | ALGO_WHOLE_INPUTS), cases[i].traits,
                     "%s", cases[i].script);
        contestant_leave(&contestant);
    }
}

Test(scripts, an_audit_takes_back_a_view_that_the_study_trusted) {
    Contestant contestant;
    enter(&contestant, 0,
          "function assign(j, ms) if j == 77 then return 1 end local best = 1\n"
          "for i, m in ipairs(ms) do if m.load < ms[best].load then best = i end end return best "
          "end");
    const Script *script = contestant.algorithm->rule;
    algorithm_study(contestant.algorithm, NULL);
    cr_assert_eq(script->view, VIEW_RANKED);
    Schedule online;
    schedule_init(&online);
    cr_assert(contestant_replay(&contestant, "5 77", &online));
    cr_assert_eq(script->view, VIEW_TRUE);
    schedule_clear(&online);
    contestant_leave(&contestant);
}

Test(scripts, sizes_behave_as_exact_numbers_in_python) {
    static const char *const truths[] = {
        "j == 0.1 and j + 0.2 == 0.3 and j * 3 == 0.3 and 1 / j == 10 and -j == -0.1 and not l[0]",
        "(1.945 - 1.9) * j == 0.045 * j and j * 50 / 3 == 2 - 1 / 3 and j * 10 + 1e-30 > 1",
        "j ** -2 * j * j == 1 and j ** 65 == j ** 64 * j and 2 ** -80 * j > 0 and 0.1 + 0.2 == 0.3",
        "j < math.inf and j + math.inf == math.inf and j * -math.inf < 0 and not j < math.nan",
        "min(1, j, 2) == j and max([j, 0.05]) == j and abs(-j) == j and sum([j] * 10) == 1",
        "sum(l[:1]) == 0 and sum([j, j, j][:2]) == 0.2 and sum([j, 1]) == 1.1 and min(j, math.inf) "
        "== j",
        "math.floor(j * 15) == 1 and math.ceil(j) == 1 and int(-j) == 0 and round(j * 25) == 2",
        "j * 70 // 2 == 3 and j * 70 % 2 == 1 and divmod(j * 70, 4) == (1, 3) and round(j, 1) == j",
        "math.sqrt(j * 40) == 2 and f'{j:.2f} {j}' == '0.10 1/10' and {j: 1}[j] and l[j * 10] == 0",
        "j * Fraction(10, 3) == Fraction(1, 3) and statistics.mean([j, 3 * j]) == 0.2",
        "p.machines == 3 and p.objective == 'makespan' and p.known_opt is None and not p.speeds",
    };
    for (size_t i = 0; i < LENGTH(truths); i++) {
        char *script = format_text("import math, statistics\nfrom fractions import Fraction\n"
                                   "def place(l, j, p):\n assert %s\n return 0",
                                   truths[i]);
        Error error = failure_of("python", "script", script, "1/10");
        cr_expect_str_empty(error.message, "%s: %s", truths[i], error.message);
        free(script);
    }
}

Test(scripts, faults_in_python_are_explained) {
    static const char *const cases[][2] = {
        {"def place(:", "SyntaxError"},
        {"x = 1", "must define a global function place"},
        {"def place(*a): pass\ndef solve(*a): pass", "defines both place and solve"},
        {"def f(j):\n return 1 / (j - 5)\ndef place(l, j, p):\n return int(f(j) > 9)",
         "line 2, in f\n    return 1 / (j - 5)\n"},
        {"def place(l, j, p):\n assert j < 7\n return 0", "on the jobs 2 5 7, with 3 machines"},
        {"def place(l, j, p): return 3",
         "returned 3, but must return a machine's index from 0 to 2"},
        {"def place(l, j, p): return l[0]", "returned the size 0"},
        {"def place(l, j, p): return p.speeds[0]", "problem.speeds is None without --speeds"},
        {"import sys\ndef place(l, j, p): sys.exit(1)", "SystemExit"},
        {"import os\ndef place(l, j, p): os._exit(4)", "Python exited with status 4"},
        {"def solve(jobs, p): return [0]", "a machine for each of the 3 jobs"},
        {"def place(l, j, p): return p.choose([0, 0])", "not all 0"},
        {"n = 0\ndef place(l, j, p):\n global n\n n += 1\n return n % 3", "in two ways"},
        {"def place(l, j, p): raise ValueError('\\x1b[2J')", "ValueError:  [2J"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Error error = failure_of("python", "script", cases[i][0], "2 5 7");
        cr_expect(strstr(error.message, cases[i][1]), "%s: %s", cases[i][0], error.message);
    }
}
