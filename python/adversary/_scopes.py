"""Finds the names that a definition takes from outside, and puts others in their place."""
from __future__ import annotations

import ast
from typing import Any, Callable, Iterator, NamedTuple

# Given a dotted name in parts, and whether it is read only once a function is called.
Rebind = Callable[[list[str], bool], list[str]]

READ_BY_DATACLASS = "ClassVar", "InitVar", "KW_ONLY"


class Scope(NamedTuple):
    bound: set[str]
    globals: set[str]
    kind: type


def in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The node, and those below it that bind names in the same scope."""
    yield node
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)):
        return
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.comprehension) and child is node.target):
            yield from in_scope(child)


def bound_by(statements: list[Any]) -> set[str]:
    names = set()
    for node in (node for statement in statements for node in in_scope(statement)):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        else:  # definitions, handlers and patterns
            names.add(getattr(node, "name", None) or getattr(node, "rest", None) or "")
    return names


def declared(statements: list[Any], kind: type[ast.Global | ast.Nonlocal]) -> set[str]:
    return {name for statement in statements for node in in_scope(statement)
            if isinstance(node, kind) for name in getattr(node, "names")}


class Rebinder(ast.NodeTransformer):
    """Passes over annotations, which a script does not evaluate, and over the `settled` nodes."""

    def __init__(self, rebind: Rebind, settled: list[ast.expr] | None = None) -> None:
        self.rebind, self.settled = rebind, settled or []
        self.scopes: list[Scope] = []

    def visit(self, node: ast.AST) -> Any:
        return node if node in self.settled else super().visit(node)

    def is_outside(self, name: str) -> bool:
        for scope in reversed(self.scopes):
            if scope.kind is ast.ClassDef and scope is not self.scopes[-1]:
                continue
            if name in scope.globals or name in scope.bound:
                return name in scope.globals
        return True

    def rebound(self, path: list[str]) -> list[str]:
        late = any(scope.kind is ast.FunctionDef for scope in self.scopes)
        return self.rebind(path, late) if self.is_outside(path[0]) else path

    def visit_all(self, nodes: list[Any]) -> None:
        visited = [node and self.visit(node) for node in nodes]
        nodes[:] = [node for it in visited for node in (it if isinstance(it, list) else [it])]

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_member = self.scopes and self.scopes[-1].kind is ast.ClassDef
        if isinstance(node.ctx, ast.Load) or self.scopes and not is_member:
            (node.id,) = self.rebound([node.id])
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        base: ast.expr = node
        path: list[str] = []
        while isinstance(base, ast.Attribute):
            path, base = [base.attr, *path], base.value
        if not isinstance(base, ast.Name):
            return self.generic_visit(node)
        first, *rest = self.rebound([base.id, *path])
        base = ast.Name(first, ast.Load())
        for field in rest:
            base = ast.Attribute(base, field, ast.Load())
        setattr(base, "ctx", node.ctx)
        return base

    def visit_Global(self, node: ast.Global) -> ast.AST:
        return ast.Global([self.rebound([name])[0] for name in node.names])

    def visit_Nonlocal(self, node: ast.Nonlocal) -> list[ast.stmt]:
        """What a closure held is a global of the script."""
        outer = [self.rebound([name])[0] for name in node.names if self.is_outside(name)]
        inner = [name for name in node.names if not self.is_outside(name)]
        return [line for line in (ast.Global(outer), ast.Nonlocal(inner)) if getattr(line, "names")]

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if any(word in ast.dump(node.annotation) for word in READ_BY_DATACLASS):
            node.annotation = self.visit(node.annotation)
        node.target, node.value = self.visit(node.target), node.value and self.visit(node.value)
        return node

    def visit_FunctionDef(self, node: Any) -> Any:
        for early in getattr(node, "decorator_list", []), node.args.defaults, node.args.kw_defaults:
            self.visit_all(early)
        body = [node.body] if isinstance(node, ast.Lambda) else node.body
        arguments = {it.arg for it in ast.iter_child_nodes(node.args) if isinstance(it, ast.arg)}
        bound = (arguments | bound_by(body)) - declared(body, ast.Nonlocal)
        self.scopes.append(Scope(bound, declared(body, ast.Global), ast.FunctionDef))
        self.visit_all(body)
        self.scopes.pop()
        node.body = body[0] if isinstance(node, ast.Lambda) else body
        return node

    visit_Lambda = visit_AsyncFunctionDef = visit_FunctionDef

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        self.visit_all(node.decorator_list)
        self.visit_all(node.bases)
        self.visit_all(node.keywords)
        self.scopes.append(Scope(set(), set(), ast.ClassDef))
        for statement in node.body:  # a member hides a name only from the statement on
            if isinstance(statement, ast.For):
                self.scopes[-1].bound.update(bound_by([statement]))
            self.visit(statement)
            self.scopes[-1].bound.update(bound_by([statement]))
        self.scopes.pop()
        return node

    def visit_ListComp(self, node: Any) -> Any:
        first = node.generators[0]
        first.iter = self.visit(first.iter)
        self.settled = [*self.settled, first.iter]
        targets = bound_by([it.target for it in node.generators])
        self.scopes.append(Scope(targets, set(), type(node)))
        self.generic_visit(node)
        self.scopes.pop()
        return node

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp
