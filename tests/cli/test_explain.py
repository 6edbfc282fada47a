"""`explain` as text. test_latex.py compiles its LaTeX."""
import json
import random
import re
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest

SAMPLES = ROOT / "tests/samples/adversary-1"
RESULTS = ROOT / "results"
SECOND = """
def place(loads, job, problem):
    return 1 if loads[1] + job <= 1.5 * loads[0] else 0
"""


def layers(machines, sizes, ratio):
    """A strategy with a node for each job, in which two jobs of a layer on one machine lose."""
    nodes, loads, sent = [], [0] * machines, []
    for size in [size for size in sizes[:-1] for _ in range(machines)] + sizes[-1:]:
        sent.append(size)
        packing = [[] for _ in loads]
        for job in sorted(sent, reverse=True):
            min(packing, key=sum).append(job)
        nodes.append({"loads": list(map(str, loads)), "jobs": [str(size)], "next": [len(nodes) + 1],
                      "offline": [list(map(str, jobs)) for jobs in packing]})
        loads = sorted([loads[0] + size, *loads[1:]])
    del nodes[-1]["next"]
    return {"format": "adversary/1", "kind": "strategy", "ratio": ratio, "nodes": nodes,
            "problem": {"objective": "makespan", "machines": machines}}


class Explain(CommandTest):
    def explain(self, *args):
        page = self.adversary("explain", *args).stdout
        self.assertLessEqual(max(map(len, page.splitlines())), 80, page)
        self.assertLessEqual(len(page.splitlines()), 75, page)
        return page

    def prose(self, *args):
        return " ".join(self.explain(*args).split())

    def played(self, jobs, *flags):
        self.adversary("run", "-", *flags, "-o", "r.json", stdin=" ".join(map(str, jobs)))
        return "r.json"

    def test_every_kind_of_result_fits_a_page(self):
        for path in [*SAMPLES.iterdir(), *RESULTS.glob("algorithms/*-m3.json"),
                     *RESULTS.glob("kpt/*.json"),
                     RESULTS / "game/stretching-m4.json", RESULTS / "game/two-schedules-m6.json"]:
            with self.subTest(path.name):
                page = self.explain(path)
                self.assertRegex(page, "Phases\n|The main line\n")
                self.assertNotRegex(page, r"\d{8}/\d|\d/\d{8}|[$\\]")

    def test_phases_of_a_long_sequence(self):
        page = self.explain(SAMPLES / "kpt-m100.json")
        phases = re.findall(r"^[A-J]  (\d+)", page, re.M)
        self.assertEqual(phases, "1 501 1601 1642 1650 1654 1701 1742".split())
        self.assertIn("11 rounds", page)
        self.assertIn("falling from 0.7295", page)
        self.assertRegex(page, r"ℓ\[k\] \+ p >\s+.*jobs, in G")

    def test_twenty_thousand_jobs_with_no_pattern(self):
        draw = random.Random(15)
        page = self.explain(self.played([draw.randint(1, 99) for _ in range(20000)],
                                        "--algo", "list", "-m", 7))
        self.assertRegex(page, r"A +1–\d{5} +between 1 and 99 +on all 7 machines")

    def test_rounds_and_steps_are_told_once(self):
        rounds = [size * 3 ** power for power in range(6) for size in (1, 1, 2)]
        page = self.explain(self.played(rounds + list(range(600, 700, 5)) + [2000],
                                        "--algo", "list", "-m", 2))
        sizes = " ".join(re.findall(r"^.{10}(\S.*?)(?:  |$)", page.split("Phases")[1], re.M))
        self.assertIn("6 rounds, the first of 2 × 1, 2, each 3 times the one before", sizes)
        self.assertIn("rising from 600 to 695 in steps of 5", sizes)

    def test_what_a_phase_does_to_the_loads(self):
        page = self.explain(self.played([1] * 6 + [3], "--algo", "list", "-m", 3))
        self.assertRegex(page, r"A +1–6 +6 × 1 +2 on each machine \(least loaded\) +3 × 2\n")
        self.assertRegex(page, r"B +7 +3 +on machine \d \(least loaded\) +2 × 2, 5\n")
        self.assertIn("no other machine would have been better", self.prose("r.json"))
        self.assertNotIn("no other machine", self.prose(RESULTS / "algorithms/mr-m10.json"))

    def test_sizes_at_a_limit_have_an_epsilon(self):
        page = self.prose(RESULTS / "algorithms/lpt-m4.json")
        for part in "3/2 − ε = 1.499999", "ε = 10^−9", "1 − ε, released at ε", "r[5] > r[1]":
            self.assertIn(part, page)
        self.assertIn("is not checked", page)
        self.assertIn("0.5271 + ε", self.prose(SAMPLES / "kpt-m12.json"))
        self.assertNotIn("Here ε", self.prose(SAMPLES / "kpt-m100.json"))  # near 11/14 by chance

    def test_tight_comparisons_are_those_of_a_plain_replay(self):
        for machines in 6, 9, 12:
            result = json.loads((RESULTS / f"kpt/m{machines}.json").read_text())
            alpha, loads, tight = Fraction(result["algorithm"]["alpha"]), [0] * machines, set()
            for number, job in enumerate(result["jobs"]):
                ranked = sorted(loads)
                for k in range(machines - 1, 0, -1):
                    excess = ranked[k] + int(job) - alpha * sum(ranked[:k]) / k
                    if abs(excess) <= Fraction(result["offline"]["value"]) / 10 ** 6:
                        tight.add(number + 1)
                    if excess <= 0:
                        break
                loads[result["online"]["machine"][number]] += int(job)
            table = self.explain(RESULTS / f"kpt/m{machines}.json").split("Tight at")[1]
            table = table.split("The program")[0]
            named = re.sub(r"\(.*?\)", "", " ".join(re.findall(r"  +(\S.*)", table)))
            self.assertTrue(tight)
            self.assertEqual(set(map(int, re.findall(r"\d+", named))), tight)

    def test_slack_on_related_machines_is_time(self):
        for machines, fast, half in (2, 1, 519740), (3, 0, 516427), (4, 1, 523208):
            page = self.prose(RESULTS / f"algorithms/next-cover-m{machines}.json")
            self.assertIn(f"ℓ[{fast}] > 0.5 · s[{fast}] jobs 2, 3", page)
            self.assertIn(f"{half} + ε, {half - 1}", page)
        self.assertIn("ℓ[0] + p ≥ 1/4 · s[0] job 2",
                      self.prose(RESULTS / "algorithms/slow-fast-m4.json"))
        # The same work past half the optimum is a long time on the slow machine.
        for past, tight in ("0.01", False), ("0.00000001", True):
            self.played([1000000, Fraction(1, 2) + Fraction(past), Fraction(1, 2) - Fraction(past)],
                        "--algo", "next-cover", "--speeds", "1000000,1", "--known-opt", 1)
            self.assertEqual("ℓ[1] > 0.5 · s[1] job 3" in self.prose("r.json"), tight)

    def test_a_size_just_below_a_limit_has_the_limits_digits(self):
        self.played(["499999.999", "500000.001", 1], "--algo", "slow-fast",
                    "--speeds", "1000000,1", "--known-opt", 1)
        self.assertIn("500000 − ε", self.prose("r.json"))

    def test_what_is_tight_only_for_being_small_is_left_out(self):
        page = self.explain(RESULTS / "algorithms/rfill-m2.json")
        self.assertEqual(set(page.split("\nComparison\n")[1].splitlines()),
                         {"p[2] < p[1]", "p[4] < 2 · p[1]", "p[2] + p[3] < p[1]",
                          "p[2] + … + p[4] < 3 · p[1]"})
        self.assertNotIn("Left out", page)
        for name in "rfill-greedy-m4", "biased-greedy-m3":
            self.assertIn("Tight comparisons None", self.prose(RESULTS / f"algorithms/{name}.json"))
        self.assertIn("p[12] < 1/524288 · p[1]",
                      self.prose(RESULTS / "algorithms/rfill-greedy-m8.json"))

    def test_a_limit_does_not_repeat_the_ratios_digits(self):
        for name, told in {"kpt/m12": "a ratio that is 1.5·10^−10 more",
                           "algorithms/ps-a1-m4": "the ratio 11/7, which is 1.5·10^−9 more",
                           "algorithms/lpt-m4": "the ratio 3/2 = 1.500000, which is 10^−9"}.items():
            self.assertIn(f"Such inputs approach {told}", self.prose(RESULTS / f"{name}.json"))

    def with_program(self, name, program):
        result = json.loads((SAMPLES / name).read_text())
        (self.dir / "p.json").write_text(json.dumps(result | {"program": program}))
        return self.prose("p.json")

    def test_a_program_is_listed(self):
        moves = [{"move": "sand", "level": 0.16}, {"move": "lift", "level": 0.43, "share": 0.46},
                 {"move": "force", "level": "1/2"}, {"move": "block", "level": 0.7, "slope": -0.2},
                 {"move": "close"}]
        page = self.with_program("sequence.json", moves)
        self.assertIn("search --start FILE -m M' runs it on any m machines", page)
        self.assertEqual(page.split("Move Sends ")[1],
                         "sand small jobs that raise the mean load by 0.16 "
                         "lift up to 0.46 m jobs, each raising the least load to 0.43 "
                         "force up to m jobs, the smallest that land on the least load, from 0.5 "
                         "block m jobs of size 0.8, falling to 0.6 "
                         "close one job as large as the optimum")
        self.assertIn("close m − 1 jobs", self.with_program("expectation.json", moves))

    def test_a_malformed_program_is_left_out(self):
        plain = self.prose(SAMPLES / "sequence.json")
        for program in 7, [], {"move": "sand"}, [{"move": "sand", "level": 0.1}, {"move": "x"}]:
            self.assertEqual(self.with_program("sequence.json", program), plain)

    def test_a_users_code_runs_only_if_it_is_named(self):
        (self.dir / "second.py").write_text(SECOND + "open('ran', 'w')\n")
        self.played([4, 4, 2, 9], "--algo", "second.py", "-m", 2)
        (self.dir / "ran").unlink()
        page = self.prose("r.json")
        self.assertRegex(page, "Not verified.*Phases.*Name it with --algo")
        self.assertFalse((self.dir / "ran").exists())
        self.assertIn("ℓ[2] + p ≤ 1.5 · ℓ[1] job 3", self.prose("r.json", "--algo", "second.py"))
        greedy = f"exec:python3 {ROOT / 'examples/greedy.py'}"
        self.played([1, 1, 2], "--algo", greedy, "-m", 2)
        self.assertIn("cannot be traced", self.prose("r.json", "--algo", greedy))

    def test_an_expectation_that_is_not_replayed_is_a_claim(self):
        coin = ROOT / "examples/coin.py"
        self.played([1, 1, 2], "--algo", coin, "-m", 2)
        self.assertRegex(self.prose("r.json"), "^Claimed ratio.*Not verified.*Nothing in the file")
        self.assertRegex(self.prose("r.json", "--algo", coin), "^Ratio")

    def test_a_long_line_that_branches_is_folded(self):
        self.adversary("reproduce", "albers-80", "--strategy", "-o", "s.json")
        self.assertRegex(self.explain("s.json"), r"\n241–280 .* 40 × 500 +40 lost positions")

    def test_each_kind_says_what_its_numbers_are(self):
        for name, part in {"estimate": "not a proof", "expectation": "expected cover is 1.1",
                           "parallel": "its best schedule", "optimum": "that is the mean load",
                           "optimum-unproved": "A better schedule may exist"}.items():
            self.assertIn(part, self.prose(SAMPLES / f"{name}.json"))
        self.played([3, 3, 2, 2, 2], "--algo", ROOT / "examples/multifit.lua", "-m", 2)
        self.assertRegex(self.prose("r.json"), "^Approximation ratio.*sees every job")

    def test_a_guess_needs_digits(self):
        for speed, guessed in ("1.618033988", True), ("1.618", False):
            self.played([1 - Fraction(1, 10 ** 10), speed], "--algo", "list", "--speeds",
                        f"{speed},1")
            page = self.prose("r.json")
            self.assertIn("1.618", page)
            self.assertEqual("A guess" in page and "approaches (1 + √5)/2" in page, guessed)

    def test_a_strategy_has_a_main_line_and_lost_positions(self):
        page = self.explain(RESULTS / "game/cover-m6.json")
        line, lost = page.split("Lost positions")
        self.assertRegex(line, r"\n1 +6 × 0 +2 × 17 +case 2\n3 +5 × 0, 34 ")
        self.assertEqual(sorted(re.findall(r"case (\d+)\n", line)),
                         sorted(re.findall(r"^(\d+) ", lost, re.M)))
        self.assertEqual(lost.count("more machines are that"), 1)
        self.assertRegex(self.prose(RESULTS / "game/makespan-m4.json"),
                         "2 × 29 case 7; else makespan ≥ 50 against 29")

    def test_a_layer_is_one_step(self):
        (self.dir / "s.json").write_text(json.dumps(layers(20, [1, 3, 6], "5/3")))
        self.assertRegex(self.prose("s.json"),
                         "1–20 20 × 0 20 × 1 two on one machine: makespan ≥ 2 against 1 "
                         "21–40 20 × 1 20 × 3 two on one machine: makespan ≥ 7 against 4 "
                         "41 20 × 4 6 any reply gives makespan ≥ 10 against 6")
        self.assertIn(">21–40<", self.adversary("show", "s.json", "--format", "svg").stdout)

    def test_what_cannot_be_explained(self):
        false = json.loads((SAMPLES / "sequence.json").read_text()) | {"ratio": "2"}
        done = self.adversary("explain", "-", "-o", "out.txt", stdin=json.dumps(false), status=1)
        self.assertIn("rejected, so not explained", done.stderr)
        self.assertFalse((self.dir / "out.txt").exists())
        self.refused("explain", SAMPLES / "sequence.json", "-o", "a.svg", saying="text or LaTeX")
        self.refused("explain", ROOT / "tests/samples/plots/sweep.csv", saying="is not a result")


if __name__ == "__main__":
    unittest.main()
