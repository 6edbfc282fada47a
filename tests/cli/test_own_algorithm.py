"""Lua files and outside programs, through the commands."""
import json
import os
import shlex
import signal
import subprocess
import sys
import time
import unittest

from harness import ADVERSARY, ROOT, CommandTest

GREEDY = "exec:" + shlex.join([sys.executable, str(ROOT / "examples" / "greedy.py")])
TURNS = "n = 0 function place() n = n + 1 return n % 3 + 1 end"


class OwnAlgorithm(CommandTest):
    def test_a_script_is_searched_as_the_built_in_is_and_travels_with_the_result(self):
        script = self.dir / "mine.lua"
        script.write_text((ROOT / "examples" / "kpt.lua").read_text().replace("1.945", "1.75"))
        self.adversary("search", "--algo", "mine.lua", "-m", 4, "--from-scratch", "--target", "7/4",
                       "--evals", 10**7, "--threads", 1, "-o", "found.json")
        script.unlink()
        self.adversary("verify", "found.json")
        found = json.loads((self.dir / "found.json").read_text())
        built_in = self.result("run", "found.json", "--algo", "kpt:alpha=1.75", "-m", 4)
        self.assertEqual(found["online"], built_in["online"])

    def test_a_script_sees_sizes_as_they_were_typed(self):
        (self.dir / "cut.lua").write_text("function place(l, j) return j > 0.5 and 1 or 2 end")
        played = self.result("run", "-", "--algo", "cut.lua", "-m", 2, stdin="0.5 0.25 0.75")
        self.assertEqual(played["online"]["value"], "3/4")

    def test_a_fault_ends_a_search_with_its_cause(self):
        (self.dir / "bad.lua").write_text("function place(l) return l[1] > 0 and 9 or 1 end")
        (self.dir / "turns.lua").write_text(TURNS)
        ahead = ("import json, sys\nfor line in sys.stdin:\n n = len(json.loads(line)['jobs'])\n"
                 " print([n % 2] * n, flush=True)")
        for algo, saying in (("bad.lua", r"returned 9.*\n  on (a job of size|the jobs) \d+"),
                             ("turns.lua", "must be a pure function"),
                             ("exec:exit 7", r"status 7.*\n  input: +{"),
                             ("exec:" + shlex.join([sys.executable, "-c", ahead]), "looks ahead")):
            with self.subTest(algo):
                self.refused("search", "--algo", algo, "-m", 3, "--evals", 3000, "--threads", 1,
                             "--from-scratch", saying=saying)

    def test_a_hidden_memory_is_refused_whatever_course_the_search_takes(self):
        (self.dir / "turns.lua").write_text(TURNS)
        for seed in range(20):
            self.refused("search", "--algo", "turns.lua", "-m", 3, "--evals", 3000, "--threads", 1,
                         "--from-scratch", "--seed", seed, saying="must be a pure function")

    def test_a_stored_command_is_run_only_when_given_again(self):
        algo = GREEDY.replace("exec:", "exec:touch ran; ")
        self.adversary("search", "--algo", algo, "-m", 2, "--target", "3/2", "--threads", 1,
                       "--from-scratch", "--evals", 500, "--checkpoint", "run", "-o", "found.json")
        (self.dir / "ran").unlink()
        self.refused("verify", "found.json", saying="never run")
        self.refused("resume", "run", saying="never run")
        self.refused("resume", "run", "--algo", "list", saying="cannot change")
        self.assertFalse((self.dir / "ran").exists())
        self.assertEqual(self.result("resume", "run", "--algo", algo)["ratio"], "3/2")

    def test_an_edited_script_cannot_take_over_a_checkpoint(self):
        (self.dir / "mine.lua").write_text("function place() return 1 end")
        self.adversary("search", "--algo", "mine.lua", "-m", 2, "--evals", 100, "--checkpoint", "r")
        self.adversary("resume", "r")
        (self.dir / "mine.lua").write_text("function place() return 2 end")
        self.refused("resume", "r", saying="mine.lua has changed")

    def test_ctrl_c_spares_the_program_for_the_last_replay(self):
        with subprocess.Popen([ADVERSARY, "search", "--algo", GREEDY, "-m", "3", "--time", "4m",
                               "--threads", "1", "--from-scratch", "--quiet", "-o", "found.json"],
                              cwd=self.dir, start_new_session=True, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as search:
            while search.poll() is None and not (self.dir / "found.json").exists():
                time.sleep(0.01)
            os.killpg(search.pid, signal.SIGINT)
            summary, complaints = search.communicate()
        self.assertEqual((search.returncode, complaints), (0, ""))
        self.assertIn("ratio", summary)
        self.adversary("verify", "found.json", "--algo", GREEDY)

    def test_a_hung_program_does_not_outlive_adversary(self):
        with subprocess.Popen([ADVERSARY, "run", "-", "-m", "2", "--algo",
                               "exec:echo up >&2; sleep 100 | cat"], stdin=subprocess.PIPE,
                              stderr=subprocess.PIPE) as run:
            run.stdin.write(b"1 2 3")
            run.stdin.close()
            run.stdin = None
            self.assertEqual(run.stderr.readline(), b"up\n")
            run.kill()
            run.communicate(timeout=50)  # the pipe stays open while any descendant lives


if __name__ == "__main__":
    unittest.main()
