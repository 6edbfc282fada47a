#!/usr/bin/env python3
"""The same search against the built-in kpt and against examples/kpt.lua, on one thread."""
import argparse
import json
import os
import pathlib
import subprocess
import tempfile

EXAMPLE = pathlib.Path(__file__).resolve().parents[1] / "examples" / "kpt.lua"
CASES = ((4, "1.75"), (6, "1.83"), (8, "1.85"), (10, "1.87"))


def search(binary: str, algo: str, machines: int, evals: int) -> tuple[str, float]:
    """The ratio and the CPU seconds."""
    before = os.times().children_user
    output = subprocess.check_output([binary, "search", "--algo", algo, "-m", str(machines),
                                      "--evals", str(evals), "--from-scratch", "--threads", "1",
                                      "--quiet", "--json"])
    return json.loads(output)["ratio_decimal"], os.times().children_user - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--evals", type=int, default=1_000_000)
    options = parser.parse_args()
    print("| m, alpha | Built-in | Lua | Seconds, built-in | Lua |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        script = pathlib.Path(scratch, "kpt.lua")
        for machines, alpha in CASES:
            script.write_text(EXAMPLE.read_text().replace("1.945", alpha))
            ratio, seconds = search(options.binary, f"kpt:alpha={alpha}", machines, options.evals)
            lua_ratio, lua_seconds = search(options.binary, str(script), machines, options.evals)
            print(f"| {machines}, {alpha} | {ratio} | {lua_ratio} | {seconds:.2f} | "
                  f"{lua_seconds:.2f} |")


if __name__ == "__main__":
    main()
