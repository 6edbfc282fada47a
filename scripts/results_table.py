#!/usr/bin/env python3
"""Rewrites the tables in results/README.md from the files beside it.

Usage: scripts/results_table.py [BINARY]
"""
import json
import lzma
import pathlib
import re
import subprocess
import sys
from fractions import Fraction
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[1]
RESULTS = ROOT / "results"
Result = dict[str, Any]


def read(path: pathlib.Path) -> Result:
    data = path.read_bytes()
    result: Result = json.loads(lzma.decompress(data) if path.suffix == ".xz" else data)
    return result


def load(folder: str) -> list[tuple[str, Result]]:
    """Each file's link and content, by name and then by machine count."""
    files = [(path.name.removesuffix(ending), path, read(path)) for ending in (".json", ".json.xz")
             for path in (RESULTS / folder).glob("*" + ending)]
    files.sort(key=lambda f: (re.sub(r"m\d+$", "", f[0]), f[2]["problem"]["machines"]))
    return [(f"[{name}]({folder}/{path.name})", result) for name, path, result in files]


def exact_if_short(text: str) -> str:
    return text if len(text) <= 7 else f"{int(Fraction(text) * 10**6) / 10**6:.6f}"


def kpt_table(binary: str) -> list[str]:
    lines = ["| File | Refuted alpha | Ratio | Jobs | Ceiling | Gap |", "|---" * 6 + "|"]
    for link, result in load("kpt"):
        command = [binary, "ceiling", "-m", str(result["problem"]["machines"]), "--json"]
        ceiling = Fraction(json.loads(subprocess.check_output(command))["alpha"])
        alpha = Fraction(result["algorithm"]["alpha"])
        lines.append(f"| {link} | {float(alpha):.5f} | {result['ratio_decimal']} | "
                     f"{len(result['jobs'])} | {float(ceiling):.6f} | "
                     f"{float(ceiling - alpha):.6f} |")
    return lines


def algorithm_table() -> list[str]:
    lines = ["| File | Ratio | Limit | Proven bound | Jobs |", "|---" * 5 + "|"]
    for link, result in load("algorithms"):
        ratio = exact_if_short(result["ratio"]) + (" (estimate)" if "estimate" in result else "")
        limit, bound = (exact_if_short(result.get(key, "")) for key in ("limit", "upper_bound"))
        lines.append(f"| {link} | {ratio} | {limit} | {bound} | {len(result['jobs'])} |")
    return lines


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "adversary")
    tables = iter([kpt_table(binary), algorithm_table()])
    page = RESULTS / "README.md"
    page.write_text(re.sub(r"(?m)^\| File .*\n(\|.*\n)*", lambda _: "\n".join(next(tables)) + "\n",
                           page.read_text()))


if __name__ == "__main__":
    main()
