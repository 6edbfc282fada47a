"""Strategies with dominance, as `show` writes them and `search --start` plays them."""
import json
import re
import subprocess
import unittest

from harness import ROOT, CommandTest

SAMPLE = ROOT / "tests/samples/adversary-1/strategy-dominance.json"


def node(loads, jobs, links=(), offline=None):
    made = {"loads": loads.split(), "jobs": jobs.split(), "next": list(links)}
    return made | ({"offline": [jobs.split() for jobs in offline.split("|")]} if offline else {})


def strategy(ratio, nodes, **problem):
    return {"format": "adversary/1", "kind": "strategy", "dominance": True, "ratio": ratio,
            "problem": {"objective": "makespan", "machines": 3, **problem}, "nodes": nodes}


# The real loads fit node 4 and those of node 1 do not, so it is never checked, and must not be met.
TRAP = strategy("11/8", [
    node("0 0 0", "4", [1]),
    node("0 3 0", "4", [4, 2], "4 | 4 |"),
    node("3 0 4", "4", [3], "4 | 4 | 4"),
    node("4 4 3", "8", [], "4 4 | 4 | 8"),
    node("0 4 4", "1/9")])

# The slow machines stand apart, and node 1 serves whichever of them stays empty.
RELATED = strategy("2", [
    node("0 0 0", "2 2", [1, 2, 3]),
    node("0 2 9", "4", [], "2 | 4 | 2"),
    node("0 9 0", "4", [], "2 | 4 | 2"),
    node("2 0 2", "1", [], "1 | 2 | 2")], objective="cover", speeds=["1", "2", "1"])

STRETCHING = strategy("7/6", [
    node("0 0", "1 1", [1, 2]),
    node("-1/2 2", "2 2", [], "1 2 | 1 2"),
    node("1 1/2", "3", [], "1 1 | 3")], machines=2, known_opt="3")


class Dominance(CommandTest):
    def saved(self, document):
        (self.dir / "s.json").write_text(json.dumps(document))
        return "s.json"

    def show(self, path, name):
        return self.adversary("show", path, "--format", name).stdout

    def test_every_picture_says_that_loads_are_bounds(self):
        self.assertIn("If they become at least 4 4 4, go to case 3.", self.show(SAMPLE, "text"))
        self.assertIn("loads, at least", self.show(SAMPLE, "svg"))
        self.assertIn("loads, at least", self.show(SAMPLE, "tikz"))
        drawn = subprocess.check_output(["dot", "-Tplain"], input=self.show(SAMPLE, "dot"),
                                        text=True)
        self.assertIn("loads >= 4 4 4", drawn)
        for name in "text", "svg", "tikz", "dot":
            self.assertRegex(self.show(SAMPLE, name), "in sorted|sorted order")
        proof = self.show(self.saved(RELATED), "text")
        self.assertIn("If they become at most 0 2 9, go to case 2.", proof)
        pages = [self.show("s.json", name) for name in ("text", "svg", "tikz", "dot")]
        for page in [*pages, self.adversary("explain", "s.json").stdout]:
            self.assertRegex(page, "(?s)sorted.*order.*among.*machines.*of.*one.*speed")

    def test_a_link_that_no_play_follows_is_not_drawn(self):
        self.assertNotIn("1/9", self.show(self.saved(TRAP), "text"))

    def test_the_binstretch_dialect_gets_the_real_loads(self):
        tree = self.show(self.saved(STRETCHING), "binstretch")
        self.assertEqual(set(re.findall(r'loads="(.*?)",player=adv', tree)),
                         {"0 0", "1 0", "2 0", "1 1", "2 2"})
        self.assertIn("ratio 4/3", self.adversary("verify", "-", stdin=tree).stdout)

    def test_a_search_starts_from_the_play(self):
        found = self.result("search", "--algo", "list", "--speeds", "1,2,1", "--objective", "cover",
                            "--start", self.saved(RELATED), "--evals", 1, "--threads", 1)
        self.assertEqual(found["jobs"], ["1", "1", "2"])  # in lowest terms


if __name__ == "__main__":
    unittest.main()
