"""The Python package, as a script uses it."""
import contextlib
import datetime
import decimal
import io
import json
import math
import os
import pathlib
import re
import signal
import subprocess
import sys
import unittest
from fractions import Fraction
from unittest import mock

from harness import ROOT, CommandTest, import_package

adversary = import_package()
parameters = {"alpha": 1.8}


def tallest(loads, job, problem):
    for k in range(len(loads) - 1, 0, -1):
        if loads[k] + job <= parameters["alpha"] * sum(loads[:k]) / k:
            return k
    return 0


class PackageTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.dir)

    def python(self, text, **options):
        (self.dir / "user.py").write_text("import adversary\n" + text)
        process = subprocess.Popen([sys.executable, "-B", "user.py"], text=True, **options,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process


class Commands(PackageTest):
    def test_a_function_is_searched_verified_saved_and_loaded(self):
        result = adversary.search(tallest, 4, target=7/4, time=datetime.timedelta(minutes=2))
        self.assertEqual((result.ratio, result.status), (Fraction(7, 4), 0))
        self.assertEqual(max(result.online.loads) / result.offline.value, result.ratio)
        self.assertEqual(sum(result.offline.loads), sum(result.jobs))
        self.assertEqual(result.parameters, {"alpha": Fraction(9, 5)})
        self.assertRegex(repr(result), r"^<Play: ratio 7/4 against tallest\.py, \d+ jobs on 4 ")
        self.assertEqual(result.json["made"]["options"]["algo"], "tallest.py")
        with mock.patch.dict(globals(), parameters=None):  # the result has the function as it was
            self.assertEqual(adversary.verify(result)[:2], ("verified", Fraction(7, 4)))
        for name in "r.json", "r.json.gz", "r.json.xz":
            result.save(name)
            self.assertEqual(adversary.load(name).json, result.json)
            self.assertTrue(adversary.verify(name, tallest))
        pathlib.Path("mine.py").write_text(result.script)
        self.adversary("verify", "r.json", "--algo", "mine.py")
        self.assertFalse(adversary.verify(result, lambda loads, job, problem: len(parameters)))

    def test_loading_runs_no_code(self):
        def marks(loads, job, problem):
            pathlib.Path("ran").touch()
            return 0

        adversary.run(marks, [1, 1, 2], 2).save("r.json")
        os.remove("ran")
        loaded = adversary.load("r.json")
        self.assertIn("not verified", loaded._repr_svg_().lower())
        self.assertRaisesRegex(adversary.Error, "never run", adversary.verify, loaded)
        self.assertFalse(os.path.exists("ran"))

    def test_the_other_functions(self):
        def lpt(now, waiting, machines, state, problem):
            return max(waiting, key=lambda job: job.size), next(it for it in machines if it.idle)

        timed = adversary.run(lpt, [(1, 0), (1, 0), (2, 0.5)], 2)
        self.assertEqual((timed.ratio, timed.online.start), (Fraction(6, 5), [0, 0, 1]))
        for algo, value in [
                (lambda job, machines, state, problem: min(machines, key=lambda m: len(m.jobs)), 4),
                (lambda jobs, problem: [job == max(jobs) for job in jobs], 3),
                (lambda loads, job, problem: problem.choose([2, 1]), Fraction(35, 9))]:
            self.assertEqual(adversary.run(algo, [1, 1, 3], 2).online.value, value)

    def test_constants_are_exact(self):
        third, tiny = 1 / 3, 1e-30

        def place(loads, job, problem):
            return int(3 * third * job == job < (1 + tiny) * job and 0.1 + 0.2 == 0.3)

        self.assertEqual(adversary.run(place, [1, 1], 2).online.value, 2)

    def test_numbers_count_as_typed(self):
        huge = 10**5000 + 1
        jobs = [1, 0.1, 5 / 3, 0.1 + 0.2, math.pi, "1.945", decimal.Decimal("2.5"),
                Fraction(1, huge)]
        self.assertEqual(adversary.opt(iter(jobs), 2).jobs, [
            1, *map(Fraction, ["0.1", "5/3", "0.3", "3.141592653589793", "1.945", "2.5"]),
            Fraction(1, huge)])
        self.assertEqual(adversary.search("list", 3, target=5/3).status, 0)
        self.assertEqual(adversary.run("list", [1, 1], 3, objective="cover").ratio, 1)
        self.assertEqual(adversary.run(lambda loads, job, problem: 1, [1, 1], 2,
                                       objective="cover").ratio, math.inf)

    def test_names_paths_and_flags(self):
        for algo in "kpt", ROOT / "examples/kpt.py", str(ROOT / "examples/kpt.lua"):
            result = adversary.run(algo, [1, 1, 2], 2, parameters={"alpha": 2}, known_opt=None)
            self.assertEqual((result.parameters["alpha"], result.ratio), (2, 1.5))
            self.assertTrue(adversary.verify(result))
        found = adversary.search("kpt:phi=0", 3, parameters={"alpha": 2}, start=result.jobs,
                                 max_jobs=4, evals=2000, from_scratch=False, quiet=True)
        self.assertEqual(found.json["made"]["options"]["max-jobs"], "4")
        self.assertEqual(adversary.search("list", 3, start=found, evals=2000).ratio, Fraction(5, 3))
        self.assertEqual(adversary.opt([3, 3], speeds=range(1, 4, 2)).speeds, [1, 3])
        self.assertEqual(adversary.game(config=ROOT / "configs/game-cover-m2.ini").ratio, 1.5)

    def test_text_stays_text(self):
        for name in "-m $(touch ran); 'a'.py", "exec:touch ran #.py":
            pathlib.Path(name).write_text("def place(loads, job, problem): return 0")
            pathlib.Path(name + ".txt").write_text("1 1 2")
            result = adversary.run(pathlib.Path(name), name + ".txt", 2)
            self.assertEqual(result.ratio, 1.5)
            self.assertTrue(adversary.verify(result))
        self.assertFalse(os.path.exists("ran"))
        self.assertRaisesRegex(ValueError, "commas", adversary.run, "kpt", [1], 2,
                               parameters={"alpha": "2,phi=1"})

    def test_sweeps(self):
        sweep = adversary.search("list", range(2, 7, 2))
        self.assertEqual(sweep.ratios, [2 - Fraction(1, m) for m in (2, 4, 6)])
        self.assertEqual([row.machines for row in sweep], [2, 4, 6])
        sweep.save("s.json")
        sweep.save("s.csv")
        self.assertTrue(adversary.verify("s.json"))
        self.assertEqual(adversary.load("s.json")[1].jobs, sweep[1].jobs)
        self.assertEqual(self.adversary("show", "s.csv", "--format", "svg").stdout,
                         sweep._repr_svg_())
        self.assertEqual(adversary.search("list", [2]).ratios, [1.5])
        alphas = adversary.search(tallest, 2, parameters={"alpha": [1.5, 1.75, 2]}, evals=3000)
        self.assertEqual([row.parameters["alpha"] for row in alphas], [1.5, 1.75, 2])
        self.assertTrue(adversary.verify(alphas))
        alphas[1].json["ratio"] = "9"
        self.assertEqual(adversary.verify(alphas).verdict, "rejected")
        self.assertRaisesRegex(ValueError, "equal steps", adversary.search, "kpt", 2,
                               parameters={"alpha": [1, 2, 4]})

    def test_games(self):
        won = adversary.game(2, grid=3, checkpoint="night")
        self.assertEqual((won.ratio, won.verdict, won.nodes[0]["loads"]), (1.5, "bound", [0, 0]))
        self.assertTrue(adversary.verify(won))
        for output in None, "folder":
            sweep = adversary.game([2, 4], grid=8, target=1.6, output=output)
            self.assertEqual([(row.machines, row.verdict) for row in sweep],
                             [(2, "none"), (4, "bound")])
            self.assertTrue(adversary.verify(sweep))
            self.assertIn("<svg", sweep._repr_svg_())
        self.assertEqual([len(adversary.game([2], grid=3, target=it)) for it in (1.5, 2)], [1, 1])

    def test_a_no_and_an_open_end_are_results(self):
        lost = adversary.game(2, grid=3, target=1.9)
        self.assertEqual((lost.status, lost.verdict, lost.ratio), (1, "none", None))
        self.assertFalse(lost)
        self.assertIsNone(lost._repr_svg_())
        cut = adversary.game(3, known_opt=33, target="45/33", evals=50, threads=1)
        self.assertEqual((cut.status, cut.verdict), (3, "unfinished"))
        self.assertEqual(adversary.search("list", 2, target=1.6).status, 1)
        with contextlib.redirect_stderr(io.StringIO()):
            none = adversary.search("list", 2, method="exhaustive", grid=2, max_jobs=2,
                                    known_sum=100)
        self.assertEqual((none.status, none.ratio, none.jobs), (1, None, []))
        self.assertRaisesRegex(adversary.Error, "No input was found", none.save, "r.json")
        best = adversary.opt([k**7 % 1000003 for k in range(100, 140)], 7, evals=1)
        self.assertEqual((best.status, best.optimal), (3, False))
        self.assertLess(best.bound, best.value)

    def test_errors_have_the_programs_message(self):
        def broken(loads, job, problem):
            print("a word")
            return loads[7]

        with contextlib.redirect_stderr(io.StringIO()) as said:
            self.assertRaisesRegex(
                adversary.Error, r'(?s)Traceback.*"broken.py", line 3.*loads\[7\].*on the jobs 5',
                adversary.run, broken, [5], 2)
        self.assertEqual(set(said.getvalue().splitlines()), {"a word"})
        self.assertRaisesRegex(adversary.Error, "^unknown flag.*mean '--max-jobs'",
                               adversary.search, "list", 2, max_job=3)
        self.assertRaisesRegex(adversary.Error, "^jobs.*negative", adversary.opt, [1, -1], 2)
        self.assertRaisesRegex(TypeError, "^seed: ", adversary.search, "list", 2, seed=object())
        pathlib.Path("r.json").write_text("{")
        self.assertRaisesRegex(adversary.Error, "r.json is not a result", adversary.load, "r.json")
        with mock.patch.dict(os.environ, ADVERSARY_PROGRAM="./absent"):
            self.assertRaisesRegex(adversary.Error, "cannot run ./absent", adversary.opt, [1], 2)

    def test_pictures_are_the_programs(self):
        result = adversary.run("list", [1, 1, 2], 2)
        result.save("r.json")
        result.save("r.tex")
        self.assertEqual(result._repr_svg_(),
                         self.adversary("show", "r.json", "--format", "svg").stdout)
        self.assertEqual(pathlib.Path("r.tex").read_text(), result.picture("tikz"))
        self.assertNotIn("not verified", adversary.run(tallest, [1, 1, 2], 2).picture().lower())
        self.assertEqual(result.picture("tikz", style="paper", width=240), self.adversary(
            "show", "r.json", "--format", "tikz", "--style", "paper", "--width", 240).stdout)
        game = adversary.load(ROOT / "results/game/cover-m6.json")
        self.assertIn("3 of 55 cases, from case 5", game.picture(from_=5, depth=1))

    def test_explanations_are_the_programs(self):
        result = adversary.run(tallest, [1, 1, 2], 2)
        result.save("r.json")
        unrun = self.adversary("explain", "r.json", "--format", "latex").stdout
        self.assertEqual(adversary.explain("r.json", format="latex"), unrun)
        self.assertIn("Not verified", unrun)
        self.assertNotIn("Not verified", result.explain())
        self.assertEqual(adversary.explain("r.json", tallest), result.explain())
        sweep = adversary.search(tallest, [2, 3], evals=200)
        self.assertRaisesRegex(adversary.Error, "only one sequence", sweep.explain)
        self.assertEqual(sweep.table[0]["algorithm"], "tallest.py")

    def test_every_stored_result_loads(self):
        for path in (ROOT / "tests/samples/adversary-1").glob("*.json"):
            result, stored = adversary.load(path), json.loads(path.read_text())
            self.assertEqual(str(result.ratio), stored.get("ratio", "None"))
            self.assertIn(f"on {stored['problem']['machines']} machines", repr(result))

    def test_a_failed_save_keeps_the_old_file(self):
        result = adversary.opt([1], 1)
        pathlib.Path("old.json").write_text("old")
        os.symlink("old.json", "link.json")
        with mock.patch("os.fsync", side_effect=OSError(28, "No space left on device")):
            self.assertRaisesRegex(OSError, "link.json", result.save, "link.json")
        self.assertEqual({path.read_text() for path in self.dir.iterdir()}, {"old"})
        result.save("link.json")
        self.assertEqual(adversary.load("old.json").value, 1)

    def test_a_checkpoint_has_the_script(self):
        adversary.search(tallest, 3, evals=1500, checkpoint="night")
        with self.assertRaisesRegex(adversary.Error, "resume"):
            adversary.search(tallest, 4, evals=1500, checkpoint="night")
        self.adversary("resume", "night", "--algo", "night/tallest.py", "--evals", 2000)

    def test_a_function_without_a_text(self):
        text = ("import adversary\nALPHA = 1.5\n"
                "def f(job, machines, state, problem):\n"
                "    return problem.choose([1, ALPHA * len(machines[0].jobs)])\n"
                "result = adversary.run(f, [1, 1], 2)\n"
                "print(result.online.value, adversary.verify(result).verdict)")
        done = subprocess.run([sys.executable, "-B", "-"], input=text, text=True,
                              capture_output=True)
        self.assertEqual(done.stdout, "7/5 verified\n", done.stderr)
        self.assertIn("its bytecode is used", done.stderr)

    def test_the_manuals_examples_run(self):
        page = (ROOT / "docs/python.md").read_text()
        process = self.python("".join(re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)))
        out, err = process.communicate()
        self.assertEqual(process.returncode, 0, err)
        self.assertTrue(out.startswith(str(adversary.load("second.json").ratio)))

    def test_the_first_screen_tells_the_truth(self):
        code = re.search(r"^```python\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S)[1]
        ratio, *jobs = re.search(r"result.jobs\)  # (.*)", code)[1].split()
        process = self.python(f"{code}print(adversary.run(place, {jobs}, m=4).ratio)")
        out, err = process.communicate()
        self.assertEqual((out.split()[:1], out.split()[-1:]), ([ratio], [ratio]), err)


class Interrupts(PackageTest):
    def test_ctrl_c_returns_the_best_so_far(self):
        text = ("r = adversary.search(lambda loads, job, problem: 0, 9, time='5m')\n"
                "print(r.interrupted, r.ratio > 1, adversary.verify(r).verdict)")
        for send in os.killpg, os.kill:  # a terminal's reaches the program too
            process = self.python(text, start_new_session=True)
            self.assertTrue(any("best 1." in line for line in process.stderr))
            send(process.pid, signal.SIGINT)
            self.assertEqual(process.stdout.read(), "True True verified\n")
            self.assertIn("the best so far", process.stderr.read())

    def test_with_nothing_to_return_it_is_raised(self):
        process = self.python("import time\n"
                              "def slow(loads, job, problem):\n"
                              "    print('begun')\n"
                              "    time.sleep(600)\n"
                              "adversary.run(slow, [1], 2)", start_new_session=True)
        self.assertEqual(process.stderr.readline(), "begun\n")
        os.killpg(process.pid, signal.SIGINT)
        self.assertTrue(process.stderr.read().endswith("KeyboardInterrupt\n"))

    def test_a_second_one_ends_the_wait(self):
        deaf = self.dir / "deaf"
        deaf.write_text("#!/bin/sh\ntrap '' TERM\necho begun >&2\nexec sleep 300\n")
        deaf.chmod(0o755)
        with mock.patch.dict(os.environ, ADVERSARY_PROGRAM=str(deaf)):
            process = self.python("adversary.game(2)")
        self.assertEqual(process.stderr.readline(), "begun\n")
        while process.poll() is None:
            process.send_signal(signal.SIGINT)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(1.5)
        self.assertEqual(process.returncode, -signal.SIGINT)

    def test_an_exception_leaves_no_program_running(self):
        def refuse(line):
            raise LookupError(line)

        self.assertRaisesRegex(LookupError, "m=30", adversary.search, "kpt", 30, time="5m",
                               threads=1, progress=refuse)
        self.assertRaises(ChildProcessError, os.waitpid, -1, os.WNOHANG)


if __name__ == "__main__":
    unittest.main()
