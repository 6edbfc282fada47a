"""Instances for the offline optimum: files, lists of known optima, and recipes for fresh ones."""
import csv
import dataclasses
import pathlib
import random
from typing import Callable, Iterator

OBJECTIVES = ("makespan", "cover")
Known = dict[tuple[str, str], str]  # by file name and objective


@dataclasses.dataclass
class Instance:
    name: str
    machines: int
    sizes: list[int]
    speeds: list[int] = dataclasses.field(default_factory=list)

    def write(self, path: pathlib.Path) -> pathlib.Path:
        path.write_text(f"p p_cmax {len(self.sizes)} {self.machines}\n"
                        f"{' '.join(map(str, self.sizes))} 0\n")
        return path


def read_instance(path: pathlib.Path) -> Instance:
    words = path.read_text().split()
    if words[0] == "p":
        return Instance(path.name, int(words[3]), list(map(int, words[4:4 + int(words[2])])))
    return Instance(path.name, int(words[0]), list(map(int, words[2:])))


def find_instances(folder: pathlib.Path) -> list[pathlib.Path]:
    """Each *.txt in the folder that starts with a number, and each p_cmax file below it."""
    def is_instance(path: pathlib.Path) -> bool:
        with path.open(errors="replace") as file:
            start = file.read(64).lstrip()
        return start.startswith("p p_cmax ") or (path.parent == folder and start[:1].isdigit())
    return sorted(filter(is_instance, folder.rglob("*.txt")))


def read_known(paths: list[pathlib.Path]) -> Known:
    """A *.tsv has the columns file, makespan and cover; any other has names and makespans."""
    known: Known = {}
    for path in paths:
        lines = path.read_text().splitlines()
        if path.suffix == ".tsv":
            known |= {(row["file"], objective): row[objective]
                      for row in csv.DictReader(lines, delimiter="\t") for objective in OBJECTIVES
                      if row.get(objective, "-") != "-"}
        else:
            known |= {(words[0], "makespan"): words[1] for words in map(str.split, lines) if words}
    return known


def usual_recipes(rng: random.Random) -> Iterator[tuple[str, int, int, Callable[[], int]]]:
    """The name, job count, machine count and size distribution of each instance."""
    def uniform(low: int, high: int) -> Callable[[], int]:
        return lambda: rng.randint(low, high)

    def normal(mean: int, deviation: int) -> Callable[[], int]:
        return lambda: max(1, round(rng.gauss(mean, deviation)))

    def skewed(top: int) -> Callable[[], int]:
        return lambda: (rng.randint(top * 9 // 10, top) if rng.random() < 0.98
                        else rng.randint(1, top // 5))

    for n, m in (20, 8), (22, 8), (27, 12), (36, 12), (40, 16), (54, 24), (60, 20), (80, 32):
        for low in 1, 20, 50:
            yield f"few-u{low}", n, m, uniform(low, 100)
        yield "few-un", n, m, uniform(n, 4 * n)
        yield "few-gauss20", n, m, normal(100, 20)
        yield "few-gaussn", n, m, normal(4 * n, n)
    for n, m in (10, 5), (50, 5), (50, 25), (100, 25):
        for top in 100, 1000, 10000:
            yield f"uniform{top}", n, m, uniform(1, top)
            yield f"skewed{top}", n, m, skewed(top)
    for n, m in (25, 3), (30, 5), (35, 4), (35, 7), (40, 5), (40, 8):
        yield "wide", n, m, uniform(1, 2**48 - 1)


def further_recipes(rng: random.Random) -> Iterator[tuple[str, int, int, Callable[[], int]]]:
    """Kinds that the usual recipes leave out: hundreds of machines, sand, and few distinct sums."""
    for n, m in (220, 80), (500, 200), (1000, 400):
        yield "many-u20", n, m, lambda: rng.randint(20, 100)
        yield "many-gauss20", n, m, lambda: max(1, round(rng.gauss(100, 20)))
    for n, m in (40, 5), (60, 6), (80, 8), (600, 8):
        def rock_or_sand(share: float = 2.5 * m / n, grain: int = 10**6 // n) -> int:
            return rng.randint(3 * 10**5, 10**6) if rng.random() < share else rng.randint(1, grain)
        yield "sand", n, m, rock_or_sand
    for n, m in (40, 4), (60, 7), (90, 6):
        yield "coarse", n, m, lambda: 50 * rng.randint(1, 100) + (rng.random() < 0.05)


def related(rng: random.Random) -> Iterator[Instance]:
    """Two jobs a machine, with each kind of sizes on each kind of speeds."""
    speed_kinds: dict[str, Callable[[], int]] = {
        "s4": lambda: rng.randint(1, 4), "s10": lambda: rng.randint(1, 10),
        "s100": lambda: rng.randint(1, 100), "near": lambda: rng.randint(50, 100),
        "powers": lambda: 1 << rng.randint(0, 5)}
    for m in range(10, 21):
        for low, high in (1, 100), (50, 100), (1, 1000), (1, 10**6):
            for kind, speed in speed_kinds.items():
                yield Instance(f"u{low}-{high}-{kind}-m{m}", m,
                               [rng.randint(low, high) for _ in range(2 * m)],
                               [speed() for _ in range(m)])


def large(rng: random.Random) -> Iterator[Instance]:
    for low, high in (1, 100), (90, 100), (1, 10**6):
        yield Instance(f"u{low}-{high}-n100000-m100", 100,
                       [rng.randint(low, high) for _ in range(100000)])


def drawn(recipes: Iterator[tuple[str, int, int, Callable[[], int]]]) -> Iterator[Instance]:
    for name, n, m, draw in recipes:
        yield Instance(f"{name}-n{n}-m{m}", m, [draw() for _ in range(n)])


FAMILIES: dict[str, Callable[[random.Random], Iterator[Instance]]] = {
    "usual": lambda rng: drawn(usual_recipes(rng)),
    "further": lambda rng: drawn(further_recipes(rng)),
    "related": related, "large": large}
