"""Compiles what `show` and `explain` write as LaTeX."""
import json
import re
import shutil
import subprocess
import unittest

from harness import ROOT, CommandTest

RESULTS, SAMPLES = ROOT / "results", ROOT / "tests/samples"
WITH_PROGRAMS = [RESULTS / "kpt/m12.json", RESULTS / "kpt/m100.json"]
FILES = [SAMPLES / "adversary-1/kpt-m12.json", SAMPLES / "adversary-1/kpt-m100.json",
         RESULTS / "algorithms/lpt-m4.json",
         RESULTS / "algorithms/slow-fast-m4.json", RESULTS / "algorithms/rfill-greedy-m4.json",
         RESULTS / "game/cover-m6.json", RESULTS / "game/two-schedules-m6.json",
         SAMPLES / "adversary-1/optimum.json", SAMPLES / "adversary-1/program.json"]
NAME = "\\input{absent}$x^_#%&~--é中" + "w" * 120


def has_tikz():
    return shutil.which("pdflatex") and subprocess.run(["kpsewhich", "tikz.sty"],
                                                       capture_output=True).returncode == 0


@unittest.skipUnless(has_tikz(), "TeX is not installed: texlive-latex-base and texlive-pictures")
class Latex(CommandTest):
    def compile(self, options, calls, preamble=""):
        body = "\n\\clearpage\n".join(self.adversary(*call, "--format", "latex").stdout
                                      for call in calls)
        (self.dir / "all.tex").write_text(
            f"\\documentclass[{options}]{{article}}\\usepackage{{tikz}}{preamble}\n"
            f"\\begin{{document}}\n{body}\n\\end{{document}}\n", encoding="utf-8")
        done = subprocess.run(["pdflatex", "-no-shell-escape", "-halt-on-error", "all.tex"],
                              cwd=self.dir, input="", capture_output=True, encoding="latin-1",
                              timeout=300)
        self.assertEqual(done.returncode, 0, done.stdout[-2000:])
        self.assertEqual(re.findall(r"Overfull.*|Missing character.*",
                                    (self.dir / "all.log").read_text("latin-1")), [])
        return int(re.search(r"\((\d+)\s+pages?", done.stdout)[1])

    def named(self):
        result = json.loads((SAMPLES / "adversary-1/sequence.json").read_text())
        (self.dir / "named.json").write_text(json.dumps(result | {"algorithm": {"name": NAME}}))
        (self.dir / "named.csv").write_text(f"{NAME},ratio,algorithm\n1,2,{NAME}\n2,3,{NAME}\n")
        return "named.json"

    def test_an_explanation_is_about_a_page(self):
        calls = [("explain", path) for path in [*FILES, self.named()]]
        self.assertLessEqual(self.compile("10pt", calls), len(calls) + 2)
        self.compile("twocolumn", calls)

    def test_a_program_adds_at_most_a_third_of_a_page(self):
        calls = [("explain", path) for path in WITH_PROGRAMS]
        self.assertEqual(self.compile("10pt", calls, r"\textheight=1.33\textheight"), len(calls))
        self.compile("twocolumn", calls)

    def test_pictures_fit_the_line(self):
        paths = [WITH_PROGRAMS[0], *FILES[2:], self.named(), "named.csv",
                 SAMPLES / "plots/log.jsonl"]
        self.compile("12pt", [("show", path, "--style", "paper") for path in paths])
        self.compile("twocolumn", [("show", paths[0]), ("show", "named.json"),
                                   ("show", "named.csv"),
                                   ("show", paths[1], "--style", "paper", "--width", 230)])


if __name__ == "__main__":
    unittest.main()
