"""Every stored result verifies, and is small enough to keep."""
import unittest

from harness import ROOT, CommandTest


class StoredResults(CommandTest):
    def test_the_results_verify_and_are_under_a_megabyte(self):
        results = sorted((ROOT / "results").rglob("*.json"))
        self.assertTrue(results)
        for path in results:
            self.assertLess(path.stat().st_size, 1_000_000, path)
        verdicts = self.result("verify", *results)["files"]
        self.assertEqual(len(verdicts), len(results))

    def test_the_samples_of_each_version_verify_however_they_are_saved(self):
        for path in (ROOT / "tests/samples/adversary-1").glob("*.json"):
            for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
                (self.dir / "r.json").write_text(path.read_text(), encoding, newline="\r\n")
                self.assertRegex(self.adversary("verify", "r.json").stdout, "verified|estimate")


if __name__ == "__main__":
    unittest.main()
