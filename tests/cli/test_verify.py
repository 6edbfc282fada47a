"""verify accepts what is true and rejects each kind of lie."""
import copy
import json
import unittest

from harness import CommandTest

EXAMPLE = {"format": "adversary/1", "kind": "sequence",
           "problem": {"objective": "makespan", "machines": 2}, "algorithm": {"name": "list"},
           "jobs": ["1", "1", "2"], "online": {"machine": [0, 1, 0], "value": "3"},
           "offline": {"machine": [0, 0, 1], "value": "2", "optimal": True}, "ratio": "3/2"}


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

    def test_a_command_in_a_file_is_not_run(self):
        self.verdict(changed(EXAMPLE, algorithm={"name": "exec", "command": "touch ran"}), 2,
                     "--algo exec:")
        self.verdict(changed(EXAMPLE, algorithm={"name": "best-of", "of": "exec:touch ran"}), 2,
                     "built-in")
        self.assertFalse((self.dir / "ran").exists())
        self.verdict(EXAMPLE, 2, "names its algorithm", "--algo", "kpt")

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
