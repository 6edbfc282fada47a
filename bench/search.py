#!/usr/bin/env python3
"""Time to target of each search method from scratch, as a median over seeds, and Lua's slowdown.

Usage: bench/search.py [BINARY] [--seeds N] [--time SECONDS] [--methods auto,anneal,...]
"""
import argparse
import math
import pathlib
import re
import statistics
import subprocess
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
CASES = [(6, "1.83", "1.8319"), (8, "1.85", "1.8619"), (10, "1.87", "1.8805"),
         (12, "1.88", "1.8909"), (20, "1.9", "1.9111"), (50, "1.92", "1.9271"),
         (300, "1.93", "1.9369")]
LUA_MACHINES = 10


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


def lua_script(folder: str, alpha: str) -> str:
    source = (ROOT / "examples" / "kpt.lua").read_text()
    path = pathlib.Path(folder) / "kpt.lua"
    path.write_text(re.sub(r"(?m)^local alpha = \S+", f"local alpha = {alpha}", source))
    return str(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", nargs="?", default=str(ROOT / "build" / "adversary"))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time", type=float, default=15)
    parser.add_argument("--methods", default="auto,anneal,beam,phases,exhaustive")
    args = parser.parse_args()
    methods = args.methods.split(",")
    print("| m | alpha | target |", " | ".join(methods), f"| Lua over {methods[0]} |")
    print("|---" * (len(methods) + 4) + "|")
    for m, alpha, target in CASES:
        medians = [median_seconds(args, f"kpt:alpha={alpha}", m, target, name) for name in methods]
        cells = [f"{seconds:.2f} s" if seconds < math.inf else "-" for seconds in medians]
        slowdown = ""
        if m <= LUA_MACHINES:
            with tempfile.TemporaryDirectory() as folder:
                lua = median_seconds(args, lua_script(folder, alpha), m, target, methods[0])
            slowdown = f"{lua / medians[0]:.1f}"
        print(f"| {m} | {alpha} | {target} |", " | ".join(cells), f"| {slowdown} |", flush=True)


if __name__ == "__main__":
    main()
