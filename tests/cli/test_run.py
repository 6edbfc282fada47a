"""The commands run, algos and ceiling."""
import unittest
from fractions import Fraction

from harness import CommandTest


class Run(CommandTest):
    def test_scores_exactly_however_the_numbers_are_typed(self):
        for jobs, value in [("1 1 2", "3"), ("0.5 1/2 1e0", "3/2"), ("1e30 1e30 2e30", 3 * 10**30)]:
            result = self.result("run", "-", "--algo", "greedy", "-m", 2, stdin=jobs)
            self.assertEqual((result["ratio"], result["online"]["value"]), ("3/2", str(value)))
            self.assertEqual(result["algorithm"], {"name": "list"})

    def test_uncovered_machines(self):
        flags = ("--algo", "list", "--objective", "cover", "-m", 3)
        self.assertEqual(self.result("run", "-", *flags, stdin="1 1")["ratio"], "1")
        flags = ("--algo", "kpt-mean:alpha=3", "--objective", "cover", "-m", 2)
        self.assertEqual(self.result("run", "-", *flags, stdin="1 1")["ratio"], "inf")

    def test_a_needed_promise_comes_from_the_jobs(self):
        result = self.result("run", "-", "--algo", "fill", "-m", 2, stdin="2 2 3")
        self.assertEqual((result["problem"]["known_opt"], result["ratio"]), ("3", "3/2"))

    def test_a_broken_promise_is_refused(self):
        for flags, saying in [(("--known-opt", 4), "the optimum is 3, not 4"),
                              (("--known-sum", 8), "the sum is 7, not 8"),
                              (("--order", "decreasing"), "job 3 of 3 is larger")]:
            self.refused("run", "-", "--algo", "fill", "-m", 2, *flags, stdin="2 2 3",
                         saying=saying)

    def test_bad_usage_says_what_to_do(self):
        for args, saying in [(("--algo", "lsit", "-m", 2), "Did you mean 'list'"),
                             (("--algo", "kpt:alfa=2", "-m", 2), "it takes alpha, phi"),
                             (("--algo", "list"), "-m 4"), (("-m", 2), "--algo list"),
                             (("--algo", "kpt", "--speeds", "1,2"), "drop --speeds"),
                             (("--algo", "list", "-m", 2, "--speeds", "search"), "--speeds 1,2,4")]:
            self.refused("run", "-", *args, stdin="1 2 3 4", saying=saying)
        self.refused("run", "-", "--algo", "list", "-m", 2, stdin="1 0 2", saying="job 2 of 3")


class Algos(CommandTest):
    def test_text_and_json_list_the_same_algorithms(self):
        rows = {row["name"]: row for row in self.result("algos")["algorithms"]}
        lines = self.adversary("algos").stdout.splitlines()
        self.assertEqual([line.split()[0] for line in lines if line[0] != " "], list(rows))
        self.assertEqual(rows["kpt"]["parameters"][0]["default"], "1.945")
        self.assertIn("recalled", self.adversary("algos", "albers").stdout)
        self.refused("algos", "kpd", saying="Did you mean 'kpt'")


class Ceiling(CommandTest):
    def test_matches_a_floating_point_prototype(self):
        table = {4: 1.79263, 5: 1.81310, 6: 1.83186, 7: 1.84787, 8: 1.86137, 10: 1.87989,
                 12: 1.89166, 20: 1.91357, 50: 1.93173, 100: 1.93743, 1000: 1.94241}
        rows = self.result("ceiling", "-m", ",".join(map(str, table)))["rows"]
        for row, alpha in zip(rows, table.values(), strict=True):
            self.assertAlmostEqual(Fraction(row["alpha"]), alpha, delta=0.00001)

    def test_checks_one_alpha(self):
        result = self.result("ceiling", "--blocks", 115, "--alpha", 1.945)
        self.assertEqual((result["alpha"], result["proved"]), ("389/200", True))
        self.adversary("ceiling", "-m", 8, "--alpha", 1.86, status=1)
        self.refused("ceiling", saying="-m 8")
        self.refused("ceiling", "-m", 8, "--alpha", 3, saying="between 1 and 2")

    def test_is_the_upper_bound_of_kpt(self):
        for alpha, bound in [(1.862, "1.862"), (1.861, "15/8")]:
            said = self.adversary("run", "-", "--algo", f"kpt:alpha={alpha}", "-m", 8, stdin="1")
            self.assertRegex(said.stdout, f"upper bound .*{bound}")


if __name__ == "__main__":
    unittest.main()
