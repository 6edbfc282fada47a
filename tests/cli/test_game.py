"""The game command, from the flags to the verified file."""
import json
import os
import pathlib
import signal
import subprocess
import time
import unittest

from harness import ADVERSARY, CommandTest

COVER = "--objective", "cover"
LONG = "-m", 4, "--known-opt", 25, "--target", "34/25"  # no bound, after some 20,000 nodes


class GameTest(CommandTest):
    def game(self, *flags, **options):
        return self.result("game", "--threads", 1, *flags, **options)

    def test_known_bounds_are_found_and_verified(self):
        for ratio, *flags in (("3/2", "-m", 2, *COVER, "--known-opt", 3),
                              ("5/3", "-m", 3, *COVER, "--known-opt", 5),
                              ("7/4", "-m", 4, *COVER, "--known-opt", "any", "--grid", "2..9"),
                              ("3", "-m", 3, *COVER, "--grid", 3),
                              ("3/2", "-m", 2, "--grid", 6),
                              ("5/3", "-m", 3, "--grid", "1..6"),
                              ("17/10", "-m", 4, "--grid", 10),
                              ("169/99", "-m", 4, "--sizes", "0.29,0.7,1.4", "--target", "1.707"),
                              ("7/6", "-m", 2, "--grid", 3, "--order", "decreasing"),
                              ("4/3", "-m", 2, "--known-sum", 6),
                              ("4/3", "-m", 2, "--known-opt", 1, "--grid", 3),
                              ("4/3", "-m", 6, "--schedules", 2, "--known-opt", 3),
                              ("15/11", "-m", 3, "--known-opt", 33)):
            with self.subTest(flags=flags):
                self.assertEqual(self.game(*flags, "-o", "won.json")["ratio"], ratio)
                self.assertIn(f"ratio {ratio} ", self.adversary("verify", "won.json").stdout)

    def test_dominance_shortens_a_proof_and_is_claimed_only_then(self):
        for flags in ("-m", 5, "--known-opt", 14), ("-m", 7, *COVER, "--known-opt", 7):
            short, plain = self.game(*flags), self.game(*flags, "--without", "dominance")
            self.assertEqual((short["dominance"], short["ratio"]), (True, plain["ratio"]))
            self.assertNotIn("dominance", plain)
            self.assertLess(len(short["nodes"]), 0.6 * len(plain["nodes"]))
        self.assertNotIn("dominance", self.game("-m", 2, "--known-opt", 3))

    def test_one_thread_always_takes_the_same_way(self):
        flags = "-m", 6, "--known-opt", 14, "--target", "19/14"
        self.assertEqual(self.game(*flags), self.game(*flags))

    def test_a_no_states_its_scope_and_writes_no_file(self):
        said = self.adversary("game", "-m", 2, *COVER, "--known-opt", 8, "--target", "8/5",
                              "-o", "none.json", status=1).stdout
        self.assertRegex(said, r"no strategy reaches 8/5 with sizes 1\.\.8\n.*collision")
        self.assertFalse((self.dir / "none.json").exists())
        row, = self.game("-m", 3, "--grid", 6, "--max-jobs", 6, "--target", "5/3", status=1)["rows"]
        self.assertEqual((row["verdict"], row["scope"]), ("none", "sizes 1..6, at most 6 jobs"))

    def test_a_spent_budget_or_memory_is_no_verdict(self):
        row, = self.game(*LONG, "--evals", 100, status=3)["rows"]
        self.assertEqual(row["verdict"], "unfinished")
        said = self.adversary("game", "-m", 40, "--known-opt", 300, "--target", 1.36,
                              "--without", "coarse", status=3).stdout
        self.assertIn("too large", said)

    def test_an_ending_names_the_grid_or_the_strategy_that_did_not_fit(self):
        said = self.adversary("game", "-m", 40, *COVER, "--known-opt", "any", "--grid", "3,299,300",
                              "--target", 1.8, "--without", "coarse", status=3).stdout
        self.assertIn("too large, on grid 299;", said)
        said = self.adversary("game", "-m", 30, *COVER, "--known-opt", 20, "--target", "20/11",
                              "--memory", "16M", status=3).stdout
        self.assertIn("found a win, but its strategy does not fit", said)

    def test_easy_targets_come_before_a_hard_one(self):
        self.assertEqual(self.game("-m", 12, *COVER, "--known-opt", 23)["ratio"], "23/13")
        cut_short = self.game("-m", 20, *COVER, "--known-opt", 42, "--evals", 5000, status=3)
        self.assertEqual(cut_short["ratio"], "7/4")

    def test_several_machine_counts_fill_a_folder(self):
        rows = self.game("-m", "2..4", *COVER, "--known-opt", "any", "--grid", "2..7", "-o", "all",
                         "--csv", "all.csv")["rows"]
        self.assertEqual([row["ratio"] for row in rows], ["3/2", "5/3", "7/4"])
        self.adversary("verify", "all/m2.json", "all/m3.json", "all/m4.json")
        self.assertIn("\n4,bound,7/4,1.750000,7,", (self.dir / "all.csv").read_text())

    def test_grids_are_tried_in_turn_when_none_is_given(self):
        self.assertEqual(self.result("game", "-m", 3, "--target", "5/3")["ratio"], "5/3")
        self.assertEqual(self.result("game", "-m", 2, "--known-opt", "any")["ratio"], "4/3")
        refuted = self.adversary("game", "-m", 2, "--target", "1.6", status=1)
        self.assertIn("the grids 2..40", refuted.stdout)

    def test_bad_flags(self):
        for saying, *flags in (("-m", "--grid", 3),
                               ("not both", "-m", 2, "--grid", 3, "--sizes", "1,2"),
                               ("not both", "-m", 2, "--known-opt", 3, "--known-sum", 6),
                               ("above 1", "-m", 2, "--grid", 3, "--target", 1),
                               ("above the promised", "-m", 2, "--known-opt", 2, "--sizes", "3,4"),
                               ("common unit", "-m", 2, "--sizes", "1e-13,1"),
                               ("smaller --grid", "-m", 2, "--grid", 10**9),
                               ("at most 128", "-m", "2,500", "--grid", 3),
                               ("mean 'relaxed'", "-m", 2, "--grid", 3, "--without", "relaxd"),
                               ("missing/", "-m", 2, "--grid", 3, "-o", "missing/out.json")):
            with self.subTest(flags=flags):
                self.refused("game", *flags, saying=saying)

    def test_resuming_keeps_the_finished_work(self):
        whole = self.game(*LONG, status=1)["made"]["work"]["nodes"]
        self.game(*LONG, "--evals", whole // 2, "--checkpoint", "run", status=3)
        done = self.result("resume", "run", "--evals", 10 * whole, status=1)
        self.assertLess(done["made"]["work"]["nodes"], 1.1 * whole)
        self.assertEqual(self.result("resume", "run", status=1)["made"]["work"],
                         done["made"]["work"])

    def test_a_finished_run_gives_its_strategy_again(self):
        first = self.game("-m", 3, "--known-opt", "any", "--grid", "3..14", "--checkpoint", "run")
        self.assertEqual(self.result("resume", "run")["nodes"], first["nodes"])

    def test_signals(self):
        command = [ADVERSARY, "game", "-m", "5", "--known-opt", "14", "--threads", "2", "--quiet",
                   "--checkpoint-every", "0.02s", "--checkpoint"]
        for number in signal.SIGTERM, signal.SIGKILL:
            folder = self.dir / number.name
            with subprocess.Popen([*command, folder], stdout=subprocess.DEVNULL) as run:
                while run.poll() is None and not (folder / "best.json").exists():
                    time.sleep(0.002)
                run.send_signal(number)
                self.assertIn(run.wait(60), (0, 3, -signal.SIGKILL))
            self.assertEqual(self.result("resume", folder, "--threads", 1)["ratio"], "19/14")

    def test_memory_is_capped(self):
        if b"__asan_init" in pathlib.Path(ADVERSARY).read_bytes():
            self.skipTest("the sanitizer takes memory of its own")
        with subprocess.Popen([ADVERSARY, "game", "-m", "3", "--known-opt", "82", "--target",
                               "112/82", "--memory", "32M", "--threads", "1", "--json", "-q"],
                              stdout=subprocess.PIPE) as run:
            self.assertEqual(json.load(run.stdout)["ratio"], "56/41")
            self.assertLess(os.wait4(run.pid, 0)[2].ru_maxrss, 32 << 10)


if __name__ == "__main__":
    unittest.main()
