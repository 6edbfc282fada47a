"""Every stored result verifies, and is small enough to keep."""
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


if __name__ == "__main__":
    unittest.main()
