#!/usr/bin/env python3
"""The checker in formal/ and scripts/check-formally. These need Coq, so CTest leaves them out."""
import copy
import json
import lzma
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import unittest
from fractions import Fraction

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import ADVERSARY, ROOT, CommandTest  # noqa: E402

GAMES = ROOT / "results/game"
RANDOM_EDITS = int(os.environ.get("RANDOM_EDITS", 8))  # of each strategy

# Each objective under each promise, in any order and with non-increasing sizes.
RULES = [f"{game} --objective {objective}"
         for game in ["-m 3 --grid 6", "-m 3 --known-opt 9", "-m 3 --known-sum 18 --grid 7",
                      "-m 2 --grid 4 --order decreasing", "-m 3 --known-opt 9 --order decreasing",
                      "-m 3 --known-sum 27 --grid 9 --order decreasing",
                      "-m 3 --known-opt 1 --grid 6 --without dominance"]
         for objective in ["makespan", "cover"]]


def edited(strategy, edit):
    strategy = copy.deepcopy(strategy)
    edit(strategy)
    return strategy


def last_with(strategy, key):
    return next(node[key] for node in reversed(strategy["nodes"]) if node.get(key))


def raise_ratio(strategy):
    strategy["ratio"] = str(Fraction(strategy["ratio"]) + Fraction(1, 10**30))


def drop_reply(strategy):
    last_with(strategy, "next").pop()


def drop_packed_job(strategy):
    max(last_with(strategy, "offline"), key=len).pop()


def add_offline_machine(strategy):
    last_with(strategy, "offline").append([])


def pack_on_one_machine(strategy):
    bins = last_with(strategy, "offline")
    bins[:] = [sum(bins, [])] + [[]] * (len(bins) - 1)


FLAWS = {raise_ratio: "No_answer_to_loads", drop_reply: "No_answer_to_loads",
         drop_packed_job: "Packing_of_other_jobs_or_machines",
         add_offline_machine: "Packing_of_other_jobs_or_machines",
         pack_on_one_machine: "Packing_breaks_the_promise|No_answer_to_loads"}


def edit_at_random(strategy, pick):
    """Many of these do no harm. The graph stays as it is."""
    node, problem = pick.choice(strategy["nodes"]), strategy["problem"]
    bins = node.get("offline", [])
    numbers = pick.choice([node["loads"], node["jobs"], *filter(None, bins)])
    at, kind = pick.randrange(len(numbers)), pick.randrange(8)
    promise = next((key for key in problem if key.startswith("known")), None)
    if kind == 0:
        pick.shuffle(numbers)
    elif kind == 1 and bins:
        pick.choice(bins).append(max(bins, key=len).pop())
    elif kind == 2:
        node.pop("offline", None)
    elif kind == 3:
        strategy["dominance"] = not strategy.get("dominance")
    elif kind == 4:
        problem["order"] = "decreasing"
    elif kind == 5 and promise:
        problem[promise] = str(Fraction(problem[promise]) * pick.choice([9, 11]) / 10)
    else:
        numbers[at] = str(Fraction(numbers[at]) + pick.choice([-1, 1]))


class Checker(CommandTest):
    def verdicts(self, strategies):
        """What the checker says in Coq. Starting Coq takes a second, so one run serves for all."""
        batch = "From Adversary Require Import Statement Checker.\n"
        for i, strategy in enumerate(strategies):
            text = self.adversary("show", "-", "--format", "coq", stdin=json.dumps(strategy)).stdout
            definitions = text[text.index("Definition"):text.index("Theorem")]
            batch += f"Module File{i}.\n{definitions}Compute result.\nEnd File{i}.\n"
        shutil.copytree(ROOT / "formal", self.dir, dirs_exist_ok=True)
        (self.dir / "Batch.v").write_text(batch)
        for part in "Statement", "Schedules", "Bag", "Checker", "Batch":
            printed = subprocess.check_output(["coqc", "-q", "-Q", ".", "Adversary", f"{part}.v"],
                                              cwd=self.dir, text=True)
        return re.findall(r"= (.*?)\s+: verdict", printed, re.S)

    def test_it_finds_the_flaws_and_agrees_with_verify(self):
        cases, pick = [], random.Random(17)  # a name, a strategy, and a pattern for the verdict
        for rules in RULES:
            strategy = self.result("game", *rules.split(), "--threads", 1)
            del strategy["ratio_decimal"]
            cases.append((rules, strategy, "^Proved$"))
            cases += [(f"{rules}: {edit.__name__}", edited(strategy, edit), flaw)
                      for edit, flaw in FLAWS.items()]
            for _ in range(RANDOM_EDITS):
                other = edited(strategy, lambda copied: edit_at_random(copied, pick))
                status = subprocess.run([ADVERSARY, "verify", "-"], input=json.dumps(other),
                                        text=True, capture_output=True).returncode
                cases.append((json.dumps(other), other, ["^Proved$", "^Flaw"][status]))
        shared = json.loads((GAMES / "stretching-m4.json").read_text())
        last = len(shared["nodes"]) - 1
        cases += [("shared nodes", shared, "^Proved$"),
                  ("a short cut", edited(shared, lambda s: s["nodes"][0]["next"].append(last)),
                   "Reached_after_other_jobs")]
        verdicts = self.verdicts([strategy for _, strategy, _ in cases])
        for (name, _, expected), verdict in zip(cases, verdicts, strict=True):
            with self.subTest(name):
                self.assertRegex(verdict, expected)


class Script(CommandTest):
    def check(self, *files, status, program=ADVERSARY):
        done = subprocess.run([ROOT / "scripts/check-formally", *files], cwd=self.dir, text=True,
                              env=os.environ | {"ADVERSARY": str(program)}, capture_output=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def test_it_prints_theorems_and_refuses_flaws_and_assumptions(self):
        (self.dir / "-my file.json.xz").write_bytes(
            lzma.compress((GAMES / "decreasing-m4.json").read_bytes()))
        raised = edited(json.loads((GAMES / "cover-m6.json").read_text()), raise_ratio)
        (self.dir / "raised.json").write_text(json.dumps(raised))
        program = self.dir / "exporter"
        program.write_text(f"""#!/bin/sh
            [ "$5" = admitted ] || exec "{ADVERSARY}" "$@"
            echo 'Theorem bound : False. Admitted.'""")
        program.chmod(0o755)
        printed = self.check("-my file.json.xz", "raised.json", "admitted", GAMES / "cover-m6.json",
                             status=1, program=program).stdout
        closed = r"\nClosed under the global context\n"
        for expected in [
            r"-my file.json.xz: proved\n.*\n +: lower_bound Makespan 4 NothingKnown NonIncreasing "
            r"\(19 / 16\)" + closed,
            r"raised.json: not proved\n.*\nError:.*\s+\"Flaw_at_node \d+\s+\(No_answer_to_loads",
            r"admitted: not proved, since it has assumptions\n(.*\n)*Axioms:",
            r"cover-m6.json: proved\n.*\n +: lower_bound Cover 6 \(KnownOptimum 30\) AnyOrder "
            r"\(30 / 17\)" + closed,
        ]:
            self.assertRegex(printed, expected)

    def test_a_file_that_cannot_be_put_to_coq_is_bad_input(self):
        done = self.check(GAMES / "two-schedules-m6.json", "missing.json", status=2)
        self.assertRegex(done.stderr, "does not cover several schedules.*\n.*missing.json")
        self.assertIn("Usage", self.check(status=2).stderr)


if __name__ == "__main__":
    unittest.main()
