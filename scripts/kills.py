#!/usr/bin/env python3
"""Kills searches with SIGKILL at random moments and resumes them.

Checkpoints are written as often as the program will, so that some kills land inside a write. After
each kill the result on disk must verify and be no worse than before, and no checkpoint be damaged.
"""
import argparse
import fractions
import json
import pathlib
import random
import signal
import subprocess
import sys
import tempfile
import time

SEARCHES = (
    "--algo kpt:alpha=1.9 -m 20",
    "--algo kpt:alpha=1.88 -m 12 --method anneal",
    "--algo kpt:alpha=1.88 -m 12 --method phases",
    "--algo kpt:alpha=1.85 -m 8 --method beam",
    "--algo kpt -m 5 --method exhaustive --grid 30 --max-jobs 16",
)


def wait_for(process: "subprocess.Popen[str]", path: pathlib.Path, pattern: str,
             seconds: float) -> bool:
    """Spins, since a draft exists only for as long as it takes to write."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and process.poll() is None:
        if any(path.glob(pattern)):
            return True
    return False


def torment(binary: str, search: str, kills: int, longest: float, rng: random.Random) -> int:
    """Returns how many of the kills cut a checkpoint short."""
    with tempfile.TemporaryDirectory() as scratch:
        run, output = pathlib.Path(scratch, "run"), pathlib.Path(scratch, "best.json")
        draft = run / "checkpoint-draft"
        command = ["search", *search.split(), "--from-scratch", "--time", "1h", "--quiet",
                   "--checkpoint", str(run), "--checkpoint-every", "0.001", "-o", str(output)]
        best, cut_short = fractions.Fraction(0), 0
        for kill in range(kills):
            draft.unlink(missing_ok=True)
            with subprocess.Popen([binary, *command, "--threads", str(rng.randint(1, 2))],
                                  stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                  text=True) as process:
                wait_for(process, run, "*.state", 60)
                time.sleep(rng.uniform(0, longest))
                if kill % 2:
                    wait_for(process, run, draft.name, longest)
                process.kill()
                complaints = process.communicate()[1]
            if process.returncode != -signal.SIGKILL or complaints:
                sys.exit(f"{search}: status {process.returncode} at kill {kill}\n{complaints}")
            cut_short += draft.exists()
            best = check(binary, output, best)
            command = ["resume", str(run)]
        last = subprocess.run([binary, *command, "--time", "0.1"], stdout=subprocess.DEVNULL)
        if last.returncode not in (0, 3):
            sys.exit(f"{search}: status {last.returncode} after the last kill")
        final = check(binary, output, best)
        print(f"{search}: {kills} kills, {cut_short} inside a write, ratio {float(final):.6f}")
        return cut_short


def check(binary: str, output: pathlib.Path, before: fractions.Fraction) -> fractions.Fraction:
    ratio = fractions.Fraction(0)
    if output.exists():
        subprocess.run([binary, "verify", output], stdout=subprocess.DEVNULL, check=True)
        ratio = fractions.Fraction(json.loads(output.read_text())["ratio"])
    if ratio < before:
        sys.exit(f"the ratio fell from {before} to {ratio}")
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--kills", type=int, default=20, help="for each of the five methods")
    parser.add_argument("--longest", type=float, default=0.4, help="seconds before a kill")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    cut_short = sum(torment(options.binary, search, options.kills, options.longest, rng)
                    for search in SEARCHES)
    print(f"{options.kills * len(SEARCHES)} kills, {cut_short} inside a write: nothing was lost")


if __name__ == "__main__":
    main()
