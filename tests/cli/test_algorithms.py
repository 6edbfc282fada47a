"""The built-in algorithms against plain models of their definitions, on seeded inputs."""
import math
import random
import unittest
from fractions import Fraction

from harness import CommandTest

ALPHA = Fraction(17, 10)


def tallest(h, fits):
    return {h[max([0] + [k for k in range(1, len(h)) if fits(k)])]}


def mean(values):
    return Fraction(sum(values), len(values))


def after(h, k, job):
    return sorted(h[:k] + [h[k] + job] + h[k + 1:])


def kpt_blended(h, job, known):
    everything = Fraction(sum(h) + job, len(h))
    return tallest(h, lambda k: h[k] + job <= ALPHA * (3 * mean(h[:k]) + everything) / 4)


def kpt_after(h, job, known):
    def fits(k):
        return h[k] + job <= ALPHA * mean([x for x in after(h, k, job) if x < h[k] + job])
    return tallest(h, fits)


def kpt_mean(h, job, known):
    return tallest(h, lambda k: h[k] + job <= ALPHA * mean(after(h, k, job)))


def bfkv(h, job, known):
    return tallest(h, lambda k: k == round(0.445 * len(h))
                   and h[k] + job <= (2 - Fraction(1, 70)) * mean(h[:k]))


def albers(h, job, known):
    m, c, k = len(h), Fraction(1923, 1000), len(h) // 2
    a = ((c - 1) * k - Fraction(29, 200) * m) / ((c - 1) * (m - k))
    tried = after(h, 0, job)
    if sum(tried[:k]) <= a * sum(tried[k:]) or h[k] + job > max(h[-1], c * mean(tried)):
        return {h[0]}
    return {h[k]}


def azar_regev(h, job, known):
    low = [x for x in h if 3 * (x + job) <= 2 * known]
    high = [x for x in h if 3 * x > 2 * known and 3 * (x + job) <= 5 * known]
    return {max(low or high or h[:1])}


def fill_value(jobs, m, full):
    loads = [0] * m
    for job in jobs:
        active = [i for i in range(m) if 0 < loads[i] < full]
        loads[active[0] if 0 in loads and job < full and active else loads.index(min(loads))] += job
    return min(loads)


def guess_value(jobs, m, eps):
    """A* around azar-regev, job by job, as Figure 1 of the paper has it."""
    rho = Fraction(5, 3)
    growth = 1 + eps / (3 * rho)
    count = math.ceil(math.log(1 + 6 * rho / eps) / math.log(growth))

    def fresh(guess, real):  # own: [load, machine], kept in the order of the product's board
        return {"guess": guess, "own": [[0, i] for i in range(m)], "real": real, "failed": False,
                "name": list(range(m))}

    def put(run, job):
        own, guess = run["own"], run["guess"]
        h = [load for load, _ in own]
        load, = azar_regev(h, job, guess)
        run["failed"] |= load + job > rho * guess or guess < max(job, Fraction(sum(h) + job, m))
        fallback = load == h[0] and 3 * (load + job) > 2 * guess and 3 * load <= 2 * guess
        slot = 0 if fallback else m - 1 - h[::-1].index(load)
        entry = own.pop(own.index(min(own)) if run["failed"] else slot)
        slot = 0 if run["failed"] else slot
        entry[0] += job
        own.insert(max(slot, sum(other < entry[0] for other, _ in own)), entry)
        return entry[1]

    runs = [fresh(jobs[0] * growth ** i, [0] * m) for i in range(count)]
    for t, job in enumerate(jobs):
        placed = [run["name"][put(run, job)] for run in runs]
        for run, machine in zip(runs, placed):
            run["real"][machine] += job
        base = max(runs[-1]["guess"], job, Fraction(sum(jobs[:t + 1]), m))
        for i in range(max([i + 1 for i, run in enumerate(runs) if run["failed"]], default=0)):
            runs[i] = run = fresh(base * growth ** (i + 1), runs[i]["real"])
            wanted = put(run, job)
            run["name"][wanted], run["name"][placed[i]] = placed[i], wanted
        runs.sort(key=lambda run: run["guess"])
    return min(max(run["real"]) for run in runs)


def largest_first(jobs, release, m, lock):
    idle, start = [0] * m, {}
    while len(start) < len(jobs):
        left = [j for j in range(len(jobs)) if j not in start]
        now = max([min(idle), min(release[j] for j in left), *start.values()])
        job = max((j for j in left if release[j] <= now), key=lambda j: (jobs[j], -j))
        start[job] = now
        idle[idle.index(min(idle))] = now + jobs[job]
        idle = [max(time, now + lock * jobs[job]) for time in idle]
    return [start[j] for j in range(len(jobs))]


class Algorithms(CommandTest):
    def setUp(self):
        super().setUp()
        self.random = random.Random(5)

    def jobs(self, count, largest=12):
        return [self.random.randint(1, largest) for _ in range(count)]

    def play(self, algo, jobs, *flags):
        return self.result("run", "-", "--algo", algo, "--threads", 1, *flags,
                           stdin=" ".join(map(str, jobs)))

    def test_rules_on_identical_machines(self):
        models = {"kpt:alpha=1.7,phi=1/4": kpt_blended, "kpt-after:alpha=1.7": kpt_after,
                  "kpt-mean:alpha=1.7": kpt_mean, "bfkv": bfkv, "albers": albers,
                  "azar-regev": azar_regev}
        for algo, model in models.items():
            for m in (2, 3, 5, 8, 13):
                jobs = self.jobs(3 * m) + self.jobs(m, 50)
                result = self.play(algo, jobs, "-m", m)
                known, loads = Fraction(result["offline"]["value"]), [0] * m
                for job, machine in zip(jobs, result["online"]["machine"], strict=True):
                    self.assertIn(loads[machine], model(sorted(loads), job, known), algo)
                    loads[machine] += job

    def test_rules_on_related_machines(self):
        speeds = [2, 7, 1, 4]

        def fastest(machines):
            return max(machines, key=speeds.__getitem__, default=None)

        def slow_fast(time, job, known):
            short = [i for i in range(4) if time[i] < known / 4]
            lifted = [i for i in short if time[i] + Fraction(job, speeds[i]) >= known / 4]
            return fastest(lifted) if lifted else min(short, key=speeds.__getitem__, default=None)

        models = {
            "slow-fast": slow_fast,
            "biased-greedy": lambda time, *_: fastest(i for i in range(4) if time[i] == min(time)),
            "next-cover": lambda time, _, v: fastest(i for i in range(4) if time[i] <= v / 2),
            "list": lambda *_: None}
        for algo, model in models.items():
            for _ in range(5):
                jobs = self.jobs(9)
                if algo in ("biased-greedy", "next-cover"):
                    jobs.sort(reverse=True)
                result = self.play(algo, jobs, "--speeds", "2,7,1,4")
                time = [0] * 4
                for job, machine in zip(jobs, result["online"]["machine"], strict=True):
                    wanted = model(time, job, Fraction(result["offline"]["value"]))
                    self.assertEqual(machine, time.index(min(time)) if wanted is None else wanted)
                    time[machine] += Fraction(job, speeds[machine])

    def starts(self, algo, jobs, release, m):
        rows = "".join(f"{p},{r}\n" for p, r in zip(jobs, release))
        result = self.result("run", "-", "--algo", algo, "-m", m, "--arrival", "realtime",
                             stdin="size,release\n" + rows)
        return [Fraction(time) for time in result["online"]["start"]]

    def test_real_time(self):
        for algo, m, lock in [("lpt", 2, 0), ("lpt", 3, 0), ("sleepy", 2, Fraction(382, 1000))] * 5:
            jobs, release = self.jobs(8), [time - 1 for time in self.jobs(8, 20)]
            self.assertEqual(self.starts(algo, jobs, release, m),
                             largest_first(jobs, release, m, lock))
        self.assertEqual(self.starts("list", [9, 2, 2, 1], [2, 0, 0, 1], 2), [2, 0, 0, 2])

    def test_a_mixture_has_its_exact_expectation(self):
        for m, unit in [(2, 1), (3, 1), (4, 1), (3, 1 + Fraction(1, 10**30))] * 2:
            jobs = self.jobs(3 * m, 40) + [unit]
            spread = Fraction(max(jobs), min(jobs))
            guesses = [jobs[0] * Fraction(2) ** i for i in range(-9, 10)
                       if 2 ** abs(i) <= 2 * spread]
            rfill = mean([fill_value(jobs, m, guess / 2) for guess in guesses])
            greedy = fill_value(jobs, m, 0)
            for algo, value in [("rfill", rfill), ("rfill-greedy", (rfill + greedy) / 2)]:
                online = self.play(algo, jobs, "-m", m)["online"]
                self.assertEqual(Fraction(online["value"]), value)
                self.assertEqual(online["kind"], "expectation")

    def test_the_interval_of_partition_holds_its_true_expectation(self):
        # On two machines greedy covers 1. With one machine set aside, the cover is 1 only if the
        # first job leaves the threshold alone and the second raises it.
        truth = Fraction(1, 2) + Fraction(1, 2) * Fraction(3, 4) * Fraction(1, 4)
        for size in (1, Fraction(1, 3)):
            estimate = self.play("partition", [size, size], "-m", 2)["estimate"]
            self.assertTrue(estimate["low"] < truth * size < estimate["high"], estimate)
            self.assertLess(estimate["high"] - estimate["low"], 0.04)

    def test_guessing_follows_the_paper(self):
        for m in (2, 3, 4) * 4:
            jobs = [job * 2 ** (t // 2) for t, job in enumerate(self.jobs(14, 30))]
            online = self.play("ps-guess:of=azar-regev", jobs, "-m", m)["online"]
            self.assertEqual(Fraction(online["value"]), guess_value(jobs, m, Fraction(1)), jobs)

    def test_a_family_says_how_many_schedules_it_keeps(self):
        said = self.adversary("run", "-", "--algo", "ps-a1:eps=1/2", "-m", 2, stdin="1 2 3").stdout
        self.assertRegex(said, r"best of \d+ schedules.*left out")

    def test_refusals(self):
        for algo, m, saying in [
                ("ps-a1:eps=1/2,keep=all", 2, r"9\^7 = 4.78e6 schedules"),
                ("ps-a1:eps=0.01", 2, "too many"), ("ps-a2", 255, "at least 256 machines"),
                ("ps-a2:eps=1/4", 7000, "too many"), ("ps-a1:keep=some", 2, "all or fitting"),
                ("ps-guess:of=list", 2, "known optimum"), ("sleepy", 3, "two machines"),
                ("best-of:of=[list,exec:touch ran]", 2, "built-in"),
                ("ps-guess:of=[exec:touch ran]", 2, "built-in"),
                ("best-of:of=list+rfill", 2, "deterministic"), ("mr", 6, "not defined")]:
            self.refused("run", "-", "--algo", algo, "-m", m, stdin="1 2", saying=saying)
        self.assertFalse((self.dir / "ran").exists())


if __name__ == "__main__":
    unittest.main()
