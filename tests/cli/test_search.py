"""search, shrink, sweeps and bench, as a user runs them."""
import csv
import json
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest


class SearchTest(CommandTest):
    def search(self, algo, machines, *more, evals=2000000, status=0):
        """From scratch and by work, so that the outcome does not depend on the machine."""
        self.adversary("search", "--algo", algo, "-m", machines, "--from-scratch", "--evals", evals,
                       "-o", "found.json", *more, status=status)
        self.adversary("verify", "found.json")
        return json.loads((self.dir / "found.json").read_text())

    def test_list_meets_its_bounds(self):
        for m in (2, 5, 8):
            self.assertEqual(Fraction(self.search("list", m)["ratio"]), 2 - Fraction(1, m))
        self.assertEqual(self.search("list", 5, "--objective", "cover")["ratio"], "5")
        self.assertEqual(self.search("list", 3, "--order", "decreasing")["ratio"], "11/9")

    def test_the_result_is_small(self):
        found = self.search("kpt:alpha=1.75", 4)
        self.assertEqual(found["ratio"], "7/4")
        self.assertLessEqual(len(found["jobs"]), 9)
        self.assertLess(max(map(int, found["jobs"])), 20)

    def test_a_target_stops_the_search(self):
        for algo, m, target in (("kpt:alpha=1.85", 8, "1.8619"), ("kpt:alpha=1.9", 20, "1.9111")):
            found = self.search(algo, m, "--target", target)
            self.assertGreaterEqual(Fraction(found["ratio"]), Fraction(target))
            self.assertLess(found["made"]["work"]["evals"], 2000000)

    def test_statuses_without_the_target(self):
        self.search("kpt:alpha=1.85", 8, "--target", "1.87", evals=2000, status=3)
        self.search("list", 3, "--target", "1.7", status=1)
        self.refused("search", "--algo", "lpt", "-m", 2, "--arrival", "list", saying="--arrival")
        grid = ("--method", "exhaustive", "--grid", 2, "--max-jobs", 6)
        self.assertEqual(self.search("list", 3, *grid, "--target", "5/3", status=1)["ratio"], "3/2")
        self.search("kpt", 6, "--method", "exhaustive", "--grid", 9, evals=100, status=3)

    def test_promises_hold_in_the_export(self):
        found = self.search("fill", 3, "--known-opt", "7/2")
        self.assertEqual((found["ratio"], found["offline"]["value"]), ("5/3", "7/2"))
        found = self.search("list", 3, "--known-sum", 10)
        self.assertEqual(sum(map(Fraction, found["jobs"])), 10)
        found = self.search("fill", 3, "--known-opt", 5, "--grid", 5)
        self.assertEqual((found["ratio"], found["offline"]["value"]), ("5/3", "5"))

    def test_limits_on_the_input_hold(self):
        found = self.search("kpt:alpha=1.8", 6, "--grid", 3, "--max-jobs", 9, evals=20000)
        self.assertLessEqual(len(found["jobs"]), 9)
        self.assertLessEqual(set(found["jobs"]), {"1", "2", "3"})

    def test_other_models(self):
        found = self.search("lpt", 3)
        self.assertEqual(found["limit"], "3/2")
        self.assertGreater(Fraction(found["ratio"]), Fraction("1.49"))
        for algo in ("slow-fast", "biased-greedy"):
            found = self.search(algo, 3, "--speeds", "search", evals=50000)
            self.assertGreater(Fraction(found["ratio"]), Fraction("2.91"))
        self.assertIn("estimate", self.search("partition", 4, evals=300))

    def test_a_rule_that_depends_on_scale(self):
        (self.dir / "big.lua").write_text(
            "function place(loads, job) return job > 4 and job < 9 and #loads or 1 end")
        self.assertEqual(self.search("big.lua", 3, "--target", 3, evals=300000)["ratio"], "3")

    def test_starts(self):
        found = self.result("search", "--algo", "list", "-m", 40, "--evals", 1)
        self.assertEqual(found["ratio"], "79/40")
        self.assertEqual(found["made"]["work"]["found_by"], "a published sequence")
        (self.dir / "jobs.txt").write_text("1 1 1 1 1 1 3\n")
        found = self.result("search", "--algo", "list", "-m", 3, "--start", "jobs.txt")
        self.assertEqual(found["made"]["work"]["found_by"], "a start")
        self.adversary("game", "-m", 2, "--grid", 2, "--target", "3/2", "-o", "strategy.json")
        found = self.result("search", "--algo", "kpt", "-m", 2, "--start", "strategy.json",
                            "--evals", 1)
        self.assertGreaterEqual(Fraction(found["ratio"]), Fraction(3, 2))
        self.refused("search", "--algo", "list", "-m", 3, "--start", "jobs.txt", "--grid", 2,
                     saying="jobs.txt: job 7 .* --grid")

    def test_bad_requests(self):
        self.refused("search", "--algo", "lsit", "-m", 3, saying="Did you mean 'list'")
        self.refused("search", "--algo", "kpt:alfa=2", "-m", 3, saying="no parameter 'alfa'")
        self.refused("search", "--algo", "mr", "-m", "6", saying="not defined for 6 machines")
        self.refused("search", "--algo", "list", saying="-m 4")
        (self.dir / "typo.ini").write_text("machines = 3\nalgo = lsit\n")
        self.refused("search", "typo.ini", saying="typo.ini:2: there is no algorithm")
        self.refused("search", "--algo", "list", "-m", 10001, saying="up to 10000 machines")
        self.refused("search", "--algo", "lpt", "-m", 2, "--method", "beam", saying="use anneal")
        self.refused("search", "--algo", "list", "-m", 2, "-o", "no/such.json", saying="no/such")

    def test_sweeps(self):
        done = self.adversary("search", "--algo", "list", "-m", "2..4", "-o", "rows")
        self.assertRegex(done.stdout, r"3 +5/3 +1.666666")
        with open(self.dir / "rows" / "table.csv", newline="") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual([row["ratio"] for row in rows], ["3/2", "5/3", "7/4"])
        self.adversary("verify", *(row["file"] for row in rows))
        sweep = self.result("search", "--algo", "fill:beta=0.7..0.9:0.1", "-m", 2,
                            "--evals", 30000)
        limits = [result.get("limit", result["ratio"]) for result in sweep["results"]]
        self.assertEqual(list(zip((row["beta"] for row in sweep["rows"]), limits)),
                         [("0.7", "5/3"), ("0.8", "5/2"), ("0.9", "5")])

    def test_few_evals_still_bring_the_best_program_to_all_machines(self):
        one, two = (self.search("kpt:alpha=1.939", 1000, "--threads", threads, evals=3000)
                    for threads in (1, 2))
        self.assertGreater(float(one["ratio_decimal"]), 1.92)
        self.assertEqual(one["jobs"], two["jobs"])
        self.assertEqual(one["made"]["work"]["evals"], 3000)

    def test_refute_meets_the_ceiling(self):
        found = self.search("kpt:alpha=1.8", 6, "--refute", "alpha", evals=300000)
        alpha = Fraction(found["algorithm"]["alpha"])
        ceiling = Fraction(self.result("ceiling", "-m", 6)["alpha"])
        self.assertGreater(Fraction(found["ratio"]), alpha)
        self.assertTrue(ceiling - Fraction(1, 10000) < alpha < ceiling, alpha)

    def test_every_config_runs(self):
        configs = [path for path in ROOT.glob("configs/*.ini") if not path.name.startswith("game")]
        self.assertTrue(configs)
        for config in configs:
            budget = () if "exhaustive" in config.name else ("--evals", 5000)
            self.adversary("search", config, "-m", 5, *budget, "-o", "out.json")
            self.adversary("verify", "out.json")

    def test_shrink(self):
        jobs = "1000 " * 12 + "4000 1 2"
        self.adversary("run", "-", "--algo", "list", "-m", 4, "-o", "long.json", stdin=jobs)
        before = json.loads((self.dir / "long.json").read_text())
        small = self.result("shrink", "long.json", "--time", "2s")
        self.assertGreaterEqual(Fraction(small["ratio"]), Fraction(before["ratio"]))
        self.assertEqual((len(small["jobs"]), max(map(int, small["jobs"]))), (7, 4))
        small = self.result("shrink", "long.json", "--target", "3/2", "--time", "2s")
        self.assertEqual((len(small["jobs"]), max(small["jobs"])), (5, "2"))
        self.refused("shrink", "long.json", "--target", 2, saying="long.json: .* below the target")

    def test_the_bench_signature_counts_work(self):
        quick = ("bench", "--evals", 5000, "--time", "0.01s")
        signatures = [self.result(*quick, "--seed", seed)["signature"] for seed in (1, 1, 2)]
        self.assertEqual(signatures[0], signatures[1])
        self.assertNotEqual(signatures[0], signatures[2])


if __name__ == "__main__":
    unittest.main()
