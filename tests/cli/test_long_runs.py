"""Signals, kills, damaged files and full disks: nothing that was found may be lost."""
import fractions
import json
import os
import pty
import resource
import shutil
import signal
import subprocess
import sys
import time
import unittest

from harness import ADVERSARY, ROOT, CommandTest

ENDLESS = "search --algo kpt:alpha=1.9 -m 20 --from-scratch --time 4m --threads 1".split()
SHORT = "search --algo kpt:alpha=1.8 -m 5 --from-scratch --evals 300 --threads 1".split()


def ratio(result):
    return fractions.Fraction(result["ratio"])


class LongRuns(CommandTest):
    def start(self, *args, until, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([ADVERSARY, *args], cwd=self.dir, text=True, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        while until and not any(self.dir.glob(until)):
            self.assertIsNone(process.poll())
            time.sleep(0.002)
        return process

    def read(self, name):
        return json.loads((self.dir / name).read_text())

    def checkpoints(self):
        return sorted(self.dir.glob("run/*.state"))

    def test_a_signal_ends_with_the_summary_and_a_checkpoint(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
            with self.subTest(number):
                search = self.start(*ENDLESS, "--checkpoint", "run", until="run/best.json")
                search.send_signal(number)
                summary = search.communicate(timeout=100)[0]
                self.assertEqual(search.returncode, 0)
                self.assertRegex(summary, r"(?m)^ratio")
                self.assertEqual(len(self.checkpoints()), 2)
                stopped = ratio(self.read("run/best.json"))
                (self.dir / "run" / "best.json").unlink()
                self.assertGreaterEqual(ratio(self.result("resume", "run", "--evals", 1)), stopped)
                shutil.rmtree(self.dir / "run")

    def test_kills_at_random_moments_lose_nothing(self):
        subprocess.run([sys.executable, ROOT / "scripts" / "kills.py", ADVERSARY, "--kills", "2",
                        "--longest", "0.15"], check=True, stdout=subprocess.DEVNULL)

    def test_a_kill_before_the_first_checkpoint_resumes_from_another_folder(self):
        (self.dir / "sub").mkdir()
        search = self.start(*ENDLESS, "--checkpoint", "run", "-o", "out.json", until="out.json")
        search.kill()
        search.wait()
        self.assertEqual(len(self.checkpoints()), 1)
        before = ratio(self.read("out.json"))
        (self.dir / "out.json").unlink()
        subprocess.run([ADVERSARY, "resume", "../run", "--evals", "1", "--log", "log"], check=True,
                       cwd=self.dir / "sub", capture_output=True)
        self.assertGreaterEqual(ratio(self.read("out.json")), before)
        self.assertTrue((self.dir / "sub" / "log").exists())

    def test_a_new_budget_replaces_the_old_and_the_log_goes_on(self):
        first = self.result(*SHORT, "--checkpoint", "run", "--log", "log")
        log = (self.dir / "log").read_text()
        self.assertEqual(self.result("resume", "run")["ratio"], first["ratio"])
        second = self.result("resume", "run", "--time", "0.3", "--threads", 2)["made"]
        self.assertNotIn("evals", second["options"])
        self.assertEqual(second["options"]["threads"], "2")
        self.assertGreater(float(second["options"]["time"].rstrip("s")), 0.3)
        longer = (self.dir / "log").read_text()
        self.assertTrue(log and longer.startswith(log))
        for key in ("ratio_decimal", "seconds"):
            values = [json.loads(line)[key] for line in longer.splitlines()]
            self.assertEqual(values, sorted(values))

    def test_a_damaged_checkpoint_falls_back_with_a_warning(self):
        first = self.result(*SHORT, "--checkpoint", "run")
        self.adversary("resume", "run")
        newest = self.checkpoints()[-1]
        newest.write_bytes(newest.read_bytes()[:-9] + b"scribbled")
        done = self.adversary("resume", "run", "--json")
        self.assertEqual(done.stderr.count(f"{newest.name} is damaged"), 1)
        self.assertGreaterEqual(ratio(json.loads(done.stdout)), ratio(first))
        for path in self.checkpoints():
            path.write_bytes(b"")
        self.refused("resume", "run", saying="every checkpoint is damaged")

    def test_a_directory_serves_one_run(self):
        search = self.start(*ENDLESS, "--checkpoint", "run", until="run/best.json")
        search.send_signal(signal.SIGSTOP)
        self.refused("resume", "run", saying="in use by another process")
        search.kill()
        search.wait()
        self.refused(*SHORT, "--checkpoint", "run", saying="holds an earlier run")

    def test_bad_paths_are_refused_at_the_start(self):
        (self.dir / "file").write_text("")
        for flag in ("--output", "--log", "--checkpoint"):
            self.refused(*ENDLESS, flag, "file/x", saying="file/x")
        self.refused("resume", "missing", saying="no checkpoint there")
        self.refused(*SHORT, "--start", "typo", "--from-scratch=false", "--checkpoint", "run",
                     saying="typo")
        self.adversary(*SHORT, "--checkpoint", "run")

    def test_a_full_disk_warns_and_keeps_the_last_good_files(self):
        self.adversary(*SHORT, "--checkpoint", "run", "-o", "out.json", "--log", "log")

        def files():
            return {path: path.read_bytes() for path in self.dir.rglob("*") if path.is_file()}

        before = files()
        search = self.start("resume", "run", "--evals", "3000", until=None, preexec_fn=lambda:
                            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        summary, warnings = search.communicate()
        self.assertRegex(summary, r"(?m)^ratio")
        for what in ("cannot write a checkpoint", "cannot write the log", "out.json"):
            self.assertRegex(warnings, f"warning: .*{what}")
        self.assertEqual(files(), before)

    def test_progress_is_redrawn_on_a_terminal_and_plain_in_a_file(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, terminal)
        search = self.start(*ENDLESS, until=None, stderr=terminal,
                            env={**os.environ, "TERM": "vt100"})
        self.assertRegex(os.read(reader, 999), rb"^\r0:\d\d:\d\d .* scores .*\x1b\[K")
        search.kill()
        line = self.start(*ENDLESS, until=None).stderr.readline()
        self.assertRegex(line, r"^0:\d\d:\d\d  m=20 [ -~]* scores  [\d.]+[kM]?/s  [\d.]+%\n$")


if __name__ == "__main__":
    unittest.main()
