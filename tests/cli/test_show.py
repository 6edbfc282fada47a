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
    def show(self, path, name="text", *flags):
        return self.adversary("show", path, "--format", name, *flags).stdout

    def picture(self, path, *flags):
        root = ElementTree.fromstring(self.show(path, "svg", *flags))
        return root, ["".join(text.itertext()) for text in root.iter(SVG + "text")]

    def changed(self, path, **keys):
        (self.dir / "changed.json").write_text(json.dumps(json.loads(path.read_text()) | keys))
        return "changed.json"

    def test_schedules_stand_side_by_side_in_the_terminal(self):
        text = self.show(SEQUENCE)
        self.assertRegex(text, r"online: makespan 3 +optimum: makespan 2")
        self.assertRegex(text, r"0 \[A-+1-+\]\[B-+2-+\] 3 +0 \[A-+1-+\]\[A-+1-+\] +2\n")
        self.assertRegex(text, r"\n +0 +1 +2 +3 +0 +1 +2 +3\n\n +Jobs +Sizes\nA +1–2 +2 × 1\n")
        self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_boxes_are_as_tall_as_their_jobs(self):
        root, texts = self.picture(SEQUENCE)
        self.assertIn("Ratio 3/2 = 1.500000 against list", texts)
        heights = [float(box.get("height")) for box in root.findall(SVG + "rect")[1:7]]
        self.assertEqual([round(height / min(heights)) for height in heights], [1, 2, 1, 1, 1, 2])

    def test_a_dot_marks_the_short_machine_among_many(self):
        self.adversary("run", "-", "--algo", "list", "-m", 500, "--objective", "cover",
                       "-o", "big.json", stdin="1 " * 500 + "500 " * 499)
        root, texts = self.picture("big.json")
        self.assertIn("150 of 500 machines (dot: the least)", texts)
        dot = root.findall(SVG + "circle")[-1]
        boxes = [box for box in root.findall(SVG + "rect")[1:] if float(box.get("height")) > 100]
        last = boxes[148]  # of the online machines with a large job
        self.assertAlmostEqual(float(dot.get("cx")), float(last.get("x")) + 3, delta=1)

    def test_a_thousand_machines_make_a_small_picture(self):
        self.adversary("run", "-", "--algo", "list", "-m", 1000, "-o", "big.json",
                       stdin="1 " * 30000 + "30")
        root, texts = self.picture("big.json")
        self.assertIn("150 of 1000 machines", texts)
        self.assertLess(len(root), 12000)
        self.assertRegex(self.show("big.json"), r"\] 60 ")

    def test_the_axis_is_cut_near_the_optimum(self):
        path = ROOT / "results/algorithms/rfill-m4.json"
        root, texts = self.picture(path, "--style", "paper")
        heights = [float(box.get("height")) for box in root.iter(SVG + "rect") if box.get("x")]
        online, offline = heights[:6], sorted(heights[6:12])
        self.assertGreater(min(online), 4)
        self.assertEqual([round(6 * height / offline[-1]) for height in offline],
                         [1, 1, 1, 3, 3, 6])
        self.assertIn("Past 1.5 the axis is not to scale, and the last machine ends at 2.76",
                      " ".join(texts))
        self.assertRegex(self.show(path), r"\[B-*\]\[B-*\]\[B-*\] +1\n(.*\n).*-\+~+\n")
        self.adversary("run", "-", "--algo", "list", "-m", 3, "--objective", "cover",
                       "-o", "r.json", stdin="1 1 1 1e400")
        self.assertRegex(self.show("r.json"), r"\] 1(\.0)?e400 +\d \[")
        for speed, cut in (10, False), (11, True):
            self.adversary("run", "-", "--algo", "list", "--speeds", f"{speed},1", "-o", "r.json",
                           stdin=f"1 {speed}")
            self.assertEqual("not to scale" in " ".join(self.picture("r.json")[1]), cut)

    def test_long_tick_labels_keep_clear_of_the_axis_names(self):
        path = ROOT / "results/algorithms/biased-greedy-m3.json"
        root, _ = self.picture(path, "--style", "paper")
        texts = {"".join(text.itertext()): text for text in root.iter(SVG + "text")}
        size = float(texts["200000"].get("font-size"))
        self.assertGreater(float(texts["200000"].get("x")) - 6 * 0.55 * size,
                           float(texts["size"].get("x")) + size)

    def test_long_numbers_are_shown_in_units_of_the_optimum(self):
        self.adversary("run", "-", "--algo", "list", "-m", 2, "-o", "long.json",
                       stdin="1e400 1e400 2e400")
        texts = self.picture("long.json")[1]
        self.assertIn("Makespan on 2 machines. Sizes are in units of the optimum.", texts)
        self.assertIn("jobs 1–2: 2 × 1/2", texts)

    def test_a_number_has_one_rounding_and_no_long_fraction(self):
        path = ROOT / "results/kpt/m12.json"  # 43017047252409039/22751618061920000 = 1.8907247...
        jobs = " ".join(json.loads(path.read_text())["jobs"])
        page = re.sub(r"<script.*</script>", "", self.show(path, "html"), flags=re.S)
        for text in [self.show(path), " ".join(self.picture(path)[1]), page,
                     self.adversary("explain", path).stdout, self.adversary("verify", path).stdout,
                     self.adversary("run", "-", "--algo", "kpt:alpha=1.89072", "-m", 12,
                                    stdin=jobs).stdout]:
            self.assertIn("1.890724", text)
            for digits in re.findall(r"1\.89\d*", text):
                self.assertTrue("1.890724".startswith(digits), digits)
            self.assertNotRegex(text, r"\d{8}/\d|\d/\d{8}")

    def test_a_job_has_the_colour_of_its_phase_and_later_ones_are_darker(self):
        root, texts = self.picture(SAMPLES / "adversary-1/kpt-m12.json")
        explained = self.adversary("explain", SAMPLES / "adversary-1/kpt-m12.json").stdout
        phases = re.findall(r"^([A-J])  (\S+)", explained, re.M)
        self.assertEqual([jobs for _, jobs in phases], ["1–12", "13–15", "16–23", "24–26", "27"])
        self.assertLessEqual({f"{letter}: {jobs}" for letter, jobs in phases[:-1]}, set(texts))
        fills = [box.get("fill") for box in root.findall(SVG + "rect")]
        legend = fills[-len(phases):]
        self.assertEqual([fills[1:28].count(fill) for fill in legend], [12, 3, 8, 3, 1])
        greys = [sum(weight * part for weight, part in zip((.3, .59, .11), bytes.fromhex(fill[1:])))
                 for fill in legend]
        self.assertGreater(min(a - b for a, b in zip(greys, greys[1:])), 30)

    def test_real_time_has_an_axis_and_release_marks(self):
        self.adversary("run", "-", "--algo", "lpt", "-m", 2, "--arrival", "realtime",
                       "-o", "r.json", stdin="1 3\n2 0\n")
        root, texts = self.picture("r.json")
        ticks = {"".join(text.itertext()): float(text.get("x")) for text in root.iter(SVG + "text")
                 if text.get("text-anchor") == "middle"}
        marks = [float(mark.get("points").split(",")[0]) for mark in root.iter(SVG + "polygon")]
        self.assertAlmostEqual(marks[0], ticks["0"], delta=0.1)
        self.assertAlmostEqual(marks[1], ticks["3"], delta=0.1)
        self.assertIn("job 2: 1, released at 3", texts)
        self.assertRegex(self.show("r.json"), r"\n +v +v +v +v\n")

    def test_the_slowest_speed_is_one(self):
        self.adversary("run", "-", "--algo", "earliest-finish", "--speeds", "3000,6000",
                       "-o", "r.json", stdin="2 4")
        for text in self.show("r.json"), " ".join(self.picture("r.json")[1]):
            self.assertIn("with speeds 1, 2.", text)
            self.assertIn("online: makespan 3", text)

    def test_a_long_title_is_folded_and_not_cut(self):
        name = " ".join(f"word{number}" for number in range(35))
        texts = self.picture(self.changed(SEQUENCE, algorithm={"name": name}))[1]
        self.assertIn(name, " ".join(texts))
        self.assertLess(max(map(len, texts)), 100)

    def test_the_paper_style(self):
        for path in SEQUENCE, STRATEGY, SAMPLES / "plots/sweep.csv":
            root, texts = self.picture(path, "--style", "paper", "--width", 240)
            self.assertEqual(root.get("width"), "240pt")
            self.assertNotIn("Ratio", " ".join(texts))
            tikz = self.show(path, "tikz", "--style", "paper")
            self.assertIn(r"x=\linewidth/", tikz)
            self.assertNotRegex(tikz, r"Ratio|family|bfseries")
        self.assertIn(r"$1/2+\varepsilon $",
                      self.show(ROOT / "results/algorithms/lpt-m4.json", "tikz"))
        self.refused("show", SEQUENCE, "--style", "paper", saying="for SVG and TikZ")

    def test_a_strategy_is_drawn_to_a_depth_or_from_a_case(self):
        path = ROOT / "results/game/cover-m6.json"
        self.assertEqual(re.findall(r"^Case (\d+)", self.show(path, "text", "--depth", 2), re.M),
                         ["1", "2", "3", "4", "5"])
        part = "--from", 5, "--depth", 1
        self.assertEqual(re.findall(r"(\d+) -> (\d+)", self.show(path, "dot", *part)),
                         [("5", "6"), ("5", "37")])
        texts = " ".join(self.picture(path, *part)[1])
        self.assertIn("17 → 18 more", texts)
        self.assertIn("This is 3 of 55 cases, from case 5 to depth 1.", texts)
        self.assertNotIn("QED", self.show(path, "text", "--from", 5))
        large = ROOT / "results/game/stretching-m6.json"
        self.assertRegex(" ".join(self.picture(large)[1]), r"of 1032 cases, from case 1 to depth")
        self.refused("show", large, "--depth", 99, "-o", "a.svg", saying="lower --depth")
        self.refused("show", path, "--from", 56, saying="the cases are 1 to 55")
        self.refused("show", path, "--depth", 2, "-o", "a.html", saying="whole strategy")
        self.refused("show", SEQUENCE, "--depth", 2, saying="only a strategy")

    def test_every_sample_shows_in_every_format(self):
        for path in (SAMPLES / "adversary-1").iterdir():
            with self.subTest(path.name):
                self.assertRegex(self.show(path), "(?i)makespan|cover")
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
        self.assertIn(r"$<$b$>$\&\$\_$\backslash $x\{?", self.show(path, "tikz"))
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
            self.assertRegex(drawn.stdout, r"offline 1(e17000)?\b")

    def test_the_binstretch_dialect_verifies_and_shows(self):
        self.adversary("game", "-m", 2, "--known-opt", 3, "--target", "4/3", "-o", "game.json")
        self.adversary("show", "game.json", "--format", "binstretch", "-o", "tree.dot")
        self.assertIn("4/3", self.adversary("verify", "tree.dot").stdout)
        self.assertIn("ratio below 4/3", self.show("tree.dot"))

    def test_plots(self):
        for name, dots, ending in [("sweep.csv", 4, "1.875"), ("log.jsonl", 3, "1.75")]:
            root, _ = self.picture(SAMPLES / "plots" / name)
            heights = [float(dot.get("cy")) for dot in root.iter(SVG + "circle")][:-1]
            self.assertEqual(len(set(heights)), dots)
            self.assertEqual(heights, sorted(heights, reverse=True))
            self.assertIn(f"ending at {ending}", self.show(SAMPLES / "plots" / name))

    def test_what_search_writes_can_be_plotted(self):
        self.adversary("search", "--algo", "list", "-m", "2..3", "--evals", 1000, "--threads", 1,
                       "--csv", "sweep.csv", "--log", "log.jsonl")
        for name in ["sweep.csv", "log.jsonl"]:
            self.assertIn("ending at 1.66666", self.show(name))
            self.assertIn("against list\n", self.show(name))
            self.assertIn("Against list:", self.picture(name, "--style", "paper")[1])
        self.adversary("search", "--algo", "kpt:alpha=1.5..1.6:0.1", "-m", 2, "--evals", 100,
                       "--threads", 1, "--csv", "alpha.csv")
        self.assertIn("Ratio by α against kpt", self.picture("alpha.csv")[1])
        self.adversary("game", "-m", "2..3", "--grid", 2, "--threads", 1, "--csv", "game.csv")
        self.assertIn("against every deterministic algorithm", self.show("game.csv"))

    def test_other_files_are_refused(self):
        self.refused("show", "-", stdin="1 2 3", saying="adversary run")
        self.refused("show", "-", stdin="m,ratio\n2,x\n", saying="input:2: 'x'")
        self.refused("show", "-", stdin="m,ratio\ncount,r\n2,2\n", saying="second header row")
        self.refused("show", "-", stdin="m,ratio\n2,inf\n", saying="no finite ratio")


if __name__ == "__main__":
    unittest.main()
