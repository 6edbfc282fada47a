"""What a command reports when its budget ends. bench/budgets.py measures how promptly."""
import shlex
import sys
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest


class Budgets(CommandTest):
    def test_an_algorithm_that_never_answers_is_given_up_with_status_3(self):
        (self.dir / "hung.py").write_text("import time\ndef place(l, j, p): time.sleep(999)")
        (self.dir / "jobs").write_text("1 2 3")
        for algo in "exec:sleep 999", "hung.py":
            for command in ("search",), ("run", "jobs"):
                done = self.adversary(*command, "--algo", algo, "-m", 3, "--time", "0.2", status=3)
                self.assertIn("time ran out", done.stdout + done.stderr)

    def test_a_slow_program_gets_the_short_published_inputs_and_a_warning(self):
        code = (ROOT / "examples" / "greedy.py").read_text().replace(
            "    question =", "    __import__('time').sleep(0.02)\n    question =")
        done = self.adversary("search", "--algo",
                              "exec:" + shlex.join([sys.executable, "-c", code]),
                              "-m", 2, "--time", 3)
        self.assertRegex(done.stdout, r"(?s)\b3 jobs.*ratio +3/2.*only \d+ inputs were scored")

    def test_a_row_that_is_not_defined_says_why_and_the_rest_run(self):
        sweep = self.result("search", "--algo", "mr", "-m", "4..7", "--evals", 8000, "--checkpoint",
                            "c")
        for again in sweep, self.result("resume", "c"):
            self.assertEqual([bool(row["ratio"]) for row in again["rows"]],
                             [False, True, False, True])
            self.assertEqual([result is None for result in again["results"]],
                             [True, False, True, False])
            self.assertIn("mr", again["rows"][2]["note"])
        self.refused("search", "--algo", "mr", "-m", "3,4", saying="mr")

    def test_rows_that_the_time_does_not_reach_say_so(self):
        rows = self.result("search", "--algo", "kpt:alpha=1.1..2:0.0001", "-m", 30, "--time", "0.3",
                           status=3)["rows"]
        self.assertEqual((len(rows), rows[-1]["note"]), (9001, "no time was left"))

    def test_each_row_of_a_game_gets_its_share(self):
        game = "game", "-m", "3..5", "--known-opt", "any", "--grid", "2..60", "--threads", 1
        rows = self.result(*game, "--evals", 3000, "--checkpoint", "c", status=3)["rows"]
        self.assertTrue(all(Fraction(row["ratio"]) >= Fraction(4, 3) for row in rows))
        later = self.result("resume", "c", "--evals", 20000, status=3)["rows"]
        self.assertTrue(all(2 < a["reached"] < b["reached"] for a, b in zip(rows, later)), later)


if __name__ == "__main__":
    unittest.main()
