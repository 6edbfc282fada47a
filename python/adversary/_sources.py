"""Finds the text of a live function or class, in a file or in a notebook's cells.

A text counts only if it compiles to the code that is loaded. That tells the lambdas of one line
apart, and passes over a file that has been edited since and a cell that has been replaced.
"""
from __future__ import annotations

import __future__
import ast
import bisect
import copy
import dis
import functools
import inspect
import linecache
import sys
import textwrap
import warnings
from types import CodeType, FunctionType
from typing import Iterator, NamedTuple, Union

Definition = Union[ast.FunctionDef, ast.Lambda, ast.ClassDef]

# How a method is called depends on whether its owner was imported in the same text.
FILLERS = {"NOP", "EXTENDED_ARG", "PUSH_NULL"}
SYNONYMS = {"LOAD_METHOD": "LOAD_ATTR"}


class Found(NamedTuple):
    node: Definition  # a copy, to be changed
    text: str  # as typed


def nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def fingerprint(code: CodeType) -> list[object]:
    """What the code does, wherever it was compiled."""
    steps = [step for step in dis.get_instructions(code) if step.opname not in FILLERS]
    offsets = [step.offset for step in steps]

    def argument(step: dis.Instruction) -> object:
        if step.opcode in dis.hasjrel + dis.hasjabs:
            return bisect.bisect_left(offsets, step.argval)
        value = code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval
        if isinstance(value, CodeType):
            return fingerprint(value)
        if step.opname == "MAKE_CELL" or isinstance(value, str) and "<locals>" in value:
            return None
        return value if isinstance(value, frozenset) else repr(value)

    return [code.co_name, code.co_varnames,
            *((SYNONYMS.get(step.opname, step.opname), argument(step)) for step in steps)]


def compiled(node: Definition, like: list[CodeType]) -> CodeType | None:
    """The node's code, among the same free variables and future imports as the loaded code."""
    free = {name for code in like for name in code.co_freevars} - {"__class__"}
    name = getattr(node, "name", "_")
    first = "pass" if name in free else f"global {name}"
    module = ast.parse(f"def _({', '.join(sorted(free))}): {first}")
    statement = ast.copy_location(ast.Expr(node), node) if isinstance(node, ast.Lambda) else node
    getattr(module.body[0], "body").append(statement)
    flags = like[0].co_flags & __future__.annotations.compiler_flag if like else 0
    try:
        code: CodeType = compile(module, "", "exec", flags, dont_inherit=True)
    except SyntaxError:
        return None
    for _ in "outer", "own":
        code = [inner for inner in code.co_consts if isinstance(inner, CodeType)][-1]
    return code


@functools.lru_cache(maxsize=256)
def nodes_of(text: str) -> list[ast.AST]:
    try:
        return list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError):
        return []


def cells() -> Iterator[str]:
    """IPython's inputs from the last, with the code that magics such as %%time were given."""
    for cell in reversed(getattr(sys.modules["__main__"], "_ih", [])):
        yield cell
        if "_magic(" in cell:
            yield from (node.value for node in nodes_of(cell)
                        if isinstance(node, ast.Constant) and isinstance(node.value, str))


def candidates(name: str, file: str, line: int) -> Iterator[tuple[Definition, str]]:
    linecache.checkcache(file)
    for text in "".join(linecache.getlines(file)), *cells():
        named = [node for node in nodes_of(text)
                 if isinstance(node, (ast.FunctionDef, ast.Lambda, ast.ClassDef))
                 and getattr(node, "name", "<lambda>") == name]
        named.sort(key=lambda node: (not node.lineno <= line <= (node.end_lineno or 0),
                                     -node.lineno))
        yield from ((node, text) for node in named)


def cut_out(node: Definition, text: str) -> Found:
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
    lines = text.split("\n")[first - 1:node.end_lineno]
    return Found(copy.deepcopy(node), textwrap.dedent("\n".join(lines)))


def find_function(function: FunctionType) -> Found | None:
    code = function.__code__
    with warnings.catch_warnings(record=True):  # the user has seen what the compiler has to say
        for node, text in candidates(code.co_name, code.co_filename, code.co_firstlineno):
            other = compiled(node, [code])
            if other and fingerprint(other) == fingerprint(code):
                return cut_out(node, text)
    return None


def is_generated(method: FunctionType) -> bool:
    """As by dataclass."""
    return method.__code__.co_filename == "<string>"


def methods_of(kind: type) -> list[FunctionType]:
    """Those that its body defines."""
    parts = [getattr(member, field, member) for member in vars(kind).values()
             if hasattr(member, "__get__") for field in ("__func__", "fget", "func")]
    functions = [inspect.unwrap(part) for part in parts if callable(part)]
    return [it for it in functions if isinstance(it, FunctionType)
            and it.__qualname__ == f"{kind.__qualname__}.{it.__code__.co_name}"
            and it.__globals__.get("__name__") == kind.__module__ and not is_generated(it)]


def find_class(kind: type) -> Found | None:
    codes = [method.__code__ for method in methods_of(kind)]
    file = getattr(sys.modules.get(kind.__module__), "__file__", None) or ""
    place = (codes[0].co_filename, codes[0].co_firstlineno) if codes else (file, 0)
    with warnings.catch_warnings(record=True):
        for node, text in candidates(kind.__name__, *place):
            other = compiled(node, codes)
            if not other or not isinstance(node, ast.ClassDef):
                continue
            prints = list(map(fingerprint, nested(other)))
            fields = {getattr(line.target, "id", "") for line in node.body
                      if isinstance(line, ast.AnnAssign)}
            if all(fingerprint(code) in prints for code in codes) and \
                    fields <= {*getattr(kind, "__annotations__", ())}:
                return cut_out(node, text)
    return None
