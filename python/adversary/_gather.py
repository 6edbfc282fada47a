"""Writes a function, with all that it uses, as a script that stands alone.

The user's own functions and classes are copied as text, since the program reads a script to make
its constants exact. Libraries are imported. Variables are written with the values that they have
now, so the script does what a call of the function would do.
"""
from __future__ import annotations

import ast
import builtins
import collections
import copyreg
import dis
import functools
import keyword
import marshal
import math
import numbers
import os
import re
import sys
import typing
import warnings
from fractions import Fraction
from types import FunctionType, ModuleType
from typing import Any, Callable

from ._program import Error
from ._revive import restore, revive
from ._scopes import Rebinder, bound_by
from ._sources import Found, find_class, find_function, is_generated, methods_of, nested
from ._statements import arrange
from ._values import meant

FUNCTIONS = "place", "assign", "dispatch", "solve"
PLAIN_DATA = bool, int, float, Fraction, str, bytes, list, tuple, dict, set, frozenset, type(None)
CACHED: type = type(functools.lru_cache(len))
MISSING = object()
ADVICE = "Put the algorithm in a file, and give the file's path"


def is_library(path: str) -> bool:
    standard = os.path.dirname(os.__file__)
    return (path + "/").startswith((standard + "/", "<frozen")) or \
        bool(re.search(r"/(site|dist)-packages(/|$)|/python\d+\.zip$", path))


def number_text(value: float) -> str:
    if not math.isfinite(value):
        return f"float('{value}')"
    exact = meant(value)
    return repr(value) if exact == Fraction(repr(value)) else str(exact).replace("/", " / ")


def says(node: ast.expr, value: object) -> bool:
    """Whether the text is a constant with this value. It may then be more exact than a float."""
    if any(isinstance(part, (ast.Name, ast.Lambda)) for part in ast.walk(node)):
        return False
    return repr(eval(compile(ast.Expression(node), "", "eval"))) == repr(value)


def variables_of(function: FunctionType) -> dict[str, Any]:
    return dict(zip(function.__code__.co_freevars, function.__closure__ or ()))


class Script:
    def __init__(self, home: str | None, parameters: object) -> None:
        self.parameters = parameters  # the algorithm's own; no helper's may take that name
        self.home = home  # the algorithm's module, which is copied even from a library
        self.statements: dict[str, str] = {}  # by the name that each defines
        self.afterwards: list[str] = []
        self.reserved = {*FUNCTIONS, *dir(builtins), *keyword.kwlist}
        self.variables: dict[tuple[int, str], str] = {}  # by a cell or the globals, and the name
        self.objects: dict[int, tuple[str, object]] = {}  # kept, so that no id comes again
        self.trail: list[str] = []

    def fail(self, why: str) -> Error:
        return Error(f"cannot copy {', which '.join(f'{it} uses' for it in self.trail[::-1])}"
                     .replace(" uses", "", 1) + f": {why}. {ADVICE}")

    def is_own(self, name: str | None) -> bool:
        module = sys.modules.get(name or "")
        if name in ("__main__", self.home) or module is None:
            return True
        file = getattr(module, "__file__", None) or ""
        return file.endswith(".py") and not is_library(file)

    def fresh(self, wish: str) -> str:
        name = stem = wish if wish.isidentifier() else "function"
        count = 1
        while name in self.statements or name in self.reserved:
            count += 1
            name = f"{stem}_{count}"
        self.statements[name] = ""
        return name

    def name_for(self, value: object, wish: str, is_variable: bool = False) -> str:
        """Defines the value if that is still to do. A variable gets a name of its own."""
        known = self.objects.get(id(value), ("",))[0]
        if known and (not is_variable or known == wish):
            return known
        is_rival = wish == "parameters" and self.parameters and value is not self.parameters
        name = self.fresh("other_parameters" if is_rival else wish)
        if not known and type(value) not in (bool, int, float, Fraction, str, type(None)):
            self.objects[id(value)] = name, value
        self.trail.append(wish)
        self.statements[name] = f"{name} = {known}" if known else self.statement(name, value)
        self.trail.pop()
        return name

    def variable(self, holder: object, name: str, value: object, wish: str) -> str:
        if (id(holder), name) not in self.variables:
            # A function that calls itself finds its name in `objects` before it is here.
            self.variables[id(holder), name] = self.name_for(value, wish, is_variable=True)
        return self.variables[id(holder), name]

    def rebind(self, path: list[str], scope: dict[str, Any], cells: dict[str, Any]) -> list[str]:
        """The script's words for a dotted name that a function takes from outside."""
        name, *rest = path
        holder = cells.get(name, scope)
        try:
            value = holder.cell_contents if name in cells else scope[name]
        except (KeyError, ValueError):  # a built-in, or the user's own NameError
            self.reserved.add(name)
            return path
        if name in ("__class__", "__name__", "__builtins__"):
            return path
        wish = name
        while rest and isinstance(value, ModuleType) and self.is_own(value.__name__) \
                and rest[0] in vars(value):
            holder, name = vars(value), rest.pop(0)
            value, wish = holder[name], f"{wish}_{name}"
        self.import_parts(value, rest)
        return [self.variable(holder, name, value, wish), *rest]

    def import_parts(self, package: object, fields: list[str]) -> None:
        """The import of a package need not bring the modules in it."""
        for field in fields if isinstance(package, ModuleType) else ():
            inner = f"{getattr(package, '__name__')}.{field}"
            if inner in sys.modules and inner not in self.statements:
                self.statements[inner] = f"__import__({inner!r})"
                self.import_parts(sys.modules[inner], fields)

    def home_of(self, value: Any) -> tuple[str, str] | None:
        """The library's module from which the value can be imported, and its name there."""
        name = getattr(value, "__name__", None) or getattr(value, "_name", None)
        if not isinstance(name, str) or value is restore or value is revive:
            return None
        stated = getattr(value, "__module__", None)  # NumPy's ufuncs, for one, state none
        for module in [stated] if stated else sorted(sys.modules, key=len):
            if getattr(sys.modules.get(module), "__dict__", {}).get(name) is value \
                    and not self.is_own(module):
                return module, name
        return None

    def statement(self, name: str, value: Any) -> str:
        def alias(original: str) -> str:
            return original if original == name else f"{original} as {name}"

        if isinstance(value, ModuleType):
            if value.__name__ == "__main__" or sys.modules.get(value.__name__) is not value:
                raise self.fail("it is a module that cannot be imported")
            return f"import {alias(value.__name__)}"
        home = self.home_of(value)
        if home and home[0] == "builtins":  # the program has its own min, max and sum
            return f"{name} = {home[1]}"
        if home:
            return f"from {home[0]} import {alias(home[1])}"
        if isinstance(value, FunctionType):
            return self.function(name, value)
        if isinstance(value, type):
            return self.class_(name, value)
        return f"{name} = {self.construction(value)}"

    def expression(self, value: Any) -> str:
        if id(value) in self.objects:
            return self.objects[id(value)][0]
        home = self.home_of(value)
        if home and home[0] == "builtins":
            return home[1]
        if home or isinstance(value, (FunctionType, type, ModuleType)):
            return self.name_for(value, home[1] if home else value.__name__)
        if type(value) is object or self.is_own(type(value).__module__):  # `is` must still hold
            return self.name_for(value, "the_" + type(value).__name__.lower())
        return self.construction(value)

    def call(self, function: object, *arguments: object, **named: object) -> str:
        words = [*map(self.expression, arguments),
                 *(f"{key}={self.expression(value)}" for key, value in named.items())]
        return f"{self.expression(function)}({', '.join(words)})"

    def construction(self, value: Any) -> str:
        kind = type(value)
        is_numpy = kind.__module__ == "numpy"
        if kind in (bool, str, bytes, type(None)):
            return repr(value)
        if kind is int or is_numpy and isinstance(value, numbers.Integral):
            return str(value) if abs(value) < 10**1000 else hex(value)
        if kind is float or is_numpy and isinstance(value, float):
            return number_text(float(value))
        if kind is dict:
            return "{%s}" % ", ".join(": ".join(map(self.expression, it)) for it in value.items())
        if kind is list:
            return "[%s]" % ", ".join(map(self.expression, value))
        if kind is tuple:
            return "(%s)" % (", ".join(map(self.expression, value)) + "," * (len(value) == 1))
        if kind in (set, frozenset):
            return f"{kind.__name__}([{', '.join(sorted(map(self.expression, value)))}])"
        if kind is CACHED:
            cache = self.call(functools.lru_cache, **value.cache_parameters())
            return f"{cache}({self.expression(value.__wrapped__)})"
        if kind is typing.TypeVar:
            return self.call(kind, value.__name__)
        if kind is functools.partial:
            return self.call(kind, value.func, *value.args, **value.keywords)
        return self.reduction(value)

    def reduction(self, value: Any) -> str:
        """Any other object, in the parts that pickle would store."""
        reducer = getattr(copyreg, "dispatch_table").get(type(value))
        try:
            parts = reducer(value) if reducer else value.__reduce_ex__(4)
        except Exception as fault:
            raise self.fail(str(fault)) from None
        if isinstance(parts, str):
            raise self.fail(f"a {type(value).__name__} has no text")
        maker, arguments, state, items, entries = (*parts, None, None, None)[:5]
        made = self.call(maker, *arguments)
        if state is None and items is None and entries is None:
            return made
        filling = map(self.expression, (state, list(items or ()), list(entries or ())))
        return f"{self.expression(restore)}({made}, {', '.join(filling)})"

    def settle(self, node: Any, value: object, settled: list[ast.expr]) -> Any:
        """An expression that was evaluated at the definition, as the value that it gave."""
        if says(node, value):
            return node
        settled.append(ast.parse(self.expression(value), mode="eval").body)
        return settled[-1]

    def settle_defaults(self, node: Any, function: FunctionType, settled: list[ast.expr]) -> None:
        given, named = node.args, function.__kwdefaults__ or {}
        if len(given.defaults) != len(function.__defaults__ or ()):
            raise self.fail("its defaults are not those of its text")
        given.defaults = [self.settle(text, value, settled)
                          for text, value in zip(given.defaults, function.__defaults__ or ())]
        given.kw_defaults = [text and self.settle(text, named[argument.arg], settled)
                             for argument, text in zip(given.kwonlyargs, given.kw_defaults)]

    def finish(self, name: str, found: Found, settled: list[ast.expr], scope: dict[str, Any],
               cells: dict[str, Any]) -> str:
        """The text as typed, with its comments, if nothing in it had to change."""
        words = set(re.findall(r"\w+", ast.unparse(found.node)))

        def rebind(path: list[str], late: bool) -> list[str]:
            first, *rest = self.rebind(path, scope, cells)
            while first != path[0] and first in words:  # a local variable might hide it
                hidden, first = first, self.fresh(first)
                self.statements[first] = f"{first} = {hidden}"
            return [first, *rest]

        node = Rebinder(rebind, settled).visit(found.node)
        if isinstance(node, ast.Lambda):
            return f"{name} = {ast.unparse(node)}"
        node.name = name
        try:
            is_same = ast.dump(ast.parse(found.text)) == ast.dump(ast.Module([node], []))
        except SyntaxError:
            is_same = False
        return found.text if is_same else ast.unparse(node)

    def function(self, name: str, function: FunctionType) -> str:
        module = function.__globals__.get("__name__")
        if not self.is_own(module) and module != restore.__module__:
            raise self.fail(f"the library {module} made it, and it cannot be imported from there")
        self.afterwards += [f"{name}.{key} = {self.expression(value)}"
                            for key, value in vars(function).items() if not key.startswith("__")]
        found = find_function(function)
        if not found:
            return self.bytecode(name, function)
        settled: list[ast.expr] = []
        self.settle_defaults(found.node, function, settled)
        if isinstance(found.node, ast.FunctionDef):
            found.node.decorator_list = []  # what they made is copied, and refers to this
        return self.finish(name, found, settled, function.__globals__, variables_of(function))

    def bytecode(self, name: str, function: FunctionType) -> str:
        code, cells = function.__code__, variables_of(function)
        warnings.warn_explicit(
            f"the text of {code.co_name} is not to be found, as at Python's plain prompt or after "
            "its file has changed, so its bytecode is used. Arithmetic between its constants is "
            "rounded, and the result shows no text. A file, IPython or a notebook avoids that.",
            UserWarning, code.co_filename, code.co_firstlineno)
        steps = [step for part in nested(code) for step in dis.get_instructions(part)]
        used = sorted({step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")
                       and step.argval in function.__globals__})
        fields = sorted({step.argval for step in steps if isinstance(step.argval, str)
                         and step.opname in ("LOAD_ATTR", "LOAD_METHOD", "LOAD_CONST")})
        for key in used:
            self.import_parts(function.__globals__[key], fields)
            (value,) = self.rebind([key], function.__globals__, {})
            self.afterwards.append(f"{name}.__globals__[{key!r}] = {value}")
        for at, key in enumerate(cells):
            (value,) = self.rebind([key], {}, cells)
            self.afterwards.append(f"{name}.__closure__[{at}].cell_contents = {value}")
        self.afterwards += [f"{name}.{key} = {self.expression(getattr(function, key))}"
                            for key in ("__defaults__", "__kwdefaults__") if getattr(function, key)]
        self.afterwards.append(f"{fields}  # what {name} reads, for the program to see")
        return (f"{name} = {self.expression(revive)}({sys.implementation.cache_tag!r}, "
                f"{marshal.dumps(code).hex()!r}, globals())")

    def class_(self, name: str, kind: Any) -> str:
        found = find_class(kind)
        if not found and kind.__bases__ == (tuple,) and not methods_of(kind):
            made = self.call(collections.namedtuple, name, kind._fields,
                             defaults=list(kind._field_defaults.values()))
            return f"{name} = {made}"
        if not found:
            raise self.fail("the text of the class is not to be found, as at Python's plain prompt "
                            "or after its file has changed")
        assert isinstance(found.node, ast.ClassDef)
        settled: list[ast.expr] = []
        self.settle_members(name, found.node, kind, settled)
        methods = methods_of(kind)
        cells = {key: cell for method in methods for key, cell in variables_of(method).items()}
        scope = methods[0].__globals__ if methods else vars(sys.modules[kind.__module__])
        return self.finish(name, found, settled, scope, cells)

    def settle_members(self, name: str, node: ast.ClassDef, kind: Any,
                       settled: list[ast.expr]) -> None:
        """A class as it is now: its bases may have been defined again, and its members set."""
        members, in_text = vars(kind), bound_by(node.body)
        if "__orig_bases__" not in members and not issubclass(kind, (tuple, dict)):
            node.bases = [self.settle(*base, settled) for base in zip(node.bases, kind.__bases__)]
        kept = set()
        for line in node.body:
            key, *others = bound_by([line]) - {""} or [""]
            value = members.get(key, MISSING)
            if isinstance(line, ast.FunctionDef) and value in methods_of(kind):
                self.settle_defaults(line, value, settled)
            elif isinstance(line, (ast.Assign, ast.AnnAssign)) and line.value and not others \
                    and type(value) in PLAIN_DATA and "field(" not in ast.unparse(line):
                line.value = self.settle(line.value, value, settled)
                kept.add(key)
        for key, value in members.items():
            is_set = isinstance(value, FunctionType) and not hasattr(value, "__wrapped__") and \
                not value.__qualname__.startswith(kind.__qualname__ + ".") and \
                self.is_own(value.__globals__.get("__name__")) and not is_generated(value)
            is_data = type(value) in PLAIN_DATA or key not in in_text and not callable(value) \
                and not hasattr(value, "__get__")
            if (is_set or is_data and not key.startswith("_")) and key not in kept:
                self.afterwards.append(f"{name}.{key} = {self.expression(value)}")


def gather(algo: Callable[..., Any], function: str) -> str:
    """A script that defines `function`, one of FUNCTIONS, as `algo`."""
    inner = algo.func if isinstance(algo, functools.partial) else algo
    if isinstance(inner, FunctionType):
        cell = variables_of(inner).get("parameters")
        own = cell.cell_contents if cell else inner.__globals__.get("parameters")
        script = Script(inner.__module__, own if isinstance(own, dict) else None)
    else:
        script = Script(None, None)
    name = getattr(algo, "__name__", "")
    name = name if name.isidentifier() and name not in FUNCTIONS else function
    script.reserved.discard(name if name == function else "")
    try:
        name = script.name_for(algo, name)
    except RecursionError:
        raise Error(f"cannot copy {script.trail[-1]}: it holds itself. {ADVICE}") from None
    if name != function:
        script.afterwards.append(f"{function} = {name}")
    return arrange(script.statements, script.afterwards)
