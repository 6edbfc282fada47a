#!/usr/bin/env python3
"""Measures `adversary game` on bin stretching: beside a peer, on two threads, and rule by rule."""
import argparse
import dataclasses
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

Row = tuple[int, int, int]  # machines, limit, optimum
ROWS: list[Row] = [(3, 45, 33), (3, 56, 41), (3, 86, 63), (3, 112, 82), (5, 19, 14), (6, 19, 14)]
LONG_ROWS: list[Row] = [(3, 164, 120), (7, 19, 14), (4, 60, 44)]
RULE_GAMES = {"3, 86/63": "-m 3 --known-opt 63 --target 86/63",
              "4, 34/25": "-m 4 --known-opt 25 --target 34/25",
              "cover 6, 16/9": "-m 6 --objective cover --known-opt 16 --target 16/9",
              "no promise 4, 17/10": "-m 4 --grid 24 --target 17/10"}
RULES = "relaxed dominance finishers probe monotone coarse".split()


@dataclasses.dataclass
class Run:
    verdict: str
    cpu: float
    wall: float
    megabytes: int
    nodes: int = 0


def measure(command: list[str], folder: str = ".") -> tuple[str, Run]:
    began = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return output, Run("failed", usage.ru_utime + usage.ru_stime, time.perf_counter() - began,
                       usage.ru_maxrss >> 10)


def run_ours(binary: str, flags: str, threads: int = 1) -> Run:
    """The time includes building, checking and printing the strategy."""
    output, run = measure([binary, "game", *flags.split(), "--threads", str(threads),
                           "--memory", "4G", "--json", "--quiet"])
    result = json.loads(output)
    run.verdict = result["rows"][0]["verdict"] if "rows" in result else "bound"
    run.nodes = result["made"]["work"]["nodes"]
    return run


def run_peer(binary: pathlib.Path) -> Run:
    """In a fresh folder, since the peer would otherwise reuse the tables of an earlier run."""
    with tempfile.TemporaryDirectory() as folder:
        for name in "cache", "logs", "results":
            pathlib.Path(folder, name).mkdir()
        output, run = measure([str(binary.resolve())], folder)
    if "Lower bound for" in output or "Algorithm wins" in output:
        run.verdict = "bound" if "Lower bound for" in output else "none"
    return run


def compare(options: argparse.Namespace) -> bool:
    print("| m, ratio | verdict | nodes | MB | CPU s | peer CPU s | ours/peer | 2-thread gain |")
    print("|---|---|---|---|---|---|---|---|")
    agree = True
    for machines, limit, optimum in ROWS + (LONG_ROWS if options.long else []):
        flags = f"-m {machines} --known-opt {optimum} --target {limit}/{optimum}"
        # One thread and two take turns, so that a drift in the machine's speed meets both.
        pairs = [(run_ours(options.adversary, flags), run_ours(options.adversary, flags, 2))
                 for _ in range(options.repeats)]
        one = dataclasses.replace(pairs[0][0], cpu=statistics.median(run.cpu for run, _ in pairs))
        gains = [single.wall / double.wall for single, double in pairs]
        beside = "- | -"
        agree &= all(run.verdict == one.verdict for pair in pairs for run in pair)
        for binary in options.peer:
            if binary.name.endswith(f"-{machines}-{limit}-{optimum}"):
                peer = run_peer(binary)
                agree &= peer.verdict == one.verdict
                beside = f"{peer.cpu:.2f} | {one.cpu / peer.cpu:.3f}"
        print(f"| {machines}, {limit}/{optimum} | {one.verdict} | {one.nodes} | {one.megabytes} | "
              f"{one.cpu:.2f} | {beside} | {statistics.median(gains):.2f} "
              f"({min(gains):.2f} to {max(gains):.2f}) |", flush=True)
    return agree


def weigh_rules(binary: str) -> None:
    print("\n| nodes, CPU s | all rules | " + " | ".join(f"no {rule}" for rule in RULES) + " |")
    print("|---" * (len(RULES) + 2) + "|")
    for name, flags in RULE_GAMES.items():
        runs = [run_ours(binary, f"{flags} --time 20s {without}")
                for without in ["", *(f"--without {rule}" for rule in RULES)]]
        cells = ["over 20 s" if run.verdict == "unfinished" else f"{run.nodes}, {run.cpu:.2f}"
                 for run in runs]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("adversary", help="the built command")
    parser.add_argument("--peer", nargs="*", type=pathlib.Path, default=[], metavar="BINARY",
                        help="builds of bohm/binstretch with one worker, named like bohm-3-45-33")
    parser.add_argument("--repeats", type=int, default=3, help="take the median of so many runs")
    parser.add_argument("--long", action="store_true", help="add three longer rows")
    parser.add_argument("--rules", action="store_true", help="show what each rule gains")
    options = parser.parse_args()
    agree = compare(options)
    if options.rules:
        weigh_rules(options.adversary)
    if not agree:
        sys.exit("the verdicts differ, or a run failed")


if __name__ == "__main__":
    main()
