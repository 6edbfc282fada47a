#!/usr/bin/env python3
"""Time to target of each search method from scratch, as a median over seeds.

Usage: bench/search.py [BINARY] [--seeds N] [--time SECONDS] [--methods auto,anneal,...]
"""
import argparse
import math
import pathlib
import statistics
import subprocess
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
CASES = [(6, "1.83", "1.8319"), (8, "1.85", "1.8619"), (10, "1.87", "1.8805"),
         (12, "1.88", "1.8909"), (20, "1.9", "1.9111"), (50, "1.92", "1.9271"),
         (300, "1.93", "1.9369")]


def seconds_to_target(command: list[str]) -> float:
    began = time.monotonic()
    status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
    if status not in (0, 3):
        raise SystemExit(f"status {status}: {' '.join(command)}")
    return time.monotonic() - began if status == 0 else math.inf


def median_seconds(args: argparse.Namespace, algo: str, m: int, target: str, method: str) -> float:
    """Stops once most seeds have missed, since the median is then known."""
    times: list[float] = []
    for seed in range(1, args.seeds + 1):
        lost = times.count(math.inf) > args.seeds // 2
        times.append(math.inf if lost else seconds_to_target(
            [args.binary, "search", "--algo", algo, "-m", str(m), "--target", target, "--quiet",
             "--method", method, "--from-scratch", "--time", f"{args.time}s", "--seed", str(seed)]))
    return statistics.median(times)


def seconds_text(seconds: float) -> str:
    return f"{seconds:.2f}" if seconds < math.inf else "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default=str(ROOT / "build" / "adversary"))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time", type=float, default=15)
    parser.add_argument("--methods", default="auto,anneal,beam,phases,exhaustive")
    args = parser.parse_args()
    methods = args.methods.split(",")
    print("| m | alpha | target |", " | ".join(methods), "|")
    print("|---" * (len(methods) + 3) + "|")
    for m, alpha, target in CASES:
        medians = [median_seconds(args, f"kpt:alpha={alpha}", m, target, name) for name in methods]
        print(f"| {m} | {alpha} | {target} |", " | ".join(map(seconds_text, medians)), "|",
              flush=True)


if __name__ == "__main__":
    main()
