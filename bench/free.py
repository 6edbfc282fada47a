#!/usr/bin/env python3
"""Seconds for `game --sizes free` to reach a ratio from scratch, as a median over seeds.

Usage: bench/free.py [BINARY] [--seeds N] [--time SECONDS]
"""
import argparse
import statistics

from search import ROOT, seconds_text, seconds_to_target

GAMES = {"makespan": ("", {4: "1.7320", 5: "1.7491", 6: "1.7741", 7: "1.7932", 8: "1.8035",
                           10: "1.8218", 12: "1.8306", 20: "1.8525", 30: "1.8552", 100: "1.88"}),
         "non-increasing": ("--order decreasing", {3: "1.1804", 4: "19/16"}),
         "known sum": ("--known-sum any", {3: "1.3929", 4: "1.4415", 5: "1.48207", 6: "3/2"}),
         "related": ("--speeds search", {2: "1.618", 3: "1.999", 4: "2.1413"})}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default=str(ROOT / "build" / "adversary"))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time", type=float, default=60)
    args = parser.parse_args()
    print("| Game | m | Ratio | Median | Slowest |\n" + "|---" * 5 + "|")
    for name, (flags, targets) in GAMES.items():
        for m, target in targets.items():
            command = [args.binary, "game", "-m", str(m), "--sizes", "free", *flags.split(),
                       "--target", target, "--time", f"{args.time}s", "--quiet", "--seed"]
            times = [seconds_to_target([*command, str(seed + 1)]) for seed in range(args.seeds)]
            print(f"| {name} | {m} | {target} | {seconds_text(statistics.median(times))} |",
                  seconds_text(max(times)), "|", flush=True)


if __name__ == "__main__":
    main()
