"""The published adversaries."""
import json
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest


class Reproduce(CommandTest):
    def verified(self, *args):
        result = self.result("reproduce", *args)
        self.adversary("verify", "-", stdin=json.dumps(result))
        return result

    def test_every_row_of_the_table_matches(self):
        rows = self.result("reproduce", "--all")["rows"]
        self.assertEqual({row["verdict"] for row in rows}, {"ok"})
        listing = self.adversary("reproduce", status=2).stderr.splitlines()[:-1]
        self.assertLessEqual({line.split()[0] for line in listing}, {row["name"] for row in rows})

    def test_known_ratios(self):
        for ratio, *args in [("13/7", "graham", "-m", 7), ("7/4", "kpt-m4"), ("9/5", "kpt-m5"),
                             ("6", "cover-greedy", "-m", 6), ("19/15", "lpt-offline", "-m", 5),
                             ("9/7", "lpt-offline", "-m", 5, "--objective", "cover"),
                             ("50", "related-unbounded", "--speeds", "25,1/2"),
                             ("inf", "cover-greedy", "--algo", "kpt-mean:alpha=4")]:
            self.assertEqual(self.verified(*args)["ratio"], ratio, args)

    def test_kpt_large_beats_alpha(self):
        result = self.verified("kpt-large", "-m", 300, "--algo", "kpt:alpha=1.93")
        self.assertGreater(Fraction(result["ratio"]), Fraction("1.937"))

    def test_kpt_large_finds_the_alpha_of_a_script(self):
        script, built_in = (Fraction(self.verified("kpt-large", "-m", 20, "--algo", algo)["ratio"])
                            for algo in (ROOT / "examples" / "kpt.lua", "kpt"))
        self.assertAlmostEqual(script, built_in, delta=1e-5)

    def test_a_claim_for_every_algorithm_holds_against_each(self):
        for names, algos, machines in [
                ("fkt", "list kpt kpt-after kpt-mean bfkv albers", "2..9,30"),
                ("ps-thirds ps-epsilon", "list azar-regev best-of", "6..9"),
                ("cover-m2 cover-m3 cover-m4", "list fill fill:beta=0.9 slow-fast kpt kpt-mean",
                 "4..7"),
                ("related-known", "list slow-fast", "2..6"),
                ("related-decreasing", "list biased-greedy", "2..6")]:
            for name in names.split():
                for algo in algos.split():
                    rows = self.result("reproduce", name, "--algo", algo, "-m", machines)["rows"]
                    self.assertEqual({row["verdict"] for row in rows}, {"ok"}, (name, algo))

    def test_strategies_hold_against_every_reply(self):
        for ratio, *args in [("169/99", "fkt", "-m", 7), ("3/2", "cover-m2", "-m", 5),
                             ("7/4", "cover-m4", "-m", 5), ("4/3", "ps-thirds", "-m", 7),
                             ("9/8", "ps-epsilon", "-m", 3, "--target", "9/8"),
                             ("100/28", "related-known", "--speeds", "1,100,1,1")]:
            result = self.verified(*args, "--strategy")
            self.assertEqual(result["kind"], "strategy")
            self.assertGreaterEqual(Fraction(result["ratio"]), Fraction(ratio))

    def test_a_distribution_scores_the_named_algorithm(self):
        row = self.verified("cover-yao-sqrt", "-m", 9)["published"]
        self.assertEqual((row["expectation"], row["best_deterministic"]), ("1/3", "5/9"))

    def test_a_claim_is_not_stretched_to_other_algorithms(self):
        for args in [("graham", "--algo", "kpt"), ("kpt-m4", "--algo", "kpt:alpha=3"),
                     ("fkt", "--algo", "best-of"), ("cover-greedy", "--algo", "rfill"),
                     ("ps-thirds", "--algo", "ps-a1")]:
            self.assertEqual(self.verified(*args)["published"]["verdict"], "no claim", args)

    def test_refusals(self):
        for saying, *args in [("Did you mean 'graham'", "grahm"), ("use -m 4", "kpt-m4", "-m", 5),
                              ("power of two", "cover-yao-log", "-m", 6),
                              ("promise", "cover-greedy", "--algo", "fill"),
                              ("no release times", "fkt", "--algo", "lpt"),
                              ("drop --strategy", "graham", "--strategy"),
                              ("drop --speeds", "fkt", "--speeds", "1,2"),
                              ("one fast machine", "related-known", "--speeds", "1,2,90"),
                              ("drop --algo", "--all", "--algo", "list")]:
            self.refused("reproduce", *args, saying=saying)


if __name__ == "__main__":
    unittest.main()
