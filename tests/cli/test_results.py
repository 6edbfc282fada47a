"""Every stored result verifies and is small enough to keep, and its program works."""
import json
import unittest

from harness import ROOT, CommandTest


class StoredResults(CommandTest):
    def test_the_results_verify_and_are_under_a_megabyte(self):
        results = sorted(path for name in ("*.json", "*.json.xz")
                         for path in (ROOT / "results").rglob(name))
        self.assertEqual({path.suffix for path in results}, {".json", ".xz"})
        for path in results:
            self.assertLess(path.stat().st_size, 1_000_000, path)
        verdicts = self.result("verify", *results)["files"]
        self.assertEqual(len(verdicts), len(results))

    def test_the_program_of_a_kpt_record_comes_close_to_it(self):
        for machines in *range(5, 21), 50, 100:
            path = ROOT / f"results/kpt/m{machines}.json"
            with self.subTest(path.name):
                ran = self.result("search", "--start", path, "--method", "program")
                self.assertAlmostEqual(float(ran["ratio_decimal"]),
                                       float(json.loads(path.read_text())["ratio_decimal"]),
                                       delta=0.0001)


if __name__ == "__main__":
    unittest.main()
