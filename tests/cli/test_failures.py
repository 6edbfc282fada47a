"""When memory, threads or GLPK fail, a command gives its true answer, or a message and status 2."""
import json
import os
import pathlib
import random
import re
import resource
import shutil
import subprocess
import sys
import unittest

from harness import ADVERSARY, ROOT, CommandTest

FAULTS = pathlib.Path(ADVERSARY).with_name("libfaults.so")
POINTS = int(os.environ.get("FAULT_POINTS", 24))  # a command; raise it for a deeper look
SAMPLES = ROOT / "tests" / "samples"
SEQUENCE = SAMPLES / "adversary-1" / "sequence.json"
STRATEGY = ROOT / "results" / "game" / "cover-m4.json"
GAME = "game -m 4 --known-opt 14 --target 19/14 -q".split()
SEARCH = "search --algo kpt:alpha=1.8 -m 5 --from-scratch --evals 3000 -q".split()
OLD = b"the last good file\n"


def lasting(content):
    """What a file says, without the work that it took."""
    return re.sub(rb'"made".*', b"", content)


@unittest.skipUnless(FAULTS.exists(), "the target `tests` builds no libfaults.so under a sanitizer")
class Failures(CommandTest):
    def setUp(self):
        super().setUp()
        (self.dir / "jobs").write_bytes("gr\xf6\xdfe\n3\n3\n2\n2.5\n1e30\n".encode("cp1252"))
        (self.dir / "config").write_text("machines = 2\ngrid = 4\n")

    def attempt(self, args, limits=(), **settings):
        def limit():
            for kind, size in limits:
                resource.setrlimit(kind, (size, size))

        environment = {**os.environ, "LD_PRELOAD": FAULTS, **settings}
        return subprocess.run([ADVERSARY, *map(str, args)], cwd=self.dir, capture_output=True,
                              env={key: str(value) for key, value in environment.items()},
                              preexec_fn=limit if limits else None, timeout=300)

    def reset(self):
        (self.dir / "out").write_bytes(OLD)
        shutil.rmtree(self.dir / "run", ignore_errors=True)
        shutil.copytree(SAMPLES / "checkpoints" / "search-1", self.dir / "run")

    def assert_stopped_cleanly(self, done, case):
        self.assertEqual(done.returncode, 2, (case, done.stderr))
        self.assertRegex(done.stderr, rb"adversary: .*memory", case)

    def assert_no_litter(self, case):
        names = [path.name for path in self.dir.rglob("*")]
        self.assertFalse([name for name in names if re.search("tmp|draft", name)], case)

    def sweep(self, *args, repeatable=True):
        """Fails one allocation, or all from one on, at points spread over the whole run."""
        self.reset()
        good = self.attempt(args, FAULT_COUNT=1)
        self.assertLess(good.returncode, 2, good.stderr)
        whole = (self.dir / "out").read_bytes()
        count = int(re.search(rb"(\d+) allocations", good.stderr)[1])
        chance = random.Random(1)
        points = {round(count ** chance.random()) for _ in range(POINTS // 3)}
        points |= {count + 1 - round(count ** chance.random()) for _ in range(POINTS // 3)}
        points |= set(chance.sample(range(1, count + 1), min(count, POINTS // 3)))
        stops = 0
        for first in sorted(points):
            last = chance.choice([first, first, 10 ** 15])
            case = (args, first, last)
            self.reset()
            done = self.attempt(args, FAULT_FIRST=first, FAULT_LAST=last)
            written = (self.dir / "out").read_bytes()
            self.assert_no_litter(case)
            self.assertNotIn(b"damaged", done.stderr, case)
            if done.returncode != good.returncode:
                self.assert_stopped_cleanly(done, case)
                stops += 1
                if written == OLD:
                    continue
            elif repeatable:
                self.assertEqual(lasting(done.stdout), lasting(good.stdout), case)
            if repeatable:
                self.assertEqual(lasting(written), lasting(whole), case)
            else:
                self.adversary("verify", "out")
        self.assertGreater(stops, 0, args)

    def test_allocations_fail_in_the_short_commands(self):
        for algo in ("list", ROOT / "examples" / "kpt.lua", "partition"):
            self.sweep("run", "jobs", "--algo", algo, "-m", 2, "-o", "out")
        self.sweep("run", "jobs", "-m", 2, "-o", "out", "--algo",
                   f"exec:{sys.executable} -S {ROOT / 'examples' / 'greedy.py'}")
        self.sweep("opt", "jobs", "-m", 2, "-o", "out", "--json")
        self.sweep("reproduce", "cover-m4", "--strategy", "-o", "out")
        for ending in ("xz", "gz"):
            (self.dir / f"out.{ending}").symlink_to("out")
            self.sweep("opt", "jobs", "-m", 2, "--threads", 1, "-o", f"out.{ending}")
            self.adversary("opt", "jobs", "-m", 2, "-o", f"packed.{ending}")
            self.sweep("verify", f"packed.{ending}")
        self.sweep("ceiling", "-m", 4, "-o", "out")
        self.sweep("algos", "--json")
        self.sweep("help", "man")

    def test_allocations_fail_in_verify_and_show(self):
        self.adversary("run", "jobs", "--algo", ROOT / "examples" / "kpt.lua", "-m", 2, "-o", "lua")
        self.sweep("verify", SEQUENCE, STRATEGY, "lua", "--json")
        for file, form in ((SEQUENCE, "svg"), (SEQUENCE, "html"), (STRATEGY, "dot"),
                           (STRATEGY, "text"), (SAMPLES / "plots" / "log.jsonl", "tikz")):
            self.sweep("show", file, "--format", form, "-o", "out")
        for file in SEQUENCE, STRATEGY:
            self.sweep("explain", file, "-o", "out")

    def test_allocations_fail_in_the_long_commands(self):
        for args in ((*SEARCH, "--threads", 2, "--log", "log", "--csv", "csv"),
                     ("game", "config", "--threads", 2),
                     ("resume", "run", "--evals", 2000),
                     ("shrink", SEQUENCE, "--evals", 200)):
            self.sweep(*args, "-o", "out", repeatable=False)

    def test_a_large_result_is_whole_or_absent_under_every_limit(self):
        (self.dir / "many").write_text("1 " * 60000)
        statuses = set()
        for megabytes in (*range(14, 32, 2), 100):
            self.reset()
            done = self.attempt(["run", "many", "--algo", "list", "-m", 2, "-o", "out"],
                                [(resource.RLIMIT_AS, megabytes << 20)])
            statuses.add(done.returncode)
            self.assert_no_litter(megabytes)
            if done.returncode:
                self.assert_stopped_cleanly(done, megabytes)
                self.assertEqual((self.dir / "out").read_bytes(), OLD)
            else:
                self.assertIn("offline", json.loads((self.dir / "out").read_text()))
        self.assertEqual(statuses, {0, 2})

    def test_threads_and_tables_fit_the_limits(self):
        grid = "search --algo list -m 4 --method exhaustive --grid 30 --max-jobs 14 --time 0.2"
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            for args in (GAME, grid.split()):
                done = self.attempt([*args, "--threads", 64], [(kind, 100 << 20)])
                self.assertIn(done.returncode, (0, 3), done.stderr)
                self.assertRegex(done.stderr, rb"warning: using \d of 64 threads")

    def test_bad_settings_of_openmp_cost_threads_only(self):
        for setting in ("OMP_STACKSIZE=16k", "OMP_STACKSIZE=1000000G", "OMP_STACKSIZE=junk",
                        "GOMP_STACKSIZE=99999999999", "OMP_THREAD_LIMIT=1", "OMP_DYNAMIC=true",
                        "OMP_NUM_THREADS=0", "GOMP_CPU_AFFINITY=999", "FAULT_THREADS=0"):
            for args in (GAME, SEARCH):
                done = self.attempt([*args, "--threads", 3], **dict([setting.split("=")]))
                self.assertEqual(done.returncode, 0, (setting, done.stderr))

    def test_bench_runs_without_a_second_thread(self):
        done = self.attempt("bench --evals 500 --time 0.01".split(), FAULT_THREADS=0)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_thread_that_openmp_cannot_start_after_all_is_no_verdict(self):
        done = self.attempt([*SEARCH, "--threads", 3], FAULT_THREADS=2)
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, rb"(?s)Thread creation failed.*adversary: .*--threads")

    def test_a_full_stack_is_no_crash(self):
        (self.dir / "deep").write_text('{"a":' * 2000 + "1" + "}" * 2000)
        done = self.attempt(["verify", "deep"], [(resource.RLIMIT_STACK, 100 << 10)])
        self.assert_stopped_cleanly(done, "stack")

    def test_search_and_opt_survive_errors_in_glpk(self):
        chance = random.Random(1)
        sizes = [chance.randrange(200, 900) for _ in range(120)]
        (self.dir / "many").write_text(" ".join(map(str, sizes)))
        opt = ["opt", "many", "-m", 45, "--evals", 2000000]
        for args in (SEARCH, opt):
            for period in (1, 3):
                done = self.attempt([*args, "--threads", 2, "--json"], FAULT_SIMPLEX=period)
                self.assertIn(done.returncode, (0, 3), done.stderr)
                self.assertEqual(done.stderr.count(b"GLPK failed (Assertion failed"), 1, args)
                result = json.loads(done.stdout)
                if args is SEARCH:
                    self.adversary("verify", "-", stdin=done.stdout.decode())
                else:
                    best = int(self.result(*opt[:4])["offline"]["value"])
                    self.assertTrue(int(result["bound"]) <= best <= int(result["offline"]["value"]))


if __name__ == "__main__":
    unittest.main()
