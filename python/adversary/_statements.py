"""Puts the statements of a script in an order in which they run."""
from __future__ import annotations

import ast

from ._program import Error
from ._scopes import Rebinder

IMPORTS = "import ", "from ", "__import__("


def names_in(tree: ast.AST, known: dict[str, str]) -> tuple[list[str], list[str]]:
    """Those that it needs in order to run, and those that its functions use when called."""
    found: tuple[list[str], list[str]] = [], []

    def note(path: list[str], late: bool) -> list[str]:
        if path[0] in known:
            found[late].append(path[0])
        return path

    Rebinder(note).visit(tree)
    return found


def in_order(statements: dict[str, str]) -> list[str]:
    """What a function uses comes before it too, where it can: a class body may call it."""
    names = {name: names_in(ast.parse(text), statements) for name, text in statements.items()}
    done: dict[str, None] = {}

    def needs(name: str, found: set[str]) -> set[str]:
        for other in names[name][0]:
            if other not in found and other not in done:
                found.add(other)
                needs(other, found)
        return found

    def visit(name: str, waiting: set[str]) -> None:
        if name in done or name in waiting:
            return
        needed = needs(name, set())
        if name in needed:
            raise Error(f"cannot copy {name}: it holds itself. Put the algorithm in a file, and "
                        "give the file's path")
        if not needed & waiting:
            for other in names[name][0] + names[name][1]:
                visit(other, waiting | {name})
            done[name] = None

    for name in statements:
        visit(name, set())
    return [statements[name] for name in done]


def arrange(statements: dict[str, str], afterwards: list[str]) -> str:
    ordered = in_order(statements)
    imports = sorted(text for text in ordered if text.startswith(IMPORTS))
    rest = [text for text in ordered if not text.startswith(IMPORTS)] + afterwards
    if any(getattr(node, "annotation", None) or getattr(node, "returns", None)
           for text in rest for node in ast.walk(ast.parse(text))):
        imports.insert(0, "from __future__ import annotations")
    script, is_long = "\n".join(imports), True
    for text in rest:
        script += "\n" * bool(script) * (2 if is_long or "\n" in text else 1) + text
        is_long = "\n" in text
    return script + "\n"
