#!/usr/bin/env python3
"""Measures `adversary opt`: against known optima, beside peers, rule by rule, and on threads."""
import argparse
import dataclasses
import json
import math
import pathlib
import random
import re
import shlex
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from typing import Iterable, Optional

from instances import (FAMILIES, OBJECTIVES, Instance, Known, find_instances, read_instance,
                       read_known)

RULES = ("lifting sums first-fit resplit sand dominance cache complete lp dive subsets "
         "fewest vectors").split()
LONG_SECONDS = 1  # on one thread, from which more threads are measured


@dataclasses.dataclass
class Run:
    value: Optional[Fraction]  # None unless proved
    seconds: float
    nodes: int = 0


def timed(words: list[str], instance: Instance, limit: Optional[float] = None) -> tuple[str, float]:
    """The output and the seconds of a command in which {} stands for the instance's file."""
    with tempfile.TemporaryDirectory() as scratch:
        path = str(instance.write(pathlib.Path(scratch) / "instance.txt"))
        began = time.perf_counter()
        try:
            done = subprocess.run([word.replace("{}", path) for word in words], text=True,
                                  capture_output=True, timeout=limit)
            output = done.stdout or done.stderr
        except subprocess.TimeoutExpired:
            output = ""
        return output, time.perf_counter() - began


def solve(args: argparse.Namespace, instance: Instance, objective: str, threads: int,
          *flags: str) -> Run:
    budget = ["--evals", str(args.evals)] if args.evals else ["--time", f"{args.time}s"]
    speeds = ["--speeds", ",".join(map(str, instance.speeds))] if instance.speeds else []
    output, seconds = timed([args.adversary, "opt", "{}", "--objective", objective, "--json",
                             "--threads", str(threads), *speeds, *budget, *flags], instance)
    if not output.startswith("{"):
        sys.exit(f"{instance.name}: {output}")
    result = json.loads(output)
    loads = [0] * instance.machines
    for size, machine in zip(instance.sizes, result["offline"]["machine"], strict=True):
        loads[machine] += size
    times = map(Fraction, loads, instance.speeds or [1] * instance.machines)
    value = max(times) if objective == "makespan" else min(times)
    if value != Fraction(result["offline"]["value"]):
        sys.exit(f"{instance.name}: the schedule does not have the {objective} that it claims")
    return Run(value if result["offline"]["optimal"] else None, seconds,
               result["made"]["work"]["nodes"])


def ask_peers(args: argparse.Namespace, instance: Instance) -> Run:
    """The fastest peer that proves the makespan."""
    runs = []
    for peer in args.peer:
        output, seconds = timed(shlex.split(peer), instance, args.time)
        found = re.search(args.peer_says, output)
        runs.append(Run(Fraction(found[1]) if found else None, seconds))
    return min(runs, key=lambda run: (run.value is None, run.seconds))


def agrees(instance: Instance, run: Run, expected: Fraction | str | None) -> bool:
    same = run.value is None or expected is None or run.value == Fraction(expected)
    if not same:
        print(f"{instance.name}: proved {run.value}, against {expected}", file=sys.stderr)
    return same


def survey(args: argparse.Namespace, instances: Iterable[Instance], known: Known) -> int:
    runs: dict[str, list[Run]] = {objective: [] for objective in args.objective}
    pairs, faults = [], 0
    print("".join(f"{objective:>18}{'s':>7}{'nodes':>11}" for objective in runs) +
          (f"{'peer s':>8}" if args.peer else "") + "  instance")
    for instance in instances:
        for objective, done in runs.items():
            done.append(run := solve(args, instance, objective, args.threads))
            faults += not agrees(instance, run, known.get((instance.name, objective)))
            shown = "open" if run.value is None else str(run.value)
            print(f"{shown:>18}{run.seconds:7.3f}{run.nodes:11}", end="")
        if args.peer:
            pairs.append((runs["makespan"][-1], peer := ask_peers(args, instance)))
            faults += not agrees(instance, runs["makespan"][-1], peer.value)
            print(f"{peer.seconds:8.3f}" if peer.value else f"{'open':>8}", end="")
        print(f"  {instance.name}", flush=True)
    for objective, done in runs.items():
        print(f"{objective}: proved {sum(run.value is not None for run in done)} of {len(done)} in "
              f"{sum(run.seconds for run in done):.2f} s and {sum(run.nodes for run in done)} "
              f"nodes; the slowest took {max(run.seconds for run in done):.2f} s")
    if both := [(ours.seconds, peer.seconds) for ours, peer in pairs if ours.value and peer.value]:
        ours, theirs = map(sum, zip(*both))
        print(f"peers proved {sum(peer.value is not None for _, peer in pairs)}. On the "
              f"{len(both)} that both proved: {ours:.2f} s against {theirs:.2f} s, a ratio of "
              f"{ours / theirs:.3f}")
    return faults


def measure_rules(args: argparse.Namespace, instances: Iterable[Instance]) -> int:
    cases = [(instance, objective) for instance in instances for objective in args.objective]
    base = [solve(args, *case, args.threads) for case in cases]
    faults = 0
    print(f"{'without':12}{'proved':>8}{'nodes':>9}{'time':>9}   (as multiples of the first row)")
    for rule in ["nothing", *(args.rules or RULES)]:
        runs = base if rule == "nothing" else [solve(args, *case, args.threads, "--without", rule)
                                               for case in cases]
        faults += sum(not agrees(case[0], run, first.value)
                      for case, run, first in zip(cases, runs, base))
        print(f"{rule:12}{sum(run.value is not None for run in runs):8}"
              f"{sum(run.nodes for run in runs) / sum(run.nodes for run in base):9.2f}"
              f"{sum(run.seconds for run in runs) / sum(run.seconds for run in base):9.2f}",
              flush=True)
    return faults


def measure_threads(args: argparse.Namespace, instances: Iterable[Instance]) -> int:
    pairs, faults = [], 0
    for instance in instances:
        for objective in args.objective:
            one = solve(args, instance, objective, 1)
            if one.value is None or one.seconds < LONG_SECONDS:
                continue
            many = solve(args, instance, objective, args.scaling)
            faults += not agrees(instance, many, one.value)
            pairs.append((one.seconds, many.seconds))
            print(f"{one.seconds:7.2f}{many.seconds:7.2f}  {objective}  {instance.name}",
                  flush=True)
    if pairs:
        gains = sorted(one / many for one, many in pairs)
        print(f"{args.scaling} threads on {len(pairs)} instances gain "
              f"{sum(one for one, _ in pairs) / sum(many for _, many in pairs):.2f} in all, "
              f"{math.prod(gains) ** (1 / len(gains)):.2f} as a geometric mean and "
              f"{gains[len(gains) // 2]:.2f} at the median")
    return faults


def choose(args: argparse.Namespace, known: Known) -> Iterable[Instance]:
    rng = random.Random(args.seed)
    if args.source in FAMILIES:
        return [each for each in FAMILIES[args.source](rng) if re.search(args.only, each.name)]
    paths = [path for path in find_instances(pathlib.Path(args.source))
             if re.search(args.only, str(path))
             and (not args.known or ((path.name, "makespan") in known) != args.open)]
    if not paths:
        sys.exit(f"{args.source}: there are no such instances")
    return map(read_instance, sorted(rng.sample(paths, min(args.sample or len(paths), len(paths)))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", help=f"a folder, or fresh instances: {', '.join(FAMILIES)}")
    parser.add_argument("--adversary", default="build/adversary")
    parser.add_argument("--known", nargs="+", type=pathlib.Path, metavar="FILE",
                        help="lists of optima: run only those instances, and compare")
    parser.add_argument("--open", action="store_true", help="run those that --known leaves out")
    parser.add_argument("--only", default="", metavar="REGEX", help="instances to run")
    parser.add_argument("--sample", type=int, metavar="N", help="run so many of the folder's")
    parser.add_argument("--seed", type=int, default=1, help="of the sample, or of fresh instances")
    parser.add_argument("--objective", nargs="+", choices=OBJECTIVES, default=OBJECTIVES)
    parser.add_argument("--time", type=float, default=5, help="seconds for each run")
    parser.add_argument("--evals", type=int, help="limit the work instead of the time")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--peer", action="append", metavar="COMMAND",
                        help="a makespan solver; {} stands for a p_cmax file")
    parser.add_argument("--peer-says", default=r"solution found (\d+)", metavar="REGEX",
                        help="finds the optimum in a peer's output")
    parser.add_argument("--rules", nargs="*", choices=RULES, help="switch off each rule in turn")
    parser.add_argument("--scaling", type=int, metavar="THREADS", help="time so many against one")
    args = parser.parse_args()
    if args.peer and "makespan" not in args.objective:
        parser.error("--peer is for the objective makespan")
    known = read_known(args.known or list(pathlib.Path(args.source).glob("optima.tsv")))
    instances = choose(args, known)
    faults = (measure_threads(args, instances) if args.scaling else
              survey(args, instances, known) if args.rules is None else
              measure_rules(args, instances))
    if faults:
        sys.exit(f"{faults} optima disagree")


if __name__ == "__main__":
    main()
