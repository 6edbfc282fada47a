#!/usr/bin/env python3
"""Times the commands that rebuild and check the papers: CPU seconds and peak memory of each."""
import argparse
import os
import pathlib
import subprocess
import sys
import tempfile


def measure(title: str, command: list[str], folder: str) -> None:
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    seconds = usage.ru_utime + usage.ru_stime
    print(f"| {title} | {seconds:.2f} | {usage.ru_maxrss / 1024:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--adversary", default="build/adversary", type=pathlib.Path)
    binary = str(parser.parse_args().adversary.resolve())
    cases = ["reproduce --all", "ceiling -m 13000", "ceiling --blocks 20000",
             "reproduce graham -m 1001 -o million-jobs.json", "verify million-jobs.json"]
    cases += [f"reproduce kpt-large -m {m} --algo kpt:alpha=1.9378" for m in (1000, 2000, 4000)]
    print("| Command | CPU seconds | Peak MB |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            measure(f"`{case}`", [binary, *case.split()], folder)


if __name__ == "__main__":
    main()
