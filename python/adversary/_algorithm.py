"""What a user gives as an algorithm, as the program's --algo."""
from __future__ import annotations

import functools
import importlib.machinery
import inspect
import os
import re
import sys
from pathlib import Path
from typing import Any, Callable, Iterable, Literal, Mapping, NamedTuple, Union

from ._gather import gather, is_library
from ._program import Call, Error
from ._values import Number, PathLike, is_list, span, text_of

Algorithm = Union[Callable[..., Any], PathLike]
Function = Literal["place", "assign", "dispatch", "solve"]
Parameters = Mapping[str, Union[Number, Iterable[Number]]]

ARGUMENTS = {"place": ("loads", "job", "problem"),
             "assign": ("job", "machines", "state", "problem"),
             "dispatch": ("now", "waiting", "machines", "state", "problem"),
             "solve": ("jobs", "problem")}


def name_of(algo: Callable[..., Any]) -> str:
    if isinstance(algo, functools.partial):
        return name_of(algo.func)
    return str(getattr(algo, "__name__", type(algo).__name__))


def contract(function: str) -> str:
    return f"{function}({', '.join(ARGUMENTS[function])})"


def which_function(algo: Callable[..., Any], named: str | None) -> str:
    """By the keyword, or else its name, the name of its first argument, or their number."""
    name, signature = name_of(algo), inspect.signature(algo)
    taken = [key for key, it in signature.parameters.items()
             if it.default is it.empty and it.kind <= it.POSITIONAL_OR_KEYWORD]
    guesses = [named] if named else [
        *(function for function in ARGUMENTS if function == name),
        *(function for function, usual in ARGUMENTS.items() if usual[0] in taken[:1]),
        *(function for function, usual in ARGUMENTS.items() if len(usual) == len(taken))]
    if not guesses or guesses[0] not in ARGUMENTS:
        raise Error(f"{name}{signature} must be one of {', '.join(map(contract, ARGUMENTS))}; "
                    'say which, as in function="place"')
    try:
        signature.bind(*ARGUMENTS[guesses[0]])
    except TypeError:
        raise Error(f"{name}{signature} cannot be called as {contract(guesses[0])}; change its "
                    "arguments, or say what it is with function=") from None
    return guesses[0]


def source(algo: Callable[..., Any], function: Function | None = None) -> str:
    """The script that stands for a function: its text, and all that it uses as that is now."""
    if isinstance(algo, type):
        raise Error(f"{algo.__name__} is a class; give an instance, or an instance's method")
    return gather(algo, which_function(algo, function))


def file_name(algo: Callable[..., Any]) -> str:
    """A script's folder is searched first for modules, so the name must hide none."""
    stem = re.sub(r"\W", "", name_of(algo))[:100] or "algorithm"
    return stem + ("_algo.py" if importlib.machinery.PathFinder.find_spec(stem) else ".py")


def parameter_text(key: str, value: Number | Iterable[Number]) -> str:
    text = span(value) if isinstance(value, Iterable) and is_list(value) else text_of(value)
    depth = 0
    for letter in text:
        depth += (letter in "([") - (letter in ")]")
        if letter == "," and depth <= 0:
            depth = -1
            break
    if depth or re.search(r"[,=()\[\]]", key):
        raise ValueError(f"the parameter {key!r} cannot be {text!r}: brackets must pair up, and "
                         "commas stand inside them")
    return f"{key}={text}"


class Opponent(NamedTuple):
    """A name, a path or exec:COMMAND; or for a function, a file's name and its text."""

    name: str
    script: str | None = None

    @staticmethod
    def of(algo: Algorithm, function: Function | None = None) -> Opponent:
        if callable(algo):
            return Opponent(file_name(algo), source(algo, function))
        if function:
            raise TypeError("function= is for a Python function, not for a name or a file")
        if isinstance(algo, str):
            return Opponent(algo)
        if not isinstance(algo, os.PathLike):
            raise TypeError(f"an algorithm is a function, a name or a path, not {algo!r:.60}")
        path = os.fsdecode(algo)
        if not path.endswith((".py", ".lua")):
            raise Error(f"{path}: the name of a script must end in .py or .lua")
        return Opponent("./" + path if path.startswith("exec:") else path)  # never a command

    def for_replay(self) -> Opponent | None:
        """What `verify` must be given: no parameters, and nothing if the result is enough."""
        if self.script is not None or self.name.startswith("exec:"):
            return self
        file = re.fullmatch(r"(.+\.py)|(.+?\.py):.*", self.name, re.S)
        return Opponent(os.path.abspath(file[1] or file[2])) if file else None

    def write(self, call: Call, checkpoint: PathLike | None) -> str:
        """`resume` needs the script too, so it goes beside a checkpoint; but not another run's."""
        assert self.script is not None
        if checkpoint is None or any(Path(checkpoint).glob("*.state")):
            return call.file(self.name, self.script)
        path = Path(checkpoint, self.name)
        path.parent.mkdir(exist_ok=True)
        if not path.exists():
            path.write_text(self.script, encoding="utf-8")
        elif path.read_bytes() != self.script.encode():
            raise Error(f"{path} is in the way; remove it, or give checkpoint= a new folder")
        return Opponent.of(path).name

    def join(self, call: Call, parameters: Parameters | None = None,
             checkpoint: PathLike | None = None) -> None:
        text = self.name
        if self.script is not None:
            text = self.write(call, checkpoint)
            is_ours = call.environment["ADVERSARY_PYTHON"] == sys.executable
            call.environment["PYTHONPATH"] = os.pathsep.join(
                os.path.abspath(folder) for folder in sys.path
                if is_ours or not is_library(str(folder)))
        if parameters and text.startswith("exec:"):
            raise Error("an exec: program has no parameters; put them in its command")
        if parameters:
            has_some = ":" in text and not text.endswith((".py", ".lua"))
            text += "," if has_some else ":"
            text += ",".join(parameter_text(*entry) for entry in parameters.items())
        call.words.append(f"--algo={text}")
