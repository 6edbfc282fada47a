#!/usr/bin/env python3
"""Measures `adversary opt` on one thread: against known optima, beside peers, and rule by rule."""
import argparse
import csv
import dataclasses
import json
import pathlib
import random
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from typing import Callable, Iterator, Optional

RULES = ("lifting sums first-fit resplit sand dominance cache complete lp dive subsets "
         "fewest vectors").split()
OBJECTIVES = ("makespan", "cover")
Table = dict[str, dict[str, str]]


@dataclasses.dataclass
class Run:
    value: Optional[str]  # None unless proved
    seconds: float
    nodes: int = 0


def recipes(rng: random.Random) -> Iterator[tuple[str, int, int, Callable[[], int]]]:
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


def write_instance(path: pathlib.Path, machines: int, sizes: list[int]) -> None:
    path.write_text(f"p p_cmax {len(sizes)} {machines}\n{' '.join(map(str, sizes))} 0\n")


def make_instances(folder: pathlib.Path, seed: int, further: bool) -> None:
    folder.mkdir(parents=True)
    for name, n, m, draw in (further_recipes if further else recipes)(random.Random(seed)):
        write_instance(folder / f"{name}-n{n}-m{m}.txt", m, [draw() for _ in range(n)])


def read_instance(path: pathlib.Path) -> tuple[int, list[int]]:
    words = path.read_text().split()
    if words[0] == "p":
        return int(words[3]), [int(word) for word in words[4:-1]]
    return int(words[0]), [int(word) for word in words[2:]]


def timed(command: list[str], limit: Optional[float] = None) -> tuple[str, float]:
    """A command's output and CPU seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit)
        output = done.stdout or done.stderr
    except subprocess.TimeoutExpired:
        output = ""
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def solve(args: argparse.Namespace, path: pathlib.Path, objective: str, *flags: str) -> Run:
    budget = ["--evals", str(args.evals)] if args.evals else ["--time", f"{args.time}s"]
    output, seconds = timed([args.adversary, "opt", str(path), "--objective", objective, "--json",
                             "--threads", str(args.threads), *budget, *flags])
    if not output.startswith("{"):
        sys.exit(f"{path}: {output}")
    result = json.loads(output)
    machines, sizes = read_instance(path)
    loads = [0] * machines
    for size, machine in zip(sizes, result["offline"]["machine"], strict=True):
        loads[machine] += size
    value = str(max(loads) if objective == "makespan" else min(loads))
    if value != result["offline"]["value"]:
        sys.exit(f"{path}: the schedule does not have the {objective} that it claims")
    return Run(value if result["offline"]["optimal"] else None, seconds,
               result["made"]["work"]["nodes"])


def ask_peers(args: argparse.Namespace, path: pathlib.Path) -> Run:
    """The fastest peer that proves the makespan."""
    runs = []
    with tempfile.TemporaryDirectory() as scratch:
        copy = pathlib.Path(scratch) / path.name
        write_instance(copy, *read_instance(path))
        for peer in args.peer:
            output, seconds = timed([word.replace("{}", str(copy)) for word in shlex.split(peer)],
                                    args.time)
            found = re.search(args.peer_says, output)
            runs.append(Run(found[1] if found else None, seconds))
    return min(runs, key=lambda run: (run.value is None, run.seconds))


def check(path: pathlib.Path, run: Run, expected: Optional[str]) -> None:
    if run.value and expected not in (None, "-", run.value):
        sys.exit(f"{path}: proved {run.value}, but {expected} is on record")


def survey(args: argparse.Namespace, paths: list[pathlib.Path], known: Table) -> None:
    runs: dict[str, list[Run]] = {objective: [] for objective in OBJECTIVES}
    pairs = []
    print(f"{'instance':28}" + "".join(f"{o:>18}{'s':>7}{'nodes':>11}" for o in OBJECTIVES)
          + f"{'peer s':>8}")
    for path in paths:
        row = known.get(path.name, {})
        print(f"{path.stem:28}", end="")
        for objective in OBJECTIVES:
            run = solve(args, path, objective)
            check(path, run, row.get(objective))
            runs[objective].append(run)
            print(f"{run.value or 'open':>18}{run.seconds:7.3f}{run.nodes:11}", end="")
        peer = ask_peers(args, path) if args.peer else Run(None, 0)
        check(path, runs["makespan"][-1], peer.value)
        if not args.peer and row.get("peer_cpu_s", "-") != "-":
            peer = Run(row["makespan"], float(row["peer_cpu_s"]))
        if peer.value:
            pairs.append((runs["makespan"][-1].seconds, peer.seconds))
        print(f"{peer.seconds:8.3f}" if peer.value else f"{'-':>8}", flush=True)
    for objective, done in runs.items():
        print(f"{objective}: proved {sum(run.value is not None for run in done)} of {len(done)} in "
              f"{sum(run.seconds for run in done):.2f} s and {sum(run.nodes for run in done)} "
              f"nodes; the slowest took {max(run.seconds for run in done):.2f} s")
    if pairs:
        ours, theirs = map(sum, zip(*pairs))
        print(f"on the {len(pairs)} that peers solved ({'timed here' if args.peer else 'on record'}"
              f"): {ours:.2f} s against {theirs:.2f} s, a ratio of {ours / theirs:.3f}")


def measure_rules(args: argparse.Namespace, paths: list[pathlib.Path]) -> None:
    cases = [(path, objective) for path in paths for objective in OBJECTIVES]
    base = [solve(args, *case) for case in cases]
    print(f"{'without':12}{'proved':>8}{'nodes':>9}{'time':>9}   (as multiples of the first row)")
    for rule in ["nothing", *(args.rules or RULES)]:
        runs = base if rule == "nothing" else [solve(args, *c, "--without", rule) for c in cases]
        for (path, _), run, first in zip(cases, runs, base):
            check(path, run, first.value)
        print(f"{rule:12}{sum(run.value is not None for run in runs):8}"
              f"{sum(run.nodes for run in runs) / sum(run.nodes for run in base):9.2f}"
              f"{sum(run.seconds for run in runs) / sum(run.seconds for run in base):9.2f}",
              flush=True)


def measure_large(args: argparse.Namespace) -> None:
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        path = pathlib.Path(scratch) / "large.txt"
        for low, high in (1, 100), (90, 100), (1, 10**6):
            write_instance(path, 100, [rng.randint(low, high) for _ in range(100000)])
            for objective in OBJECTIVES:
                run = solve(args, path, objective)
                print(f"100000 jobs of {low}..{high} on 100 machines, {objective}: "
                      f"{run.value or 'open'} in {run.seconds:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=pathlib.Path, help="*.txt instances, and optima.tsv if any")
    parser.add_argument("--adversary", default="build/adversary")
    parser.add_argument("--make", type=int, metavar="SEED", help="first create the folder afresh")
    parser.add_argument("--further", action="store_true", help="--make other kinds of instance")
    parser.add_argument("--only", default="", metavar="REGEX", help="instances to run")
    parser.add_argument("--time", type=float, default=5, help="seconds for each run")
    parser.add_argument("--evals", type=int, help="limit the work instead of the time")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--peer", action="append", metavar="COMMAND",
                        help="a makespan solver; {} stands for a p_cmax file")
    parser.add_argument("--peer-says", default=r"solution found (\d+)", metavar="REGEX",
                        help="finds the optimum in a peer's output")
    parser.add_argument("--rules", nargs="*", choices=RULES, help="switch off each rule in turn")
    parser.add_argument("--large", action="store_true", help="also run 100,000 jobs")
    args = parser.parse_args()
    if args.make is not None:
        if args.folder.exists():
            parser.error(f"{args.folder} exists; --make needs a new folder")
        make_instances(args.folder, args.make, args.further)
    paths = sorted(path for path in args.folder.glob("*.txt") if re.search(args.only, path.name))
    if not paths:
        parser.error(f"no instances in {args.folder}; --make 1 creates some")
    table = args.folder / "optima.tsv"
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t") if table.exists() else ()
    if args.rules is None:
        survey(args, paths, {row["file"]: row for row in rows})
    else:
        measure_rules(args, paths)
    if args.large:
        measure_large(args)


if __name__ == "__main__":
    main()
