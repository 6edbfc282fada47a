"""The opt command."""
import json
import os
import random
import signal
import subprocess
import sys
import time
import unittest
from fractions import Fraction

from harness import ADVERSARY, ROOT, CommandTest


def wide_jobs(count):
    rng = random.Random(1)
    return " ".join(str(rng.getrandbits(48)) for _ in range(count))


class OptTest(CommandTest):
    def value(self, jobs, *flags):
        result = self.result("opt", "-", *flags, stdin=jobs)
        self.assertTrue(result["offline"]["optimal"])
        self.assertEqual((result["bound"], result["gap"]), (result["offline"]["value"], "0"))
        return Fraction(result["offline"]["value"])

    def test_thousands_of_full_machines_cut_in_three(self):
        rng = random.Random(2)
        cuts = [sorted(rng.sample(range(1, 3000), 2)) for _ in range(2000)]
        jobs = " ".join(f"{a} {b - a} {3000 - b}" for a, b in cuts)
        self.assertEqual(self.value(jobs, "-m", 2000), 3000)
        # Filling them one by one takes more stack than this.
        flags = "-m 2000 --threads 2 --without resplit,lp --evals 100000".split()
        done = subprocess.run([ADVERSARY, "opt", "-", *flags], input=jobs, text=True,
                              capture_output=True, env=os.environ | {"OMP_STACKSIZE": "2M"})
        self.assertIn(done.returncode, (0, 3), done.stderr)

    def test_few_sizes_on_related_machines(self):
        self.assertEqual(self.value("102 " * 28 + "155 " * 30, "--speeds",
                                    "13,3,1,29,12,5,4,13,5,3,5,5,27"), Fraction(1685, 27))
        jobs = "1846 " * 5 + "2255 " * 7 + "1026 " * 3 + "1211 " * 5 + "1164 " * 3
        self.assertEqual(self.value(jobs, "--speeds", "25,22,23,20,1,9", "--objective", "cover"),
                         368)

    def test_edge_cases_have_the_right_value(self):
        big = 2**70
        for jobs, machines, makespan, cover in [
                ("3 3 2 2 2", 2, 6, 6), ("0 0 0", 2, 0, 0), ("5 0 4", 7, 5, 0),
                ("4 4 4", 1, 12, 12), ("0.1 0.2 0.3 1/3", 2, Fraction(1, 2), Fraction(13, 30)),
                (f"{big + 3} {big + 2} {big + 2} {big}", 2, 2 * big + 4, 2 * big + 3)]:
            self.assertEqual(self.value(jobs, "-m", machines), makespan)
            self.assertEqual(self.value(jobs, "-m", machines, "--objective", "cover"), cover)

    def test_many_nearly_equal_sizes_past_machine_integers(self):
        jobs = " ".join(str(2**80 + rest) for rest in range(41))
        self.assertEqual(self.value(jobs, "-m", 4, "--evals", 10**6), 11 * 2**80 + sum(range(11)))

    def test_speeds_and_release_times(self):
        self.assertEqual(self.value("4 3 3", "--speeds", "1,2"), Fraction(7, 2))
        self.assertEqual(self.value("4 3 3", "--speeds", "1,2", "--objective", "cover"), 3)
        self.assertEqual(self.value("size,release\n2,0\n2,0\n3,0.5\n", "-m", 2, "--arrival",
                                    "realtime"), 4)

    def test_instance_files_give_the_machine_count(self):
        for text in "p p_cmax 5 2\n3 3 2 2 2 0\n", "2\r\n5\r\n3 3 2 2 2\r\n":
            self.assertEqual(self.value(text), 6)
            self.assertEqual(self.value(text, "-m", 3), 5)

    def test_the_result_verifies(self):
        self.adversary("opt", "-", "-m", 3, "-o", "best.json", stdin="7 6 5 4 4 3 2")
        self.adversary("verify", "best.json")

    def test_a_spent_budget_gives_the_gap_and_status_3(self):
        for objective, sign in ("makespan", 1), ("cover", -1):
            for budget in ("--time", "0.05s"), ("--evals", 1000):
                result = self.result("opt", "-", "-m", 17, "--objective", objective, *budget,
                                     stdin=wide_jobs(150), status=3)
                self.assertFalse(result["offline"]["optimal"])
                value, bound = Fraction(result["offline"]["value"]), Fraction(result["bound"])
                gap = Fraction(result["gap"])
                self.assertEqual(gap, sign * (value - bound) / max(value, bound))
                self.assertGreater(gap, 0)
        text = self.adversary("opt", "-", "-m", 17, "--evals", 9, stdin=wide_jobs(150), status=3)
        self.assertRegex(text.stdout, r"at least \d+: a gap of")
        self.assertNotIn("optimal", text.stdout)

    def test_a_signal_ends_the_search_with_the_best_so_far(self):
        (self.dir / "jobs.txt").write_text(wide_jobs(150))
        with subprocess.Popen([ADVERSARY, "opt", "jobs.txt", "-m", "17", "--json"], cwd=self.dir,
                              stdout=subprocess.PIPE) as process:
            while process.poll() is None and not self.catches(process.pid, signal.SIGTERM):
                time.sleep(0.01)
            process.terminate()
            result = json.loads(process.communicate(timeout=60)[0])
        self.assertEqual((process.returncode, len(result["offline"]["machine"])), (3, 150))

    @staticmethod
    def catches(pid, number):
        with open(f"/proc/{pid}/status") as status:
            mask = next(line for line in status if line.startswith("SigCgt"))
        return int(mask.split()[1], 16) >> (number - 1) & 1

    def test_bad_usage_is_refused(self):
        for flags, saying in [((), "-m 4"), (("--speeds", "search"), "speeds themselves"),
                              (("-m", 2, "--without", "cash"), "no rule 'cash'.*cache"),
                              (("-m", 2, "-o", "missing/out.json"), "missing")]:
            self.refused("opt", "-", *flags, stdin="1 2 3 4", saying=saying)

    def test_fresh_instances_are_proved_within_a_fixed_amount_of_work(self):
        done = subprocess.run(
            [sys.executable, ROOT / "bench" / "opt.py", "usual", "--only",
             "n54|n100|wide-n30", "--evals", "30000000", "--adversary", ADVERSARY],
            capture_output=True, text=True, check=True)
        self.assertEqual(done.stdout.count("proved 13 of 13"), 2, done.stdout)


if __name__ == "__main__":
    unittest.main()
