"""`show --format coq`, as far as it can be tested without Coq. tests/formal has the rest."""
import json
import re
import unittest

from harness import ROOT, CommandTest

GAMES = ROOT / "results/game"


def expand(term, scope):
    """Evaluates a list of the exported file, as formal/Checker.v defines its shorthand."""
    term = re.sub(r"part (\d+) (\d+) \((\w+) (\w+)\)", r"\4['\3'][\1:][:\2]", term)
    term = re.sub(r"times (\d+) \(", r"\1 * one(", term)
    return eval(term.replace("++", "+").replace(";", ","), {"one": lambda x: [x]}, scope)


def nodes_of(text):
    scope = {}
    for name, term in re.findall(r"^Definition ([zm]\d+|node\d+) := (.*)\.$", text, re.M):
        if name.startswith("node"):
            fields = [expand(field, scope) for field in term[len("Node ("):-1].split(") (")]
            scope[name] = dict(zip(["loads", "jobs", "next", "offline"], fields, strict=True))
        else:
            scope[name] = int(term)
    return [node for name, node in scope.items() if name.startswith("node")]


def plain(node):
    return {"loads": sorted(map(int, node["loads"])), "jobs": list(map(int, node["jobs"])),
            "next": node.get("next", []),
            "offline": sorted(sorted(map(int, jobs)) for jobs in node.get("offline", []))}


class CoqExport(CommandTest):
    def export(self, strategy):
        return self.adversary("show", "-", "--format", "coq", stdin=json.dumps(strategy)).stdout

    def test_the_shorthand_stands_for_the_nodes_of_the_file(self):
        layered = self.result("game", "-m", 30, "--sizes", "free", "--target", "1.8")
        text = self.export(layered)
        for shorthand in r"times \d+ \(z", r"times \d+ \(\[", r"\(loads node", r"\(offline node":
            self.assertRegex(text, shorthand)
        self.assertEqual(list(map(plain, nodes_of(text))), list(map(plain, layered["nodes"])))

    def test_a_flawed_strategy_is_written_as_it_is(self):
        strategy = json.loads((GAMES / "cover-m3.json").read_text()) | {"ratio": "7"}
        strategy["nodes"][1]["offline"] = [["-5", "0"], [], [str(10**30)]]
        text = self.export(strategy)
        self.assertIn("lower_bound Cover 3 (KnownOptimum (5)) AnyOrder (7 / 1).", text)
        self.assertEqual(list(map(plain, nodes_of(text))), list(map(plain, strategy["nodes"])))

    def test_fractions_are_made_whole(self):
        text = self.export(self.result("game", "-m", 2, "--known-opt", "1/2", "--grid", 3))
        self.assertIn("multiplied by 6.", text)
        self.assertIn("lower_bound Makespan 2 (KnownOptimum (3)) AnyOrder (4 / 3).", text)

    def test_no_text_of_the_file_or_its_name_is_copied(self):
        strategy = json.loads((GAMES / "cover-m2.json").read_text())
        harmless = self.export(strategy)
        words = '*) Axiom cheat : False. (* "'
        strategy |= {"made": {"command": words}, words: words}
        (self.dir / words).write_text(json.dumps(strategy))
        self.adversary("show", words, "-o", "proof.v")
        self.assertEqual((self.dir / "proof.v").read_text(), harmless)
        self.refused("show", "-", "--format", "coq", stdin=json.dumps(strategy | {"ratio": words}),
                     saying="ratio")

    def test_what_the_statement_does_not_cover_is_refused(self):
        strategy = json.loads((GAMES / "cover-m2.json").read_text())
        problem = strategy["problem"]
        for why, result in {
            "only a strategy": self.result("run", "-", "--algo", "list", "-m", 2, stdin="1 1 2"),
            "several schedules": json.loads((GAMES / "two-schedules-m6.json").read_text()),
            "speeds": strategy | {"problem": problem | {"speeds": ["1", "2"]}},
            "together with a known sum": strategy | {"problem": problem | {"known_sum": "6"}},
            "an infinite ratio": strategy | {"ratio": "inf"},
        }.items():
            (self.dir / "file.json").write_text(json.dumps(result))
            self.refused("show", "file.json", "-o", "proof.v", saying=f"file.json: .*{why}")
            self.assertFalse((self.dir / "proof.v").exists())


if __name__ == "__main__":
    unittest.main()
