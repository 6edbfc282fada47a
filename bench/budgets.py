#!/usr/bin/env python3
"""How far commands pass --time, with slow algorithms and at the limits. A second is allowed.

Usage: bench/budgets.py [BINARY]
"""
import pathlib
import random
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
SECONDS = 2
COMMANDS = """\
search --algo kpt:alpha=1.939 -m 10000
search --algo mr -m 10000 --from-scratch
search --algo kpt.lua -m 10000
search --algo kpt_assign.py -m 3000
search --algo exec:./slow -m 4
search --algo multifit.py -m 200
search --algo coin.py -m 50
search --algo ps-a2 -m 256
search --algo partition -m 1000
search --algo kpt -m 2..10000:2
search --algo kpt.py:alpha=1.9 -m 30 --refute alpha
search --algo list -m 9 --method exhaustive --grid 900 --max-jobs 900
run jobs --algo kpt -m 100000
run jobs --algo kpt.py -m 10
opt jobs -m 700000
reproduce kpt-large -m 60000
game -m 7 --known-opt 14 --target 19/14
game -m 3..9 --objective cover --known-opt any --grid 2..200
game -m 100 --grid 4000"""


def main() -> None:
    binary = pathlib.Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "adversary")
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        for example in (ROOT / "examples").glob("*.*"):
            (folder / example.name).write_bytes(example.read_bytes())
        greedy = (folder / "greedy.py").read_text()
        (folder / "slow").write_text(greedy.replace("    print(", "    time.sleep(0.1)\n    print(")
                                     .replace("import sys", "import sys, time"))
        (folder / "slow").chmod(0o755)
        (folder / "jobs").write_text("\n".join(str(random.randrange(1, 10**9))
                                               for _ in range(2_000_000)))
        print("| Command | Status | Seconds over |\n|---|---|---|")
        for command in COMMANDS.splitlines():
            began = time.monotonic()
            done = subprocess.run([binary.resolve(), *command.split(), "--time", str(SECONDS)],
                                  cwd=folder, capture_output=True, check=False)
            over = time.monotonic() - began - SECONDS
            print(f"| `{command}` | {done.returncode} | {over:.2f} |", flush=True)


if __name__ == "__main__":
    main()
