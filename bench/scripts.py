#!/usr/bin/env python3
"""Seconds to a ratio against the scripts in examples/, from scratch, as a median over seeds.

Usage: bench/scripts.py [BINARY] [--seeds N] [--time SECONDS]
"""
import argparse

from search import CASES, ROOT, median_seconds, seconds_text

KPT = "kpt", "kpt.lua", "kpt.py", "kpt_assign.lua", "kpt_assign.py"
OTHERS = [("round_robin", 6, "5.999"), ("lpt", 2, "1.49999"), ("multifit", 2, "1.14276"),
          ("multifit", 3, "1.15375"), ("multifit", 4, "1.17637")]


def cell(args: argparse.Namespace, algo: str, m: int, target: str) -> str:
    path = algo if "." not in algo.split(":")[0] else str(ROOT / "examples" / algo)
    return seconds_text(median_seconds(args, path, m, target, "auto"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default=str(ROOT / "build" / "adversary"))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time", type=float, default=30)
    args = parser.parse_args()
    print("| m | alpha | Ratio |", " | ".join(KPT), "|\n" + "|---" * (3 + len(KPT)) + "|")
    for m, alpha, target in CASES:
        cells = [cell(args, f"{algo}:alpha={alpha}", m, target) for algo in KPT]
        print(f"| {m} | {alpha} | {target} |", " | ".join(cells), "|", flush=True)
    print("\n| Script | m | Ratio | Lua | Python |\n" + "|---" * 5 + "|")
    for name, m, target in OTHERS:
        cells = [cell(args, name + ending, m, target) for ending in (".lua", ".py")]
        print(f"| {name} | {m} | {target} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
