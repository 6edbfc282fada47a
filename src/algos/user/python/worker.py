"""Answers python.c, a line for a line. Spaces part the words, and a text is x and hex digits."""
from __future__ import annotations

import io
import os
import sys
from fractions import Fraction

import driver
import loader
import sizes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOST_PRINTED_LINES = 200
SHOWN_FRAMES = 8


def hex_of(text: str) -> str:
    return "x" + text.encode(errors="replace").hex()


def text_of(word: str) -> str:
    return os.fsdecode(bytes.fromhex(word[1:])) if word[0] == "x" else word


class Printer(io.TextIOBase):
    """Standard output is for results, and a search calls the script millions of times."""

    lines = 0

    def write(self, text: str) -> int:
        if self.lines < MOST_PRINTED_LINES:
            self.lines += text.count("\n")
            cut = self.lines >= MOST_PRINTED_LINES
            sys.stderr.write(text + "(no more lines are shown)\n" * cut)
        return len(text)


class Worker:
    def __init__(self) -> None:
        self.scripts: dict[int, loader.Script] = {}
        self.problem: driver.Problem | None = None

    def script(self, dialect: int) -> loader.Script:
        if dialect not in self.scripts:
            self.scripts[dialect] = loader.Script(self.name, self.text, self.given, dialect)
        sys.modules[loader.MODULE] = self.scripts[dialect].module  # where pickle finds its classes
        return self.scripts[dialect]

    def load(self, words: list[str]) -> list[Any]:
        """load NAME TEXT MACHINES OBJECTIVE DECREASING KNOWN_OPT KNOWN_SUM RELATED [KEY VALUE]"""
        self.name, self.text = text_of(words[0]), bytes.fromhex(words[1][1:]).decode()
        self.facts: dict[str, Any] = {"machines": int(words[2]), "objective": words[3]}
        self.facts.update(zip(("decreasing", "known_opt", "known_sum", "related"),
                              map(int, words[4:8])))
        self.given = dict(zip(map(text_of, words[8::2]), map(text_of, words[9::2])))
        folder = os.path.dirname(os.path.abspath(self.name))
        sys.path.insert(0, folder)
        sys.argv = [self.name]
        script = self.script(loader.PLAIN)
        fields = script.mentions(folder)
        self.facts.update(reads_jobs="jobs" in fields, reads_index="index" in fields)
        if "fractions" in self.text:
            sizes.teach_fraction()
        self.function = next(iter(script.functions), "")
        return [*(int(name in script.functions) for name in loader.FUNCTIONS),
                int(bool({"choose", "choose()"} & fields)), hex_of(sys.executable or ""),
                len(script.defaults),
                *(hex_of(text) for pair in script.defaults.items() for text in pair)]

    def call(self, words: list[str]) -> list[Any]:
        """call EXACT TRACED FRESH JOBS RANKED_LOADS SEED ROLLS SHAPE (ROLL)... (NUMBER)..."""
        exact, traced, fresh, jobs, ranked, seed, rolls = map(int, words[:7])
        dialect = loader.EXACT if exact else loader.TRACED if traced else loader.PLAIN
        if fresh:
            self.scripts.pop(dialect, None)
        script = self.script(dialect)
        algorithm = script.functions[self.function]
        for cached in script.caches:  # what they hold belongs to an earlier call's path
            cached.cache_clear()
        texts = words[8 + rolls:]
        inputs: list[Any] = ([Fraction(text) if "/" in text else int(text) for text in texts]
                             if exact else list(map(float, texts)))
        if dialect != loader.PLAIN:
            path = sizes.begin(bool(exact), bool(traced), len(inputs))
            inputs = [sizes.make(value, at, int(2 <= at < 2 + ranked), at)
                      for at, value in enumerate(inputs)]
        self.problem = driver.Problem(self.facts, list(map(int, words[8:8 + rolls])), seed)
        call = driver.Call(self.function, algorithm, self.facts, self.problem, inputs)
        try:
            machines, shape, numbers = (call.whole(jobs) if jobs
                                        else call.step(bytes.fromhex(words[7][1:])))
        except driver.WantsRoll as wanted:
            machines, shape, numbers = [], b"", wanted.args[0]
        head = ["x" + shape.hex(), len(machines), *machines, len(numbers)]
        if traced:
            nodes = [sizes.Size(number).node for number in numbers]
            return [*head, path.escaped_at, *nodes, *path.steps]
        return [*head, *([sizes.Size(x).value for x in numbers] if exact else map(float, numbers))]

    def explain(self, fault: BaseException) -> str:
        import linecache
        import traceback
        if isinstance(fault, driver.Fault):
            return str(fault)
        linecache.cache[self.name] = 0, None, self.text.splitlines(True), self.name
        frames = [frame for frame in traceback.extract_tb(fault.__traceback__)
                  if frame.filename != "<adversary>" and not isinstance(fault, SyntaxError)]
        lines = traceback.format_list(frames[-SHOWN_FRAMES:])
        lines += traceback.format_exception_only(type(fault), fault)
        head = "Traceback (most recent call last):\n" if frames else ""
        return head + "".join(lines).rstrip()[-1200:] + (self.problem._hint if self.problem else "")

    def answer(self, line: str) -> str:
        words = line.split()
        try:
            reply = self.call(words[1:]) if words[0] == "call" else self.load(words[1:])
            return "ok " + " ".join(map(str, reply))
        except BaseException as fault:  # sys.exit too
            return "fault " + hex_of(self.explain(fault))


def serve() -> None:
    questions, answers = open(os.dup(0), encoding="ascii"), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    setattr(sys, "stdout", Printer())
    sys.dont_write_bytecode = True
    getattr(sys, "set_int_max_str_digits", int)(0)
    for name in "sizes", "driver", "loader", "worker":  # the user may have modules of these names
        del sys.modules[name]
    worker, reply = Worker(), b"ok\n"
    while True:
        while reply:
            reply = reply[os.write(answers, reply):]
        line = questions.readline()
        if not line:
            os._exit(0)
        reply = (worker.answer(line) + "\n").encode()
