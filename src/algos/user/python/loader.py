"""Loads a user's script in one of three dialects, and sets its parameters."""
from __future__ import annotations

import ast
import builtins
import math
import os
import sys
import types
from fractions import Fraction

import sizes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PLAIN, TRACED, EXACT = range(3)
FUNCTIONS = "place", "assign", "dispatch", "solve"
MODULE = "algorithm"  # not __main__, so that a file can hold a demonstration too


class MakeExact(ast.NodeTransformer):
    """Makes 1.945, 1/3 and 2**-70 keep their exact values."""

    HELPERS = {ast.Div: "__quotient__", ast.Pow: "__power__"}

    def __init__(self) -> None:
        self.literals: list[Any] = []

    def call(self, name: str, node: ast.AST, *arguments: ast.expr) -> ast.AST:
        call = ast.Call(ast.Name(name, ast.Load()), list(arguments), [])
        return ast.copy_location(call, node)

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if type(node.value) is not float or not math.isfinite(node.value):
            return node
        self.literals.append(sizes.typed(Fraction(repr(node.value))))
        return self.call("__literal__", node, ast.Constant(len(self.literals) - 1))

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        helper = self.HELPERS.get(type(node.op))
        return self.call(helper, node, node.left, node.right) if helper else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            node.value = self.call("__divisor__", node, node.value)  # type: ignore[assignment]
        return node

    def visit_MatchValue(self, node: ast.AST) -> ast.AST:
        return node


def default_text(value: Any) -> str | None:
    if isinstance(value, bool):
        return "btrue" if value else "bfalse"
    if isinstance(value, (int, Fraction)):
        return f"n{value}"
    if isinstance(value, float) and math.isfinite(value):
        return f"n{sizes.meant(value)}"
    return "s" + value if isinstance(value, str) else None


def parameter(default: Any, text: str, dialect: int) -> Any:
    if isinstance(default, (bool, str)):
        return text if isinstance(default, str) else text == "true"
    try:
        value = Fraction(text)
    except ValueError:  # the program says why
        return default
    if isinstance(default, Fraction) or (isinstance(default, int) and value.denominator == 1):
        return type(default)(value)
    return sizes.typed(value) if dialect == EXACT else float(value)


class Script:
    def __init__(self, name: str, text: str, given: dict[str, str], dialect: int) -> None:
        self.module = sys.modules[MODULE] = types.ModuleType(MODULE)
        self.defaults: dict[str, str] = {}
        self.tree = tree = ast.parse(text, name)
        scope = vars(self.module)
        scope.update(__file__=os.path.abspath(name), __builtins__=dict(vars(builtins)))
        if dialect != PLAIN:
            scope["__builtins__"].update(sizes.BUILTINS)
        if dialect == EXACT:
            maker = MakeExact()
            tree = ast.fix_missing_locations(maker.visit(tree))
            scope.update(__literal__=maker.literals.__getitem__, __quotient__=sizes.quotient,
                         __power__=sizes.power,
                         __divisor__=lambda b: sizes.typed(b) if type(b) is int else b)
        # After each statement, so that the rest of the file sees the user's values.
        for at in range(len(tree.body) - 1, -1, -1):
            if not isinstance(tree.body[at], (ast.ImportFrom, ast.Expr)):
                tree.body.insert(at + 1, ast.parse("__settle__()").body[0])
        scope["__settle__"] = lambda: self.set_parameters(scope.get("parameters"), given, dialect)
        exec(compile(tree, name, "exec", dont_inherit=True), scope)
        scope["__settle__"]()
        self.functions = {name: scope[name] for name in FUNCTIONS if callable(scope.get(name))}
        self.caches = [value for value in scope.values()
                       if dialect != PLAIN and hasattr(type(value), "cache_clear")]

    def set_parameters(self, parameters: Any, given: dict[str, str], dialect: int) -> None:
        """Even a default goes through its text, so that a result's parameters give the same."""
        for key, value in list(parameters.items()) if isinstance(parameters, dict) else ():
            text = default_text(value)
            if text and isinstance(key, str) and key not in self.defaults:
                self.defaults[key] = text
                parameters[key] = parameter(value, given.get(key, text[1:]), dialect)

    def mentions(self, folder: str) -> set[str]:
        """The fields that the script names, and the modules beside it. A method ends in ()."""
        trees = [self.tree]
        for name, module in list(sys.modules.items()):
            file = getattr(module, "__dict__", {}).get("__file__") or ""
            if file.startswith(os.path.join(folder, name.split(".")[0])) and name != MODULE \
                    and file.endswith(".py"):
                with open(file, "rb") as source:
                    trees.append(ast.parse(source.read()))
        nodes = [node for tree in trees for node in ast.walk(tree)]
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        return {node.attr + "()" * (node in called) if isinstance(node, ast.Attribute)
                else str(node.value) for node in nodes
                if isinstance(node, (ast.Attribute, ast.Constant))}
