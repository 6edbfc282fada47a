"""The HTML page, worked through its buttons in headless Chromium."""
import html
import json
import os
import pathlib
import re
import shutil
import subprocess
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest
from test_dominance import RELATED, STRETCHING, TRAP

SAMPLES = ROOT / "tests/samples/adversary-1"
BROWSER = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
NAME = "</script></title><script>document.body.remove()</script><!--"


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Page(CommandTest):
    def browse(self, results):
        frames = ""
        for name, path in results.items():
            page = self.adversary("show", path, "--format", "html").stdout
            self.assertNotRegex(page, r"\b(src|href)=|https?:")
            frames += f'<iframe name="{name}" srcdoc="{html.escape(page)}"></iframe>'
        driver = pathlib.Path(__file__).with_name("page_driver.js").read_text()
        test = self.dir / "test.html"
        test.write_text(f'<meta charset="utf-8"><script>{driver}</script>{frames}')
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 f"--user-data-dir={self.dir / 'profile'}", "--dump-dom"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # as root it does not start otherwise
        done = subprocess.run([BROWSER, *flags, test.as_uri()], capture_output=True, text=True,
                              timeout=300)
        report = re.search(r"<body>(\{.*\})</body>", done.stdout)
        self.assertTrue(report, done.stderr)
        return json.loads(html.unescape(report[1]))

    def check_steps(self, page):
        self.assertEqual([step[1] for step in page["steps"]],
                         [f"online: makespan {value}" for value in [0, 1, 1, 3]])
        self.assertEqual(page["steps"][-1][0],
                         "Job 3 of 3, in phase B, of size 2, goes to machine 0. The ratio is 3/2.")
        self.assertEqual(page["steps"][-1][2], "optimum: makespan 2")
        self.assertTrue(page["title"].endswith(NAME))
        self.assertGreater(page["painted"], 0.2)

    def check_always_lost(self, endings, ratio):
        self.assertGreaterEqual(sum(endings.values()), 4)
        for ending in endings:
            reached = re.fullmatch(r"You lose\..*the ratio is (.*)\.", ending)
            self.assertTrue(reached, ending)
            self.assertTrue(reached[1] == "infinite" or Fraction(reached[1]) >= Fraction(ratio))

    def test_pages(self):
        sequence = json.loads((SAMPLES / "sequence.json").read_text())
        (self.dir / "named.json").write_text(json.dumps(sequence | {"algorithm": {"name": NAME}}))
        self.adversary("run", "-", "--algo", "lpt", "-m", 1, "--arrival", "realtime",
                       "-o", "timed.json", stdin="1 5\n1/2 0\n")
        self.adversary("run", "-", "--algo", "list", "-m", 4, "--objective", "cover",
                       "-o", "tall.json", stdin="1 1 1 1000")
        games = {"stretching": ("4/3", "-m", 2, "--known-opt", 3),
                 "plain": ("3/2", "-m", 2, "--grid", 2),
                 "parallel": ("5/4", "-m", 2, "--grid", 4, "--schedules", 2, "--max-jobs", 4)}
        for name, (ratio, *flags) in games.items():
            self.adversary("game", "--target", ratio, *flags, "-o", name)
        for name, strategy in {"trap": TRAP, "alike": RELATED, "bounds": STRETCHING}.items():
            (self.dir / name).write_text(json.dumps(strategy))
            games[name] = (strategy["ratio"],)

        report = self.browse({"sequence": "named.json", "timed": "timed.json", "tall": "tall.json",
                              "optimum": SAMPLES / "optimum.json",
                              "long": ROOT / "results/kpt/m6.json",
                              "related": SAMPLES / "strategy-related.json",
                              "cover": SAMPLES / "strategy.json", **{name: name for name in games}})
        self.check_steps(report["sequence"])
        self.assertGreater(report["tall"]["painted"], 0.35)  # one machine of four is under 0.25
        self.assertEqual([step[1] for step in report["timed"]["steps"]],
                         [f"online: makespan {value}" for value in [0, "0.5", 6]])
        self.assertEqual(report["optimum"]["steps"][-1][1:], ["optimum: makespan 6"])
        self.assertEqual(report["long"]["steps"][-1][1:],  # as the other formats have it
                         ["online: makespan 1.831865", "optimum: makespan 1"])
        self.check_always_lost(report["cover"], "3/2")
        self.check_always_lost(report["related"], "2000")
        for name, (ratio, *_) in games.items():
            self.check_always_lost(report[name], ratio)


if __name__ == "__main__":
    unittest.main()
