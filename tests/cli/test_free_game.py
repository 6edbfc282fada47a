"""Games with free sizes, from a start, and with speeds; and shrinking their strategies."""
import json
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest

# Rounded from the 17 jobs of Braun, Chung and Graham, seen second-hand.
LINE = "7 7 7 7 19 19 19 19 90 90 90 90 251 251 251 289 502"
FREE = "--sizes", "free"


class FreeGames(CommandTest):
    def bound(self, *flags):
        """The ratio of a run that must reach its target, and whose file must verify."""
        found = self.result("game", *flags, "--time", 300, "-o", "won.json")
        self.adversary("verify", "won.json")
        return Fraction(found["ratio"])

    def test_each_kind_of_game_reaches_a_published_bound(self):
        for target, *flags in (("1.731", "-m", 4),
                               ("1.81", "-m", 10),
                               ("1.1804", "-m", 3, "--order", "decreasing"),
                               ("1.3929", "-m", 3, "--known-sum", "any"),
                               ("3/2", "-m", 6, "--known-sum", 9),
                               ("4/3", "-m", 2, "--known-opt", "0.7"),
                               ("5/3", "-m", 3, "--objective", "cover", "--known-opt", "any"),
                               ("2", "-m", 3, "--objective", "cover", "--known-sum", 5),
                               ("1.618", "-m", 2, "--speeds", "search"),
                               ("8/5", "--speeds", "3,2")):
            with self.subTest(flags=flags):
                self.assertGreaterEqual(self.bound(*flags, *FREE, "--target", target),
                                        Fraction(target))

    def test_a_stated_promise_and_a_limit_on_jobs_are_kept(self):
        self.bound("-m", 4, *FREE, "--max-jobs", 9, "--target", "1.707")
        self.assertLessEqual(len(json.loads((self.dir / "won.json").read_text())["nodes"]), 9)
        found = self.result("game", "--speeds", "2,1", "--known-opt", "2.5", "--target", "4/3")
        self.assertEqual((found["problem"]["known_opt"], found["problem"]["speeds"]),
                         ("5/2", ["2", "1"]))

    def test_it_never_says_no(self):
        said = self.adversary("game", "-m", 2, *FREE, "--target", 1.6, "--evals", 20000, status=3)
        self.assertRegex(said.stdout, r"bound: +3/2 (.|\n)*unfinished")

    def test_a_line_is_played_against_every_reply_and_then_improved(self):
        (self.dir / "line.txt").write_text(LINE)
        start = "-m", 4, "--start", "line.txt"
        self.assertEqual(self.bound(*start, "--target", "45/26"), Fraction(45, 26))
        self.assertGreater(self.bound(*start, "--target", 1.731), Fraction("1.731"))
        (self.dir / "won.json").rename(self.dir / "start.json")
        self.assertGreater(self.bound("--start", "start.json", "-m", 5, "--target", 1.74), 1.74)

    def test_a_huge_last_job_does_not_hide_those_before_it(self):
        found = self.result("game", "-m", 2, "--start", "-", "--evals", 1, stdin="1 1 2 1e16")
        self.assertEqual(found["ratio"], "3/2")

    def test_a_long_poor_start_leaves_time_to_search(self):
        (self.dir / "poor.txt").write_text(" ".join(map(str, range(1, 3001))))
        found = self.result("game", "-m", 10, "--start", "poor.txt", "--time", 6, "--target", 1.7)
        self.assertGreaterEqual(Fraction(found["ratio"]), Fraction("1.7"))

    def test_cover_with_no_promise_reaches_the_machine_count(self):
        self.assertEqual(self.bound("-m", 20, *FREE, "--objective", "cover", "--target", 20), 20)

    def test_shrinking_adds_no_nodes(self):
        stored = ROOT / "results/game/cover-m6.json"
        small = self.result("shrink", stored, "--evals", 2000)
        self.assertLessEqual(len(small["nodes"]), len(json.loads(stored.read_text())["nodes"]))

    def test_a_strategy_brings_its_own_game(self):
        stored = ROOT / "results/game/cover-m6.json"
        found = self.result("game", "--start", stored, "--evals", 1000)
        self.assertEqual((found["problem"]["objective"], found["problem"]["machines"]),
                         ("cover", 6))
        self.assertGreaterEqual(Fraction(found["ratio"]), Fraction(30, 17))
        lifted = self.result("game", "--start", stored, "-m", 8, "--evals", 1000)
        self.assertGreaterEqual(Fraction(lifted["ratio"]), Fraction(30, 17))
        found["ratio"], found["ratio_decimal"] = "2", "2.000000"
        (self.dir / "false.json").write_text(json.dumps(found))
        self.refused("game", "--start", "false.json", saying="false.json: node")

    def test_few_sizes_may_be_large_and_have_speeds(self):
        sizes = ",".join(sorted(set(LINE.split())))
        self.assertEqual(self.bound("-m", 4, "--sizes", sizes, "--target", "45/26"),
                         Fraction(45, 26))
        self.assertEqual(self.bound("-m", 2, "--sizes", "1000000001,2000000003"),
                         Fraction(3000000004, 2000000003))
        self.assertEqual(self.bound("--speeds", "1,2", "--grid", 4), Fraction(3, 2))
        self.adversary("game", "--speeds", "1,2", "--grid", 4, "--target", 1.51, status=1)

    def test_a_sweep_has_a_bound_in_each_row_and_a_run_resumes(self):
        rows = self.result("game", "-m", "2..4", *FREE, "--evals", 150000)["rows"]
        self.assertEqual([row["verdict"] for row in rows], ["bound"] * 3)
        first = self.result("game", "-m", 6, *FREE, "--evals", 20000, "--checkpoint", "run")
        later = self.result("resume", "run", "--evals", 40000)
        self.assertGreaterEqual(Fraction(later["ratio"]), Fraction(first["ratio"]))

    def test_shrinking_keeps_the_target_with_small_numbers(self):
        self.bound("-m", 4, *FREE, "--target", 1.731)
        small = self.result("shrink", "won.json", "--target", 1.7, "--time", 20, "-o", "small.json")
        self.adversary("verify", "small.json")
        self.assertGreaterEqual(Fraction(small["ratio"]), Fraction("1.7"))
        self.assertLessEqual(len(small["nodes"]), 17)
        self.assertLess(max(int(job) for node in small["nodes"] for job in node["jobs"]), 300)
        self.refused("shrink", "small.json", "--target", 1.8, saying="below the target")

    def test_the_last_default_grid_says_how_to_go_on(self):
        self.assertIn("--sizes free", self.adversary("game", "-m", 2).stdout)

    def test_bad_flags(self):
        for saying, *flags in (("leave out --grid", "-m", 3, *FREE, "--grid", 4),
                               ("one schedule", "-m", 3, *FREE, "--schedules", 2),
                               ("at most 1000", "-m", 5000, *FREE),
                               ("for free sizes", "-m", 2, "--speeds", "search", "--grid", 3),
                               ("fewer digits", "--speeds", "1,1.0000000000001"),
                               ("missing.txt", "-m", 3, "--start", "missing.txt")):
            with self.subTest(flags=flags):
                self.refused("game", *flags, saying=saying)


if __name__ == "__main__":
    unittest.main()
