"""Each key of the schema is changed into a falsehood, which verify and show must not let pass."""
import copy
import json
import random
import unittest
from fractions import Fraction

from harness import ROOT, CommandTest

SCHEMA = json.loads((ROOT / "schema/adversary-1.schema.json").read_text())
SAMPLES = ROOT / "tests/samples/adversary-1"
KINDS = ["sequence", "strategy", "optimum"]
SEEDS = range(3)
GONE = object()

# How a file came about is a record, and no claim.
RECORD = {"made.version", "made.command", "made.options.*", "made.seed",
          *(f"program.{key}" for key in ("move", "level", "share", "slope", "grains", "halvings"))}


def leaves(node, path=()):
    """The dotted path of each key under a part of the schema that holds no further keys."""
    found = set()
    if "$ref" in node:
        found |= leaves(SCHEMA["$defs"][node["$ref"].split("/")[-1]], path)
    for part in [*node.get("anyOf", []), *node.get("allOf", []), node.get("items")]:
        found |= leaves(part, path) if part else set()
    keys = dict.fromkeys(node.get("required", []), {}) | node.get("properties", {})
    if "additionalProperties" in node:
        keys["*"] = node["additionalProperties"]
    for key, part in keys.items():
        found |= {".".join((*path, key))} | leaves(part, (*path, key))
    return {name for name in found if not any(other.startswith(name + ".") for other in found)}


# A lie is a value, or a function of the true value and the random numbers.
def raised(value, rng):
    return str(Fraction(value) * (1 + Fraction(1, rng.choice([7, 10**3, 10**30]))))


def lowered(value, rng):
    return str(Fraction(value) * (1 - Fraction(1, rng.choice([7, 10**3, 10**30]))))


def last_digit(value, rng):
    return value[:-1] + rng.choice([digit for digit in "0123456789" if digit != value[-1]])


def each(lie):
    return lambda values, rng: [lie(value, rng) for value in values]


def some(lie):
    def change(values, rng):
        at = rng.randrange(len(values))
        return [*values[:at], lie(values[at], rng), *values[at + 1:]]
    return change


def times(factor):
    return lambda value, rng: type(value)(Fraction(value) * Fraction(factor))


def all_on_one(machines, rng):
    return [0] * len(machines)


def both_kinds(subject):
    """The lies about the keys that a sequence and an optimum share."""
    return [
        (subject, "problem.objective", "cover"),
        (subject, "problem.machines", 2),
        (subject, "problem.speeds", ["7", "7", "7"]),
        (subject, "problem.known_opt", "1/3"),
        (subject, "problem.known_sum", "1/3"),
        (subject, "problem.order", "decreasing"),
        (subject, "problem.arrival", "realtime"),
        (subject, "jobs", each(raised)),
        (subject, "jobs", lambda jobs, rng: jobs[:-1]),
        (subject, "offline.machine", all_on_one),
        (subject, "offline.machine", some(lambda machine, rng: rng.choice([-1, 3, 2**32]))),
        (subject, "offline.value", raised),
        (subject, "offline.value", lowered),
        ("timed " + subject, "problem.arrival", "list"),
        ("timed " + subject, "release", some(lambda time, rng: "1000")),
        ("timed " + subject, "offline.start", some(lambda time, rng: "0")),
        ("rough " + subject, "offline.optimal", True)]


def any_kind(subject):
    return [(subject, "format", "adversary/2"), (subject, "kind", "sweep")]


def published(subject):
    return [(subject, "published.machines", 9), (subject, "published.computed", raised),
            (subject, "published.expectation", "1/9")]


def sources(subject):
    return [(subject, "published." + key, "2", "published")
            for key in ["name", "source", "claimed", "verdict", "best_deterministic"]]


def exhaustive(subject):
    return [(subject, "made.work.exhaustive." + key, value, "made.work.exhaustive")
            for key, value in [("grid", 500), ("max_jobs", 500), ("complete", True)]]


# (subject, key, lie)
REFUSED = [
    *any_kind("sequence"), *both_kinds("sequence"), *published("paper"),
    ("sequence", "algorithm.name", "partition"),
    ("sequence", "algorithm.*", "1"),
    ("sequence", "algorithm.offline", True),
    ("searched", "algorithm.alpha", "10"),
    ("family", "problem.schedules", 2),
    ("family", "problem.known_opt", GONE),
    ("rough sequence", "problem.known_sum", "12"),
    ("sequence", "online.machine", all_on_one),
    ("sequence", "online.value", raised),
    ("sequence", "online.kind", "expectation"),
    ("timed sequence", "online.start", some(lambda time, rng: "0")),
    ("mixture", "online.kind", GONE),
    ("mixture", "online.value", lowered),
    ("sequence", "ratio", raised),
    ("sequence", "ratio", lowered),
    ("sequence", "ratio", "inf"),
    ("sequence", "ratio_decimal", last_digit),
    ("sequence", "ratio_decimal", "inf"),
    ("sequence", "ratio_decimal", 1.999),
    ("searched", "upper_bound", lowered),
    ("sequence", "upper_bound", "1"),
    ("script", "upper_bound", "1"),
    ("sequence", "limit", "0"),
    ("sequence", "limit", "7"),
    ("searched", "limit", "7/4"),
    ("grid", "made.work.exhaustive.grid", 1),
    ("grid", "made.work.exhaustive.max_jobs", 2),
    ("sampled", "estimate.samples", times("1/2")),
    ("sampled", "estimate.seed", "77"),
    ("sampled", "estimate.seed", lambda seed, rng: seed + "x"),
    ("sampled", "estimate.confidence", 0.999),
    ("sampled", "estimate.low", times("1.001")),
    ("sampled", "estimate.high", times("0.999")),

    *any_kind("optimum"), *both_kinds("optimum"),
    ("optimum", "bound", raised),
    ("optimum", "gap", "1/100"),
    ("rough optimum", "bound", "7"),
    ("rough optimum", "bound", "13/2"),
    ("rough optimum", "gap", lowered),
    ("rough optimum", "problem.known_opt", "7"),

    *any_kind("strategy"), *published("strategy"),
    ("strategy", "problem.objective", "makespan"),
    ("strategy", "problem.machines", 3),
    ("strategy", "problem.speeds", ["5", "5"]),
    ("strategy", "problem.known_opt", raised),
    ("strategy", "problem.known_sum", "1"),
    ("strategy", "problem.order", "decreasing"),
    ("strategy", "problem.arrival", "realtime"),
    ("strategy", "problem.schedules", 2),
    ("strategy", "ratio", raised),
    ("strategy", "ratio_decimal", last_digit),
    ("strategy", "nodes.loads", some(lambda load, rng: "1/7")),
    ("strategy", "nodes.jobs", some(raised)),
    ("strategy", "nodes.next", []),
    ("strategy", "nodes.offline", some(some(lowered))),
    ("dominant", "dominance", False),
    ("dominant", "dominance", GONE),
    ("dominant", "dominance", "true"),
    ("dominant", "nodes.loads", each(lambda load, rng: str(int(load) + 1))),
    ("dominant", "ratio", raised),
]

# What cannot be checked, or means nothing where it stands: (subject, key, lie, the name it gets).
NAMED = [
    *sources("paper"), *sources("strategy"),
    *exhaustive("grid"), *exhaustive("optimum"), *exhaustive("strategy"),
    ("script", "upper_bound", "3", "upper_bound"),
    ("searched", "upper_bound", raised, "upper_bound"),
    ("script", "limit", "3", "limit"),
    ("sequence", "online.optimal", True, "online.optimal"),
    ("sequence", "offline.kind", "estimate", "offline.kind"),
    ("sequence", "estimate.low", 99, "estimate"),
    ("sequence", "bound", "99", "bound"),
    ("optimum", "offline.kind", "estimate", "offline.kind"),
    ("sequence", "dominance", True, "dominance"),
    ("optimum", "ratio", "99", "ratio"),
    ("strategy", "upper_bound", "1", "upper_bound"),
    ("strategy", "problem.colour", "red", "problem.colour"),
]

# An optimum holds however many schedules an algorithm might keep.
NO_CLAIM = {"optimum": {"problem.schedules"}}


def tell(document, key, lie, rng):
    document = copy.deepcopy(document)
    *outer, last = key.split(".")
    target = document
    for name in outer:
        target = target.setdefault(name, {})
        if name == "nodes":
            target = rng.choice([node for node in target if last in node])
    target[last] = lie(target[last], rng) if callable(lie) else lie
    if lie is GONE:
        del target[last]
    return document


class Claims(CommandTest):
    def subjects(self, rng):
        """True results. The largest job comes last, where it hurts `list` and breaks the order."""
        sizes = [*[rng.randint(20, 24) for _ in range(6)], rng.randint(50, 60)]
        jobs = " ".join(map(str, sizes))
        timed = "\n".join(f"{size} {rng.randint(1, 9)}" for size in sizes)
        (self.dir / "a.lua").write_text("function place(loads) return 1 end")
        made = {name: self.result(*call.split(), stdin=stdin) for name, call, stdin in [
            ("sequence", "run - --algo list -m 3", jobs),
            ("script", "run - --algo a.lua -m 3", jobs),
            ("timed sequence", "run - --algo lpt -m 3 --arrival realtime", timed),
            ("mixture", "run - --algo rfill-greedy -m 2", jobs),
            ("sampled", "run - --algo partition -m 2", jobs),
            ("family", "run - --algo ps-a1:eps=1 -m 2", jobs),
            ("rough sequence", "run - --algo list -m 2", "3 3 2 2 2"),
            ("searched", "search --algo kpt:alpha=1.75 -m 4 --target 7/4 --threads 1", ""),
            ("grid", "search --algo list -m 2 --method exhaustive --grid 3 --threads 1", ""),
            ("paper", "reproduce graham -m 3", ""),
            ("optimum", "opt - -m 3", jobs),
            ("timed optimum", "opt - -m 3 --arrival realtime", timed),
            ("rough optimum", "opt - -m 2", "3 3 2 2 2"),
            ("strategy", "reproduce cover-m2 --strategy", "")]}
        made["dominant"] = json.loads((SAMPLES / "strategy-dominance.json").read_text())
        rough = {"machine": [0, 1, 0, 1, 0], "value": "7", "optimal": False}
        made["rough optimum"] |= {"offline": rough, "bound": "6", "gap": "1/7"}
        made["rough sequence"] |= {"offline": rough, "ratio": "1", "ratio_decimal": "1.0"}
        made["rough sequence"]["problem"]["known_opt"] = "7"
        return made

    def verdicts(self, documents, status):
        paths = [self.dir / f"{number}.json" for number in range(len(documents))]
        for path, document in zip(paths, documents):
            path.write_text(json.dumps(document))
        return zip(paths, self.result("verify", *paths, status=status)["files"], strict=True)

    def test_every_key_of_the_schema_is_tried(self):
        subjects = self.subjects(random.Random(0))
        for kind in KINDS:
            tried = {key for subject, key, *_ in REFUSED + NAMED
                     if subjects[subject]["kind"] == kind}
            keys = leaves({"allOf": [{"properties": SCHEMA["properties"]}, SCHEMA["$defs"][kind]]})
            self.assertIn("problem.known_sum", keys)
            self.assertEqual(keys - tried - RECORD - NO_CLAIM.get(kind, set()), set(), kind)

    def test_no_other_kind_is_verified(self):
        others = {kind["$ref"].split("/")[-1] for kind in SCHEMA["oneOf"]} - set(KINDS)
        sample = json.loads((SAMPLES / "sequence.json").read_text())
        for _, row in self.verdicts([sample | {"kind": kind} for kind in others], status=2):
            self.assertEqual(row["verdict"], "unreadable")

    def test_each_lie_is_refused_or_named(self):
        for seed in SEEDS:
            rng = random.Random(seed)
            subjects = self.subjects(rng)
            for name, (_, row) in zip(subjects, self.verdicts(list(subjects.values()), status=0)):
                self.assertLessEqual({*row["unchecked"]}, {"published", "made.work.exhaustive"},
                                     name)

            lies = [tell(subjects[subject], key, lie, rng) for subject, key, lie in REFUSED]
            for (subject, key, _), (path, row) in zip(REFUSED, self.verdicts(lies, status=2)):
                with self.subTest(seed=seed, subject=subject, key=key):
                    self.assertIn(row["verdict"], ["rejected", "unreadable"], path.read_text())
                    if seed == 0:
                        status = 1 if row["verdict"] == "rejected" else 2
                        self.assertEqual(self.adversary("show", path, status=status).stdout, "")

            lies = [tell(subjects[subject], key, lie, rng) for subject, key, lie, _ in NAMED]
            for (subject, key, _, name), (_, row) in zip(NAMED, self.verdicts(lies, status=0)):
                with self.subTest(seed=seed, subject=subject, key=key):
                    self.assertIn(name, row["unchecked"])
                    self.assertIn(name, row["detail"].partition("not checked: ")[2])


if __name__ == "__main__":
    unittest.main()
