"""The four functions of a script, in both languages, through the commands."""
import itertools
import json
import math
import random
import shlex
import sys
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest

ENDINGS = ".lua", ".py"
# A machine is drawn with a weight that falls with its load.
WEIGHTED = {
    ".lua": "function assign(j, ms, s, p) local w = {}\n"
            "for i, m in ipairs(ms) do w[i] = j / (m.load + j) end return p.choose(w) end",
    ".py": "def assign(j, ms, s, p): return p.choose([j / (m.load + j) for m in ms])"}


def example(name):
    return str(ROOT / "examples" / name)


def weighted_expectation(jobs, m):
    expected = 0
    for machines in itertools.product(range(m), repeat=len(jobs)):
        loads, chance = [0] * m, Fraction(1)
        for job, machine in zip(jobs, machines):
            weights = [job / (load + job) for load in loads]
            chance *= weights[machine] / sum(weights)
            loads[machine] += job
        expected += chance * max(loads)
    return expected


class Scripts(CommandTest):
    def script(self, name, text):
        (self.dir / name).write_text(text)
        return name

    def verify(self, file, algo):
        self.adversary("verify", file, *(("--algo", algo) if algo.endswith(".py") else ()))

    def search(self, algo, *flags, evals=200000):
        found = self.result("search", "--algo", algo, "--from-scratch", "--evals", evals, *flags,
                            "-o", "found.json")
        self.verify("found.json", algo.split(":")[0])
        return found

    def test_each_method_takes_a_script_with_a_memory(self):
        for ending, method in itertools.product(ENDINGS, ("anneal", "beam", "phases")):
            with self.subTest(ending + method):
                found = self.search(example(f"kpt_assign{ending}:alpha=1.75"), "-m", 4, "--method",
                                    method, "--target", "1.74")
                self.assertEqual(found["algorithm"]["alpha"], "7/4")
                self.assertLessEqual(Fraction(found["ratio"]), Fraction("1.79263"))  # the ceiling

    def test_polishing_finds_the_limit_of_a_dispatch(self):
        for ending in ENDINGS:
            self.assertEqual(self.search(example("lpt" + ending), "-m", 2, evals=6000)["limit"],
                             "3/2")

    def test_a_solve_is_offline(self):
        for ending in ENDINGS:
            algo = example("multifit" + ending)
            played = self.adversary("run", "-", "--algo", algo, "-m", 2, "-o", "r.json",
                                    stdin="3 3 2 2 2 2")
            self.assertRegex(played.stdout, "8/7.*approximation ratio")
            self.verify("r.json", algo)
            result = json.loads((self.dir / "r.json").read_text())
            self.assertIs(result["algorithm"].pop("offline"), True)
            (self.dir / "r.json").write_text(json.dumps(result))
            self.adversary("verify", "r.json", *(("--algo", algo) if ending == ".py" else ()),
                           status=1)

    def test_a_program_may_look_ahead_only_if_it_is_called_offline(self):
        code = ("import json, sys\nfor line in sys.stdin:\n n = len(json.loads(line)['jobs'])\n"
                " print([(i + n) % 2 for i in range(n)], flush=True)")
        run = "run", "-", "-m", 2, "--algo", "exec:" + shlex.join([sys.executable, "-c", code])
        self.refused(*run, stdin="1 2 1", saying="looks ahead.*--offline")
        result = self.result(*run, "--offline", "-o", "r.json", stdin="1 2 1")
        self.assertIs(result["algorithm"]["offline"], True)
        self.adversary("verify", "r.json", *run[-2:])
        self.refused("run", "-", "-m", 2, "--algo", "list", "--offline", saying="is for exec")

    def test_expectations_agree_with_brute_force(self):
        dice = random.Random(5)
        for ending, _ in itertools.product(ENDINGS, range(4)):
            algo, m = self.script("w" + ending, WEIGHTED[ending]), dice.randint(2, 3)
            jobs = [Fraction(dice.randint(1, 9), dice.randint(1, 3))
                    for _ in range(dice.randint(2, 5))]
            online = self.result("run", "-", "--algo", algo, "-m", m, "-o", "r.json",
                                 stdin=" ".join(map(str, jobs)))["online"]
            self.assertEqual((online["kind"], Fraction(online["value"])),
                             ("expectation", weighted_expectation(jobs, m)))
            self.verify("r.json", algo)

    def test_outcomes_that_leave_the_same_loads_count_as_one(self):
        texts = {".lua": "function place(l, j, p) return p.choose{1, 1} end",
                 ".py": "def place(l, j, p): return p.choose([1, 1])"}
        expected = sum(Fraction(math.comb(60, k) * max(k, 60 - k), 2**60) for k in range(61))
        for ending in ENDINGS:
            online = self.result("run", "-", "--algo", self.script("c" + ending, texts[ending]),
                                 "-m", 2, stdin="1 " * 60)["online"]
            self.assertEqual((online["kind"], Fraction(online["value"])), ("expectation", expected))

    def test_a_list_that_is_sorted_in_place_is_read_in_its_new_order(self):
        texts = {".py": "def solve(jobs, p):\n jobs.sort()\n return [0, 0, 1]",
                 ".lua": "function solve(jobs, p) table.sort(jobs) return {1, 1, 2} end"}
        unclear = {".py": "def assign(j, ms, s, p):\n ms.sort(key=lambda m: m.load)\n"
                          " return ms[0].index",
                   ".lua": "function assign(j, ms) table.sort(ms, function(a, b) "
                           "return a.load < b.load end) return ms[1].index end"}
        for ending in ENDINGS:
            run = "run", "-", "-m", 2, "--algo"
            result = self.result(*run, self.script("s" + ending, texts[ending]), stdin="5 2 3")
            self.assertEqual(Fraction(result["online"]["value"]), 5)
            self.refused(*run, self.script("u" + ending, unclear[ending]), stdin="1 1 1",
                         saying="return a machine itself")

    def test_fractions_and_caches_keep_python_exact(self):
        algo = self.script("f.py", """from fractions import Fraction
from functools import lru_cache
@lru_cache
def doubled(size): return 2 * size
def place(loads, job, problem):
    exact = Fraction(1.9) == Fraction(19, 10) == 1.9 and Fraction(1, 7) + 0.1 == Fraction(17, 70)
    return int(exact and isinstance(job, (int, float)) and doubled(job) > job)""")
        result = self.result("run", "-", "--algo", algo, "-m", 2, stdin="1 1 1")
        self.assertEqual(Fraction(result["online"]["value"]), 3)

    def test_round_robin_is_beaten_on_many_machines(self):
        self.assertGreater(Fraction(self.search(example("round_robin.lua"), "-m", 16)["ratio"]),
                           15.99)

    def test_too_many_outcomes_give_a_marked_estimate(self):
        texts = {".lua": "function place(l, j, p) return p.choose{1, 1} end",
                 ".py": "def place(l, j, p): return p.choose([1, 1])"}
        for ending in ENDINGS:
            algo = self.script("c" + ending, texts[ending])
            result = self.result("run", "-", "--algo", algo, "-m", 2, "-o", "r.json",
                                 stdin="1 " * 900)
            self.assertEqual(result["online"]["kind"], "estimate")
            # Half the jobs, and half the mean distance of a random walk of 900 steps.
            self.assertAlmostEqual(float(Fraction(result["online"]["value"])), 450 + 11.97, delta=5)
            self.verify("r.json", algo)

    def test_parameters_are_set_before_the_rest_of_the_file_runs(self):
        texts = {".lua": "parameters = {k = 1, mode = 'a', on = false}\nlocal k = parameters.k\n"
                         "function place(l, j) return parameters.on and j * 3 == k and 2 or 1 end",
                 ".py": "parameters = {'k': 1, 'mode': 'a', 'on': False}\nk = parameters['k']\n"
                        "def place(l, j, p): return int(parameters['on'] and j * 3 == k)"}
        for ending in ENDINGS:
            run = "run", "-", "-m", 2, "--algo"
            algo = self.script("p" + ending, texts[ending])
            result = self.result(*run, algo + ":k=0.3,on=true", stdin="0.1 0.1")
            self.assertEqual(result["ratio"], "2")
            self.assertEqual([result["algorithm"][key] for key in ("k", "mode", "on")],
                             ["3/10", "a", "true"])
            self.refused(*run, algo + ":mod=b", saying="no default for 'mod'. Did you mean 'mode'")
            self.refused(*run, algo + ":k=x", saying="k is a number")

    def test_parameters_are_swept_and_refuted(self):
        for ending in ENDINGS:
            rows = self.result("search", "--algo", example(f"kpt{ending}:alpha=1.5..1.6:0.1"), "-m",
                               2,
                               "--evals", 2000)["rows"]
            self.assertEqual([row["alpha"] for row in rows], ["1.5", "1.6"])
        found = self.result("search", "--algo", example("kpt.lua:alpha=1.6"), "-m", 4, "--refute",
                            "alpha", "--evals", 20000)
        alpha = Fraction(found["algorithm"]["alpha"])
        self.assertTrue(Fraction("1.7") < alpha < Fraction(found["ratio"]))

    def test_python_runs_only_when_the_user_names_it(self):
        algo = self.script("mine.py", "open('ran', 'w')\ndef place(l, j, p): return 0")
        self.adversary("search", "--algo", algo, "-m", 2, "--evals", 100, "--checkpoint", "run",
                       "-o",
                       "r.json")
        (self.dir / "ran").unlink()
        for command in ("verify", "r.json"), ("shrink", "r.json"), ("resume", "run"):
            self.refused(*command, saying="never run")
        self.refused("run", "-", "-m", 2, "--algo", "best-of:of=[mine.py:]", saying=".")
        self.adversary("show", "r.json")
        self.assertFalse((self.dir / "ran").exists())
        self.adversary("resume", "run", "--algo", algo)
        other = self.script("other.py", "def place(l, j, p): return 0")
        self.assertIn("algorithm.script",
                      self.adversary("verify", "r.json", "--algo", other).stdout)

    def test_a_script_in_the_place_of_a_config_says_what_to_do(self):
        self.refused("search", example("kpt.py"), "-m", 3, saying="is a script.*--algo")
        self.refused("search", "--algo", example("greedy.py"), "-m", 3, saying="exec:COMMAND")

    def test_a_sweep_over_a_speed_meets_the_known_curve(self):
        greedy = self.script("greedy.lua", """function assign(j, ms)
            return (ms[1].load + j) / ms[1].speed <= (ms[2].load + j) / ms[2].speed and 1 or 2
        end""")
        for algo, speeds in ("earliest-finish", "1,s=1..3:0.5"), (greedy, "1,1.5..2.5:1"):
            for row in self.result("search", "--algo", algo, "--speeds", speeds, "--from-scratch",
                                   "--evals", 40000)["rows"]:
                s = Fraction(row["s"])
                self.assertAlmostEqual(Fraction(row["ratio"]),
                                       min((2 * s + 1) / (s + 1), (s + 1) / s), 5)
        listed = self.result("run", "-", "--algo", "lpt", "--order", "decreasing", "--speeds",
                             "1,1..5:2", stdin="5 3")
        self.assertEqual((listed["problem"]["speeds"], listed["ratio"]),
                         (["1", "1", "3", "5"], "1"))
        self.refused("opt", "-", "--speeds", "1,s=1..2", stdin="1", saying="not a sweep")
        self.assertIn("earliest-finish", self.adversary("run", "-", "--algo", "greedy", "--speeds",
                                                        "1,9", stdin="1").stderr)


if __name__ == "__main__":
    unittest.main()
