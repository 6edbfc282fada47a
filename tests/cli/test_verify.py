"""verify accepts what is true and rejects each kind of lie."""
import copy
import json
import random
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest

EXAMPLE = {"format": "adversary/1", "kind": "sequence",
           "problem": {"objective": "makespan", "machines": 2}, "algorithm": {"name": "list"},
           "jobs": ["1", "1", "2"], "online": {"machine": [0, 1, 0], "value": "3"},
           "offline": {"machine": [0, 0, 1], "value": "2", "optimal": True}, "ratio": "3/2"}


STRATEGY = json.loads((ROOT / "tests/samples/adversary-1/strategy.json").read_text())
GREEDY = f"exec:python3 {ROOT / 'examples/greedy.py'}"


def hard_sizes(count):
    rng = random.Random(1)
    return " ".join(str(rng.randrange(10**14, 10**15)) for _ in range(count))


def changed(document, **changes):
    """A copy in which online__value="4" sets ["online"]["value"], and None removes a key."""
    document = copy.deepcopy(document)
    for path, value in changes.items():
        *outer, key = path.split("__")
        target = document[outer[0]] if outer else document
        target[key] = value
        if value is None:
            del target[key]
    return document


class Verify(CommandTest):
    def verdict(self, document, status, saying, *flags):
        done = self.adversary("verify", "-", *flags, stdin=json.dumps(document), status=status)
        self.assertRegex(done.stdout + done.stderr, saying)

    def test_ties_may_be_broken_either_way(self):
        for machines in ([0, 1, 0], [0, 1, 1], [1, 0, 0]):
            self.verdict(changed(EXAMPLE, online__machine=machines), 0, "verified: ratio 3/2")

    def test_rejections(self):
        for saying, changes in [
                ("ratio is stated as 8/5", dict(ratio="8/5")),
                ("not infinite", dict(ratio="inf")),
                ("job 1 is on machine 0", dict(online__machine=[0, 0, 0], online__value="4",
                                               ratio="2")),
                ("places 2 jobs", dict(offline__machine=[0, 0])),
                ("machines are 0 to 1", dict(offline__machine=[0, 2, 1])),
                ("machines are 0 to 1", dict(online__machine=[0, -1, 0])),
                ("offline.*stated as 1,", dict(offline__value="1", ratio="3")),
                ("online.*stated as 4,", dict(online__value="4", ratio="2")),
                ("no positive size", dict(jobs=["1", "0", "2"])),
                ("promise is broken", dict(problem__known_opt="3")),
                ("promise is broken", dict(problem__known_sum="5")),
                ("promise is broken", dict(problem__order="decreasing")),
                ("must be promised", dict(algorithm={"name": "azar-regev"})),
                ("exact expectation", dict(online__kind="expectation", online__value="4",
                                           ratio="2")),
                ("there is a better", dict(offline__machine=[0, 1, 1], offline__value="3",
                                           ratio="1"))]:
            with self.subTest(changes):
                self.verdict(changed(EXAMPLE, **changes), 1, "rejected: .*" + saying)

    def test_a_cover_promise_must_be_the_true_optimum(self):
        lie = changed(EXAMPLE, problem={"objective": "cover", "machines": 2, "known_opt": "1"},
                      algorithm={"name": "fill"}, online__value="1", ratio="1",
                      offline={"machine": [0, 1, 0], "value": "1"})
        self.verdict(lie, 1, "optimum is above the one promised")

    def test_a_makespan_promise_may_be_too_high_only_where_jobs_can_make_it_exact(self):
        rough = changed(EXAMPLE, problem__known_opt="3", offline=EXAMPLE["online"], ratio="1")
        self.verdict(rough, 0, "verified")
        both = changed(rough, problem__known_sum="4")
        self.verdict(both, 1, "optimum is below the one promised")
        self.verdict(changed(EXAMPLE, problem__known_opt="2", problem__known_sum="4"), 0, "3/2")

    def test_a_promise_that_must_be_exact_is_not_exported_unproved(self):
        call = ["run", "-", "--algo", "list", "-m", 9, "--known-opt", "any", "--time", "20ms",
                "-o", "r.json"]
        self.refused(*call, "--known-sum", "any", stdin=hard_sizes(70), saying="not proved")
        self.assertFalse((self.dir / "r.json").exists())
        self.adversary(*call, stdin=hard_sizes(70), status=3)
        self.adversary("verify", "r.json")

    def test_a_promise_is_never_passed_over(self):
        for document in EXAMPLE, STRATEGY:
            for key, value in [("known-opt", "2"), ("knownSum", "4"), ("Order", "decreasing"),
                               ("oder", "decreasing"), ("decreasing", True), ("speed", ["1", "2"]),
                               ("known_optimum", 2), ("arival", "realtime"), ("schedule", 2)]:
                for changes in {"problem__" + key: value}, {key: value}, {"more": {key: value}}:
                    self.verdict(changed(document, **changes), 2, f'"{key}" would be ignored')
            self.verdict(changed(document, known_sum="4"), 2, 'directly in "problem"')
            self.verdict(changed(document, problem__opt="2"), 2, 'write "known_opt"')
            self.verdict(changed(document, seed=7, order=3, scheduler="list"), 0, r"\)\n$")
            self.verdict(changed(document, problem__seed=7), 0, "note: .*problem.seed is ignored")

    def test_an_optimum_that_was_not_checked_is_undecided(self):
        for count, evals, advice in [(70, 3000, "allow more --time"), (6000, 1, "too large")]:
            rough = self.result("opt", "-", "-m", 9, "--evals", evals, "--threads", 1,
                                stdin=hard_sizes(count), status=3)
            self.verdict(rough, 0, "not claimed to be optimal")
            boast = changed(rough, offline__optimal=True, bound=None, gap=None)
            for document in boast, changed(rough, bound=rough["offline"]["value"], gap="0"):
                for flags in [], ["-q"], ["--json"]:
                    self.verdict(document, 3, f"(?s)undecided.*{advice}", "--time", "1e-6", *flags)
        drawn = self.adversary("show", "-", stdin=json.dumps(boast))
        self.assertNotIn("optimum", drawn.stdout)

        sequence = self.result("run", "-", "--algo", "list", "-m", 9, "--time", "1ms",
                               stdin=hard_sizes(6000), status=3)
        self.verdict(changed(sequence, offline__optimal=True), 0, "not checked: offline.optimal")

    def test_only_a_whole_proof_passes_in_silence(self):
        estimate = self.result("run", "-", "--algo", "partition", "-m", 2, stdin="1 1 2")
        unplayed = {"loads": ["9", "9"], "jobs": ["1"]}
        for document, note in [(EXAMPLE, "^$"), (estimate, "not a proof"),
                               (changed(EXAMPLE, upper_bound="2"), "not checked: upper_bound"),
                               (changed(STRATEGY, nodes=[*STRATEGY["nodes"], unplayed]), "node 3")]:
            done = self.adversary("verify", "-q", "-", stdin=json.dumps(document))
            self.assertEqual(done.stdout, "")
            self.assertRegex(done.stderr, note)

    def test_a_decimal_may_be_cut_off_anywhere(self):
        result = self.result("reproduce", "graham", "-m", 3)
        for decimal in "1.6", "1.666666666666666666666", 5 / 3, None:
            self.verdict(result | {"ratio_decimal": decimal}, 0, "verified")
        self.verdict(changed(result, ratio_decimal="1.666667"), 1, "ratio_decimal")

    def test_an_interval_holds_its_mean_at_any_size(self):
        for size in "1e400", "1e-400", "1e290":
            result = self.result("run", "-", "--algo", "partition", "-m", 2, stdin=f"{size} " * 6)
            mean = Fraction(result["online"]["value"])
            low, high = (Fraction(result["estimate"][end]) for end in ["low", "high"])
            self.assertTrue(mean * Fraction(9, 10) < low < mean < high < mean * Fraction(11, 10))
            self.verdict(result, 0, "estimate")
            self.verdict(changed(result, estimate__high=1e280), 1, "interval")

    def test_a_tree_has_whole_numbers(self):
        self.adversary("game", "-m", 2, "--known-opt", 3, "--target", "4/3", "-o", "game.json")
        tree = self.adversary("show", "game.json", "--format", "binstretch").stdout
        for old, new in [("R = 4", "R = 4.9"), ("R = 4", "R = 4e1"), ("R = 4", "R = 4,9"),
                         ("S = 3", "S = 3/2"), ("R = 4", "R = 4; R = 5"), ("next=1", "next=1.5"),
                         ("-> 1 ", "-> 1.5 ")]:
            self.assertIn(old, tree)
            self.refused("verify", "-", stdin=tree.replace(old, new), saying=r"line \d+: ")

    def test_algo_must_play_a_part(self):
        optimum = changed(EXAMPLE, kind="optimum")
        for document in EXAMPLE, STRATEGY, optimum:
            for algo in "kpt", GREEDY:
                self.verdict(document, 2, "--algo is only for", "--algo", algo)
        (self.dir / "list.json").write_text(json.dumps(EXAMPLE))
        (self.dir / "own.json").write_text(json.dumps(changed(EXAMPLE, algorithm={
            "name": "exec", "command": "another"})))
        files = self.result("verify", "list.json", "own.json", "list.json", "--algo", GREEDY)
        self.assertEqual([row["unchecked"] for row in files["files"]],
                         [[], ["algorithm.command"], []])
        self.refused("verify", "list.json", "list.json", "--algo", GREEDY, saying="only for")

    def test_a_result_is_read_as_it_was_typed(self):
        text = json.dumps(EXAMPLE, indent=1)
        for typed in [text.replace("{", '{"a": 18446744073709551616, "b": [-1e400],', 1),
                      text.replace('"machines": 2', '"machines": 2.0').replace(" 0,", " 0.00,"),
                      text.replace(" ", "\u00a0"), f"```json\n{text}\n```\n"]:
            self.assertIn("3/2", self.adversary("verify", "-", stdin=typed).stdout)
            self.assertIn("3/2", self.adversary("show", "-", stdin=typed).stdout)
        for typed, cause in [(text.replace('"machines": 2', '"machines": 2.5'), "whole number"),
                             (text.replace('"machines": 2', '"machines": 1e400'), "1 to 1000000"),
                             (text.replace('"3/2"', '"3/2\u00a0"'), "no-break space"),
                             (text.replace('"3/2"', '"3/2",'), "input:34:1: .*comma"),
                             (text.replace('"', "'"), "double quotes"),
                             ("// mine\n" + text, "comment"), ("", "nothing in it")]:
            self.refused("verify", "-", stdin=typed, saying=cause)

    def test_real_time(self):
        true = self.result("reproduce", "lpt-realtime")
        self.verdict(true, 0, "verified")
        self.verdict(changed(true, offline__start=["0", "1000", "0"]), 1, "before its release")
        self.verdict(changed(true, online__start=["0", "0", "999"]), 1, "is free")
        late = changed(true, online__start=["0", "0", "2002"], online__value="4002", ratio="2")
        self.verdict(late, 1, "job 2 does not run when")

    def test_randomised_values_are_worked_out_again(self):
        for algo, word in [("rfill", "verified"), ("partition", "estimate: .*not a proof")]:
            true = self.result("run", "-", "--algo", algo, "-m", 2, stdin="1 1 2")
            self.verdict(true, 0, word)
            self.verdict(changed(true, online__value="1/2", ratio="4"), 1, "online value is stated")
        self.verdict(changed(true, estimate__high=true["estimate"]["low"]), 1, "interval")

    def test_a_family_must_show_its_best_schedule(self):
        team = changed(EXAMPLE, algorithm={"name": "best-of", "of": "[list,ps-a1]"},
                       problem__known_opt="2")
        self.verdict(team, 1, "rejected")

    def test_optima(self):
        optimum = changed(EXAMPLE, kind="optimum", algorithm=None, online=None, ratio=None)
        self.verdict(optimum, 0, "none is better")
        worse = changed(optimum, offline__machine=[0, 1, 1], offline__value="3")
        self.verdict(worse, 1, "there is a better")
        self.verdict(changed(worse, offline__optimal=False), 0, "not claimed to be optimal")

    def test_strategies(self):
        strategy = self.result("reproduce", "cover-m2", "--strategy")
        self.verdict(strategy, 0, "3/2.*every deterministic algorithm")
        self.verdict(changed(strategy, ratio="8/5"), 1, "rejected")

    def test_machines_of_one_speed_share_their_nodes(self):
        strategy = self.result("reproduce", "related-known", "--speeds", "1,90,1,1", "--strategy")
        self.verdict(strategy, 0, "not checked: published\n")

    def test_a_command_in_a_file_is_not_run(self):
        self.verdict(changed(EXAMPLE, algorithm={"name": "exec", "command": "touch ran"}), 2,
                     "--algo exec:")
        self.verdict(changed(EXAMPLE, algorithm={"name": "best-of", "of": "exec:touch ran"}), 2,
                     "built-in")
        self.assertFalse((self.dir / "ran").exists())

    def test_every_file_gets_a_verdict_and_the_gravest_sets_the_status(self):
        (self.dir / "good.json").write_text(json.dumps(EXAMPLE))
        (self.dir / "bad.json").write_text(json.dumps(changed(EXAMPLE, ratio="2")))
        (self.dir / "torn.json").write_text(json.dumps(EXAMPLE)[:50])
        self.adversary("verify", "bad.json", "good.json", status=1)
        files = self.result("verify", "torn.json", "bad.json", "good.json", status=2)["files"]
        self.assertEqual([row["verdict"] for row in files], ["unreadable", "rejected", "verified"])
        self.refused("verify", "torn.json", "none.json", saying=r"(?s)torn\.json.*none\.json")


if __name__ == "__main__":
    unittest.main()
