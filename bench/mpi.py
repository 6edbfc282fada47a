#!/usr/bin/env python3
"""The throughput of two MPI ranks against one, each on one thread, on this computer."""
import argparse
import json
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

LAUNCHER = pathlib.Path(__file__).resolve().parents[1] / "scripts" / "local-mpirun"
SEARCH = "search --algo kpt:alpha=1.88 -m 12 --from-scratch"
GAME = "game -m 4 --known-opt 44 --target 60/44"


def measure(scratch: str, ranks: int, command: str, unit: str) -> tuple[int, float]:
    """The work done by all ranks, and the seconds that it took, start-up included."""
    began = time.monotonic()
    done = subprocess.run([str(LAUNCHER), str(ranks), "./adversary", *command.split(), "--threads",
                           "1", "--quiet", "--json"], cwd=scratch, capture_output=True, text=True)
    seconds = time.monotonic() - began
    if done.returncode not in (0, 1):
        sys.exit(f"{command}: status {done.returncode}\n{done.stderr}")
    return json.loads(done.stdout)["made"]["work"][unit], seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="built with -DADVERSARY_MPI=ON")
    parser.add_argument("--seconds", type=float, default=10, help="of each search")
    parser.add_argument("--game", default=GAME)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print("| Run | Work a second, two ranks to one | Seconds on one | on two |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(options.binary, pathlib.Path(scratch, "adversary"))
        pathlib.Path(scratch).chmod(0o755)
        for command, unit in ((f"{SEARCH} --time {options.seconds:g}", "evals"),
                              (options.game, "nodes")):
            rates, times = [], []
            for ranks in (1, 2):
                runs = [measure(scratch, ranks, f"{command} --seed {seed + 1}", unit)
                        for seed in range(options.repeats)]
                rates.append(statistics.median(work / seconds for work, seconds in runs))
                times.append(statistics.median(seconds for _, seconds in runs))
            print(f"| `{command}` | {rates[1] / rates[0]:.2f} | {times[0]:.1f} | {times[1]:.1f} |")


if __name__ == "__main__":
    main()
