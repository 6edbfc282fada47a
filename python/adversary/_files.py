"""Reads and writes results as the program does: packed or plain, and whole or not at all."""
from __future__ import annotations

import importlib
import json
import os
import shutil
import uuid
from pathlib import Path

from ._program import Error
from ._values import PathLike

# The modules are imported when needed, since a Python may be built without them.
PACKERS = {".gz": ("gzip", b"\x1f\x8b"), ".xz": ("lzma", b"\xfd7zXZ")}


def plain_ending(path: PathLike) -> str:
    name = Path(path)
    return (Path(name.stem) if name.suffix in PACKERS else name).suffix.lower()


def read_file(path: PathLike) -> object:
    data = Path(path).read_bytes()
    try:
        for module, magic in PACKERS.values():
            if data.startswith(magic):
                data = importlib.import_module(module).decompress(data)
        return json.loads(data)
    except Exception as fault:  # each packer has errors of its own
        raise Error(f"{os.fsdecode(path)} is not a result: {fault}") from None


def write_file(path: PathLike, text: str) -> None:
    data, target = text.encode(), Path(path)
    if target.suffix in PACKERS:
        data = importlib.import_module(PACKERS[target.suffix][0]).compress(data)
    if target.exists() and not target.is_file():  # a pipe or a device
        target.write_bytes(data)
        return
    target = target.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as fault:
        raise OSError(fault.errno, fault.strerror, os.fsdecode(path)) from None
    finally:
        draft.unlink(missing_ok=True)
