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
                     RESULTS / "game/stretching-m4.json", RESULTS / "game/two-schedules-m6.json"]:
            with self.subTest(path.name):
                page = self.explain(path)
                self.assertRegex(page, "Phases\n|The main line\n")
                self.assertNotRegex(page, r"\d{8}/\d|\d/\d{8}|[$\\]")

    def test_phases_of_a_long_sequence(self):
        page = self.explain(RESULTS / "kpt/m100.json")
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
        self.assertIn("0.5271 + ε", self.prose(RESULTS / "kpt/m12.json"))
        self.assertNotIn("Here ε", self.prose(RESULTS / "kpt/m100.json"))  # near 11/14 by chance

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
            named = re.sub(r"\(.*?\)", "", " ".join(re.findall(r"  +(\S.*)", table)))
            self.assertTrue(tight)
            self.assertEqual(set(map(int, re.findall(r"\d+", named))), tight)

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
