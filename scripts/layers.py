#!/usr/bin/env python3
"""Refuses an include that runs against the layers.

Usage: scripts/layers.py [SOURCE_FOLDER]
"""
import os
import pathlib
import re
import sys

# Each folder may include itself, the folders listed, and whatever those may include.
USES: dict[str, list[str]] = {
    "core": [],
    "io": ["core"],
    "opt": ["core"],
    "algos": ["core"],
    "verify": ["algos"],  # a proof must not rest on the offline search or the game
    "adversary": ["algos", "opt"],
    "runner": ["adversary", "verify", "io"],
    "cli": ["runner"],
}


def reach(layer: str) -> set[str]:
    return {layer}.union(*map(reach, USES[layer]))


def includes(path: pathlib.Path, root: pathlib.Path) -> list[tuple[int, str]]:
    """The project's own headers, however they are spelt, by line."""
    found = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        match = re.match(r'\s*#\s*include\s*["<](.+?)[">]', line)
        for folder in path.parent, root:
            if match and (folder / match[1]).is_file():
                found.append((number, os.path.relpath(folder / match[1], root)))
                break
    return found


def faults(root: pathlib.Path) -> list[str]:
    found = []
    for path in sorted(root.rglob("*.[ch]")):
        layer = path.relative_to(root).parts[0]
        if layer not in USES:
            found.append(f"{path}: {layer} is no layer; add it to {__file__}")
            continue
        for number, header in includes(path, root):
            if header.split("/")[0] not in reach(layer):
                found.append(f"{path}:{number}: {layer} may not include {header}")
    return found


if __name__ == "__main__":
    source = sys.argv[1] if len(sys.argv) > 1 else str(pathlib.Path(__file__).parents[1] / "src")
    sys.exit("\n".join(faults(pathlib.Path(source))) or None)
