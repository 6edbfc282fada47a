"""`show` as text, SVG, TikZ and DOT."""
import json
import re
import subprocess
import unittest
from xml.etree import ElementTree

from harness import ROOT, CommandTest

SAMPLES = ROOT / "tests/samples"
SEQUENCE = SAMPLES / "adversary-1/sequence.json"
STRATEGY = SAMPLES / "adversary-1/strategy.json"
SVG = "{http://www.w3.org/2000/svg}"


class Show(CommandTest):
    def show(self, path, name="text"):
        return self.adversary("show", path, "--format", name).stdout

    def picture(self, path):
        root = ElementTree.fromstring(self.show(path, "svg"))
        return root, [text.text for text in root.iter(SVG + "text")]

    def changed(self, path, **keys):
        (self.dir / "changed.json").write_text(json.dumps(json.loads(path.read_text()) | keys))
        return "changed.json"

    def test_schedules_stand_side_by_side_in_the_terminal(self):
        text = self.show(SEQUENCE)
        self.assertRegex(text, r"online: makespan 3 +optimum: makespan 2")
        self.assertRegex(text, r"0 \[-+1-+\]\[-+2-+\] 3 +0 \[-+1-+\]\[-+1-+\] +2\n")
        self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_boxes_are_as_tall_as_their_jobs(self):
        root, texts = self.picture(SEQUENCE)
        self.assertIn("Ratio 3/2 = 1.500000 against list", texts)
        heights = [float(box.get("height")) for box in root.findall(SVG + "rect")[1:7]]
        self.assertEqual([round(height / min(heights)) for height in heights], [1, 2, 1, 1, 1, 2])

    def test_a_thousand_machines_make_a_small_picture(self):
        self.adversary("run", "-", "--algo", "list", "-m", 1000, "-o", "big.json",
                       stdin="1 " * 30000 + "30")
        root, texts = self.picture("big.json")
        self.assertIn("150 of 1000 machines, evenly spaced by load", texts)
        self.assertLess(len(root), 12000)
        self.assertRegex(self.show("big.json"), r"\] 60 ")

    def test_long_numbers_are_shown_in_units_of_the_optimum(self):
        self.adversary("run", "-", "--algo", "list", "-m", 2, "-o", "long.json",
                       stdin="1e400 1e400 2e400")
        texts = self.picture("long.json")[1]
        self.assertIn("makespan on 2 machines; in units of the offline value", texts)
        self.assertIn("3 jobs: 2 x 0.5, 1", texts)

    def test_every_sample_shows_in_every_format(self):
        for path in (SAMPLES / "adversary-1").iterdir():
            with self.subTest(path.name):
                self.assertRegex(self.show(path), "makespan|cover")
                self.assertRegex(self.picture(path)[1][0], "atio|schedule")
                self.assertIn("\\end{tikzpicture}", self.show(path, "tikz"))

    def test_the_format_follows_the_name(self):
        for name, start in [("a.svg", "<svg"), ("a.TEX", "% Needs"), ("a.html", "<!DOCTYPE"),
                            ("a.dot", "digraph"), ("a.txt", "Theorem")]:
            self.adversary("show", STRATEGY, "-o", name)
            self.assertTrue((self.dir / name).read_text().startswith(start), name)
        self.refused("show", STRATEGY, "-o", "a.png", saying="cannot write .png")
        self.refused("show", SEQUENCE, "-o", "b.dot", saying="only a strategy")
        self.assertFalse((self.dir / "b.dot").exists())

    def test_a_name_stays_text(self):
        name = "<b>&$_\\x{\x1b"
        path = self.changed(SEQUENCE, algorithm={"name": name})
        self.assertIn("Ratio 3/2 = 1.500000 against " + name[:-1] + "?", self.picture(path)[1])
        self.assertIn(r"$<$b$>$\&\$\_\textbackslash{}x\{?", self.show(path, "tikz"))
        self.assertNotIn("\x1b", self.show(path))

    def test_a_false_claim_is_not_drawn(self):
        for path, keys in [(SEQUENCE, {"ratio": "2"}), (STRATEGY, {"ratio": "2"}),
                           (SEQUENCE, {"online": {"machine": [0, 1, 7], "value": "3"}})]:
            done = self.adversary("show", self.changed(path, **keys), status=1)
            self.assertEqual(done.stdout, "")
            self.assertIn("rejected", done.stderr)

    def test_what_was_not_checked_is_not_drawn(self):
        self.adversary("run", "-", "--algo", "list", "-m", 3, "-o", "r.json", stdin="1 1 1 2")
        path = self.changed(self.dir / "r.json", limit="13/8")
        for name in "text", "html":
            self.assertNotIn("13/8", self.show(path, name))
        nodes = json.loads(STRATEGY.read_text())["nodes"]
        nodes[0]["next"].append(3)
        path = self.changed(STRATEGY, nodes=[*nodes, {"loads": ["9", "9"], "jobs": ["77"]}])
        self.assertEqual(self.show(path), self.show(STRATEGY))

    def test_a_command_is_run_only_if_the_user_gives_it(self):
        path = self.changed(SEQUENCE, algorithm={"name": "exec", "command": "touch ran"})
        for name in "text", "svg", "tikz", "html":
            self.assertIn("Not verified", self.show(path, name))
        greedy = f"exec:python3 {ROOT / 'examples/greedy.py'}"
        self.assertNotRegex(self.adversary("show", path, "--algo", greedy).stdout,
                            "Not verified|touch ran")
        mean = {"machine": [0, 1, 0], "value": "200", "kind": "expectation"}
        self.refused("show", self.changed(self.dir / path, online=mean, ratio="100"),
                     saying="--algo exec:")
        self.assertFalse((self.dir / "ran").exists())

    def test_a_strategy_reads_as_a_proof(self):
        proof = self.show(STRATEGY)
        self.assertIn("Case 1. The loads are 0 0. Send 2, 2.\n  If they become 4 0, go to case 2.",
                      proof)
        self.assertIn("the cover is at most 2, while offline 2+2 | 3 has at least 3.", proof)

    def test_graphviz_reads_the_graph(self):
        plain = subprocess.check_output(["dot", "-Tplain"], input=self.show(STRATEGY, "dot"),
                                        text=True)
        self.assertEqual(re.findall(r"^edge (\d) (\d)", plain, re.M), [("1", "2"), ("1", "3")])

    def test_graphviz_draws_long_labels(self):
        for machines, size in ((5000, "1"), (40000, "1"), (2, "1" + "0" * 17000)):
            node = {"loads": ["0"] * machines, "jobs": [size] * 2,
                    "offline": [[size]] * 2 + [[]] * (machines - 2)}
            name = self.changed(ROOT / "results/game/makespan-m2.json", nodes=[node], ratio="1",
                                ratio_decimal="1.000000",
                                problem={"objective": "makespan", "machines": machines})
            drawn = subprocess.run(["dot", "-Tsvg"], input=self.show(name, "dot"), text=True,
                                   capture_output=True, check=True)
            self.assertEqual(drawn.stderr, "")
            self.assertRegex(drawn.stdout, r"offline 10*\b")

    def test_the_binstretch_dialect_verifies_and_shows(self):
        self.adversary("game", "-m", 2, "--known-opt", 3, "--target", "4/3", "-o", "game.json")
        self.adversary("show", "game.json", "--format", "binstretch", "-o", "tree.dot")
        self.assertIn("4/3", self.adversary("verify", "tree.dot").stdout)
        self.assertIn("ratio below 4/3", self.show("tree.dot"))

    def test_plots(self):
        for name, dots, ending in [("sweep.csv", 4, "1.875"), ("log.jsonl", 3, "1.75")]:
            root, _ = self.picture(SAMPLES / "plots" / name)
            heights = [float(dot.get("cy")) for dot in root.iter(SVG + "circle")]
            self.assertEqual(len(set(heights)), dots)
            self.assertEqual(heights, sorted(heights, reverse=True))
            self.assertIn(f"ending at {ending}", self.show(SAMPLES / "plots" / name))

    def test_what_search_writes_can_be_plotted(self):
        self.adversary("search", "--algo", "list", "-m", "2..3", "--evals", 1000, "--threads", 1,
                       "--csv", "sweep.csv", "--log", "log.jsonl")
        for name in ["sweep.csv", "log.jsonl"]:
            self.assertIn("ending at 1.66666", self.show(name))

    def test_other_files_are_refused(self):
        self.refused("show", "-", stdin="1 2 3", saying="adversary run")
        self.refused("show", "-", stdin="m,ratio\n2,x\n", saying="input:2: 'x'")
        self.refused("show", "-", stdin="m,ratio\ncount,r\n2,2\n", saying="second header row")
        self.refused("show", "-", stdin="m,ratio\n2,inf\n", saying="no finite ratio")


if __name__ == "__main__":
    unittest.main()
