"""The source keeps to its layers, and the check of that can fail."""
import subprocess
import sys
import unittest

from harness import ROOT, CommandTest


class Layers(CommandTest):
    def check(self, folder):
        return subprocess.run([sys.executable, ROOT / "scripts/layers.py", folder], text=True,
                              capture_output=True)

    def refuses(self, files, saying):
        for name, header in files.items():
            (self.dir / name).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / name).write_text(header and f"#include {header}\n")
        done = self.check(self.dir)
        self.assertEqual(done.returncode, 1)
        self.assertIn(saying, done.stderr)

    def test_the_source_passes(self):
        done = self.check(ROOT / "src")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_the_checker_may_not_reach_the_offline_search_however_it_is_spelt(self):
        for header in '"opt/opt.h"', "<opt/opt.h>", '"../opt/opt.h"':
            self.refuses({"opt/opt.h": "", "verify/a.c": header},
                         "a.c:1: verify may not include opt/opt.h")

    def test_nor_by_way_of_an_algorithm(self):
        self.refuses({"adversary/game.h": "", "algos/a.h": '"adversary/game.h"'},
                     "algos may not include")


if __name__ == "__main__":
    unittest.main()
