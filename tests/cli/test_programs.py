"""A result keeps its program, which users edit and run on other machines."""
import json
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest, import_package

GRAHAM = [{"move": "sand", "level": 1, "grains": 20, "halvings": 0}, {"move": "close"}]


class Programs(CommandTest):
    def play(self, moves, *flags, algo="list", m=4):
        (self.dir / "p.json").write_text(json.dumps(moves))
        return self.result("search", "--algo", algo, "-m", m, "--start", "p.json",
                           "--method", "program", *flags)

    def test_a_result_runs_again_on_its_own_machines_and_on_others(self):
        found = self.result("search", "--algo", "kpt:alpha=1.939", "-m", 60, "--from-scratch",
                            "--method", "phases", "--evals", 20000, "-o", "r.json")
        sweep = self.result("search", "--start", "r.json", "-m", "10,60,400", "--method", "program")
        few, same, many = sweep["results"]
        self.assertEqual(same["program"], found["program"])
        self.assertEqual(same["algorithm"], found["algorithm"])
        self.assertAlmostEqual(Fraction(same["ratio"]), Fraction(found["ratio"]), delta=1e-4)
        self.assertLess(Fraction(few["ratio"]), Fraction("1.9"))
        self.assertGreater(Fraction(many["ratio"]), Fraction("1.92"))
        tuned = self.result("search", "--start", "r.json", "-m", 400, "--evals", 20000)
        self.assertGreater(Fraction(tuned["ratio"]), Fraction("1.935"))

    def test_a_program_that_was_not_run_on_all_machines_is_kept_and_named(self):
        # Its input on all the machines would be too long for this memory.
        found = self.result("search", "--algo", "kpt:alpha=1.939", "-m", 2000, "--from-scratch",
                            "--evals", 8000, "--memory", "8M", "-o", "r.json")
        self.assertLess(Fraction(found["ratio"]), Fraction("1.87"))
        self.assertRegex(found["made"]["work"]["note"], r"scored about 1\.9\d+ on \d+ machines")
        run = self.result("search", "--start", "r.json", "--method", "program")
        self.assertGreater(Fraction(run["ratio"]), Fraction("1.89"))

    def test_a_default_that_depends_on_the_machines_follows_them(self):
        for algo, betas in ("fill", ["2/3", "4/7"]), ("fill:beta=1/2", ["1/2", "1/2"]):
            self.adversary("search", "--algo", algo, "-m", 8, "--evals", 500, "-o", "r.json")
            sweep = self.result("search", "--start", "r.json", "-m", "2,4", "--evals", 500)
            self.assertEqual([row["algorithm"]["beta"] for row in sweep["results"]], betas)

    def test_a_kept_program_has_no_idle_move_and_the_optimum_for_its_unit(self):
        for seed in *range(8), 39, 44:  # tuning leaves an idle move on the last two
            moves = self.result("search", "--algo", "kpt:alpha=1.83", "-m", 6, "--from-scratch",
                                "--method", "phases", "--evals", 30000, "--seed", seed)["program"]
            self.assertNotIn(0, [move.get("share") for move in moves])
            ratio = Fraction(self.play(moves, algo="kpt:alpha=1.83", m=6)["ratio"])
            if moves[-2]["move"] == "lift" and "slope" not in moves[-2]:
                self.assertLess(1 + moves[-2]["level"], ratio + 0.001)

    def test_a_program_by_hand(self):
        for moves in (GRAHAM, {"program": GRAHAM}):
            found = self.play(moves, m=5)
            self.assertEqual((found["ratio"], len(found["jobs"])), ("9/5", 101))
        blocks = [{"move": "block", "level": "1/4"}, {"move": "block", "level": 1, "share": 0.25}]
        found = self.play(blocks)
        sizes = [Fraction(job) / Fraction(found["jobs"][-1]) for job in found["jobs"]]
        self.assertEqual(sizes, [Fraction(1, 4)] * 4 + [1])
        cover = [{"move": "block", "level": 0.25}, {"move": "close", "share": 0.75}]
        self.assertEqual(self.play(cover, "--objective", "cover")["ratio"], "4")

    def test_an_edit_counts_and_the_old_jobs_do_not(self):
        found = self.play(GRAHAM, m=5)
        found["program"][0]["grains"] = 1
        self.assertEqual(self.play(found, m=5)["ratio"], "3/2")

    def test_the_package_takes_and_gives_programs(self):
        search = import_package().search
        found = search("list", 5, start=GRAHAM, method="program", progress=False)
        self.assertEqual((found.ratio, found.program), (Fraction(9, 5), GRAHAM))

    def test_the_result_gives_the_problem_but_no_command(self):
        self.adversary("search", "--algo", "fill", "-m", 3, "--evals", 3000, "-o", "r.json")
        again = self.result("search", "--start", "r.json", "--evals", 1000)
        self.assertEqual((again["algorithm"]["name"], again["problem"]["objective"]),
                         ("fill", "cover"))
        other = self.result("search", "--algo", "list", "--start", "r.json", "--evals", 1000)
        self.assertEqual(other["problem"], {"objective": "makespan", "machines": 3})
        self.adversary("run", "-", "--algo", ROOT / "examples/kpt.py", "-m", 2, "-o", "py.json",
                       stdin="1 1 2")
        self.refused("search", "--start", "py.json", saying="py.json: .* never run")

    def test_faults_name_the_move_and_the_key(self):
        for move, cause in [({"move": "pour", "level": 1}, '"move" must be "sand"'),
                            ({"move": "lift"}, '"level" is missing'),
                            ({"move": "lift", "level": 1, "shares": 1}, "Did you mean 'share'"),
                            ({"move": "lift", "level": 1, "share": 2}, '"share" must be .* to 1'),
                            ({"move": "lift", "level": "high"}, '"level" must be a number'),
                            ({"move": "sand", "level": 1, "grains": 1.5}, "a whole number")]:
            (self.dir / "p.json").write_text(json.dumps([GRAHAM[0], move]))
            self.refused("search", "--algo", "list", "-m", 3, "--start", "p.json",
                         saying=f'p.json: "program": move 2: .*{cause}')
        (self.dir / "p.json").write_text('[{"move": "block", "level": 1, "share": 0}]')
        self.refused("search", "--algo", "list", "-m", 3, "--start", "p.json", saying="no job")
        (self.dir / "p.json").write_text(json.dumps(GRAHAM))
        self.refused("search", "--algo", "lpt", "-m", 3, "--start", "p.json", saying="job by job")
        self.refused("game", "-m", 3, "--start", "p.json", saying="p.json: .*program")
        (self.dir / "jobs.txt").write_text("1 1 2")
        self.refused("search", "--algo", "list", "-m", 2, "--start", "jobs.txt", "--method",
                     "program", saying='jobs.txt: it has no "program"')
        self.refused("search", "--algo", "list", "-m", 2, "--method", "program", saying="--start")

    def test_the_smallest_jobs_are_scored_as_they_pack(self):
        found = self.play([{"move": "force", "level": -1}, {"move": "close"}], algo="kpt", m=20)
        self.assertEqual(found["ratio"], "3/2")
        (self.dir / "p.json").write_text(json.dumps(found["program"]))
        tuned = self.result("search", "--algo", "kpt", "-m", 20, "--start", "p.json", "--method",
                            "phases", "--evals", 20000)
        self.assertGreater(Fraction(tuned["ratio"]), Fraction("1.89"))


if __name__ == "__main__":
    unittest.main()
