#!/usr/bin/env python3
"""Packs python/adversary and a built program as a wheel, and prints its path.

Usage: scripts/make_wheel.py PROGRAM FOLDER

The tag is linux_ARCH and not manylinux, since the program needs the system's shared libraries.
"""
import base64
import hashlib
import pathlib
import re
import subprocess
import sys
import sysconfig
import zipfile

PACKAGE = pathlib.Path(__file__).resolve().parents[1] / "python/adversary"
PROGRAM = "adversary/bin/adversary"
METADATA = """Metadata-Version: 2.1
Name: adversary
Version: {version}
Summary: A search engine for lower bounds in online scheduling
Requires-Python: >=3.9
Classifier: Typing :: Typed
"""
WHEEL = """Wheel-Version: 1.0
Generator: make_wheel.py
Root-Is-Purelib: false
Tag: {tag}
"""
ENTRY_POINTS = """[console_scripts]
adversary = adversary.__main__:main
"""


def record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def make_wheel(program: pathlib.Path, folder: pathlib.Path) -> pathlib.Path:
    version = subprocess.check_output([program.resolve(), "--version"], text=True).split()[-1]
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"adversary-{version}.dist-info"
    files = {f"adversary/{path.name}": path.read_bytes()
             for path in [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]}
    files[PROGRAM] = program.read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    files[f"{info}/entry_points.txt"] = ENTRY_POINTS.encode()
    records = [record(name, data) for name, data in files.items()] + [f"{info}/RECORD,,\n"]
    files[f"{info}/RECORD"] = "".join(records).encode()

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"adversary-{version}-{tag}.whl"
    draft = path.with_suffix(".tmp")
    with zipfile.ZipFile(draft, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == PROGRAM else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return draft.replace(path)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    print(make_wheel(pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2])))
