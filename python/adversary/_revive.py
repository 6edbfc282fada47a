"""Helpers that are copied into a script which needs them. Each stands alone."""
from __future__ import annotations

from typing import Any


def restore(value: Any, state: Any, items: Any, entries: Any) -> Any:
    """Fills a new object, as pickle does."""
    if state is not None and hasattr(value, "__setstate__"):
        value.__setstate__(state)
    elif state is not None:
        for fields in state if isinstance(state, tuple) else [state]:
            for name, field in (fields or {}).items():
                object.__setattr__(value, name, field)
    for item in items:
        value.append(item)
    for key, item in entries:
        value[key] = item
    return value


def revive(version: str, bytecode: str, scope: Any) -> Any:
    """A function whose text was not to be found."""
    import marshal
    import sys
    import types
    if sys.implementation.cache_tag != version:
        raise RuntimeError(f"this script holds bytecode, which only {version} can run")
    code = marshal.loads(bytes.fromhex(bytecode))
    cells = tuple(getattr(types, "CellType")() for _ in code.co_freevars)
    return types.FunctionType(code, {"__builtins__": scope["__builtins__"]}, None, None, cells)
