"""What the commands return: views on the program's JSON, with exact numbers."""
from __future__ import annotations

import csv
import functools
import io
import json
import math
import os
import re
import sys
from fractions import Fraction
from typing import Any, NamedTuple, Sequence, TypeVar, Union, overload

from ._algorithm import Opponent
from ._files import plain_ending, read_file, write_file
from ._program import Call, Error, Reply, calling
from ._values import PathLike, flag, fraction, text_of

Json = dict[str, Any]
Ratio = Union[Fraction, float]  # a float only as math.inf

PICTURES = ".svg", ".tex", ".tikz", ".html", ".htm", ".dot", ".gv", ".txt", ".png", ".pdf"


def ratio_of(text: str | None) -> Ratio | None:
    return None if not text else math.inf if text == "inf" else fraction(text)


def fractions(texts: list[str]) -> list[Fraction]:
    return list(map(fraction, texts))


def brief(value: Ratio) -> str:
    """A decimal is cut off, so that it never overstates."""
    if isinstance(value, float) or value.denominator <= 10**6:
        return text_of(value)
    whole, millionths = divmod(math.floor(value * 10**6), 10**6)
    return f"{text_of(whole)}.{millionths:06}..."


def printed(call: Call, flags: dict[str, object]) -> str:
    call.words += [word for entry in flags.items() for word in flag(*entry)]
    reply = call.run(silent=True)
    if reply.status:
        raise Error(reply.message)
    return reply.output


class Schedule(NamedTuple):
    value: Fraction  #: the makespan or the cover; for a randomised algorithm, its expectation
    machine: list[int]  #: of each job, from 0
    loads: list[Fraction]  #: the work on each machine
    start: list[Fraction] | None  #: of each job, in real time
    optimal: bool  #: whether an offline schedule is proved to be the best


class Verdict(NamedTuple):
    """What `verify` found. It is true only for "verified"."""

    verdict: str  #: "verified", "estimate", "rejected" or "undecided"
    ratio: Ratio | None
    detail: str
    unchecked: list[str]  #: the claims that were not checked
    status: int

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __repr__(self) -> str:
        return f"<Verdict: {self.verdict}: {self.detail}>"


class Result:
    """What all results have. In Jupyter one draws itself."""

    def __init__(self, document: Json, reply: Reply | None = None,
                 opponent: Opponent | None = None, note: str = "") -> None:
        self.json = document  #: as docs/formats.md has it; empty if nothing was found
        #: 0 done, 1 a definite no, 3 unfinished; None for a loaded file and a sweep's row
        self.status = reply.status if reply else None
        self.interrupted = bool(reply and reply.interrupted)
        work = document.get("made", {}).get("work", {})
        #: why there is no result, or why it means little
        self.note: str = note or (reply.message if reply else "") or work.get("note", "")
        self._opponent = opponent  # only ever what the user named in this process

    @property
    def ratio(self) -> Ratio | None:
        """None if nothing was found, and for an optimum or a sweep."""
        return ratio_of(self.json.get("ratio"))

    @property
    def problem(self) -> Json:
        problem: Json = self._get("problem")
        return problem

    @property
    def machines(self) -> int:
        return int(self.problem["machines"])

    @property
    def speeds(self) -> list[Fraction] | None:
        return fractions(self.problem["speeds"]) if "speeds" in self.problem else None

    def save(self, path: PathLike, **flags: object) -> None:
        """Writes the JSON; or a picture, for an ending such as .svg, .tex or .html.

        A further .xz or .gz packs the file. The flags are those of `adversary show`, such as
        style="paper", width=240, and for a strategy depth=3 and from_=7.
        """
        if plain_ending(path) in PICTURES or flags:
            self._show(output=os.path.abspath(path), **flags)
        elif plain_ending(path) == ".csv":
            write_file(path, self._table())
        else:
            write_file(path, self._text())

    def picture(self, format: str = "text", **flags: object) -> str:
        """What `adversary show` draws: "text", "svg", "tikz", "html" or "dot". See `save`."""
        return self._show(format=format, **flags)

    def explain(self, format: str = "text", **flags: object) -> str:
        """Why it works, on about a page: "text" or "latex"."""
        return self._explain(self._opponent, format=format, **flags)

    def _get(self, key: str) -> Any:
        if key not in self.json:
            raise Error(f"this result has no {key}" + (f": {self.note}" if self.note else ""))
        return self.json[key]

    def _text(self) -> str:
        self._get("kind")
        fields = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in self.json.items())
        return "{\n" + ",\n".join(fields) + "\n}\n"

    def _table(self) -> str:
        raise Error("only a sweep can be saved as a table")

    def _proofs(self) -> list[Result]:
        """The results in this one that `verify` can check."""
        return [self] if self.json.get("kind") in ("sequence", "strategy", "optimum") else []

    def _join(self, call: Call) -> None:
        """Adds what `show` is to draw."""
        if not self:
            raise Error(f"there is nothing to draw in {self!r}")
        call.operands.append(call.file("result.json", self._text()))
        if self._opponent:
            self._opponent.join(call)

    def _show(self, **flags: object) -> str:
        with calling("show") as call:
            self._join(call)
            return printed(call, flags)

    def _explain(self, opponent: Opponent | None, **flags: object) -> str:
        if self._proofs() != [self]:
            raise Error(f"only one sequence, strategy or optimum can be explained, not {self!r}")
        with calling("explain") as call:
            call.operands.append(call.file("result.json", self._text()))
            if opponent:
                opponent.join(call)
            return printed(call, flags)

    def _repr_svg_(self) -> str | None:
        try:
            return self.picture("svg") if self else None
        except Error as fault:
            print(f"adversary: no picture: {fault}", file=sys.stderr)
            return None

    def _summary(self) -> str:
        return str(self.json.get("kind"))

    def __bool__(self) -> bool:
        """Whether an input, a strategy or a schedule was found."""
        return bool(self._proofs())

    def __repr__(self) -> str:
        remarks = [self._summary() if self.json else "nothing was found", self.note,
                   "interrupted" if self.interrupted else {1: "no", 3: "unfinished"}.get(
                       self.status or 0, "")]
        return f"<{type(self).__name__}: {'; '.join(filter(None, remarks))}>"


class Scheduled(Result):
    @functools.cached_property
    def jobs(self) -> list[Fraction]:
        return fractions(self.json.get("jobs", []))

    @functools.cached_property
    def releases(self) -> list[Fraction] | None:
        return fractions(self.json["release"]) if "release" in self.json else None

    @functools.cached_property
    def offline(self) -> Schedule:
        return self._schedule(self._get("offline"))

    def _schedule(self, part: Json) -> Schedule:
        loads = [Fraction(0)] * self.machines
        for job, machine in zip(self.jobs, part["machine"]):
            loads[machine] += job
        return Schedule(fraction(part["value"]), part["machine"], loads,
                        fractions(part["start"]) if "start" in part else None,
                        part.get("optimal", False))


class Play(Scheduled):
    """An input, with the algorithm's schedule and an offline one: from `search` and `run`."""

    @functools.cached_property
    def online(self) -> Schedule:
        return self._schedule(self._get("online"))

    @property
    def limit(self) -> Ratio | None:
        """A supremum that such inputs approach. It is no part of the proof."""
        return ratio_of(self.json.get("limit"))

    @property
    def program(self) -> list[Json] | None:
        """The moves that made the jobs, if a search kept them. They run on any machine count."""
        moves: list[Json] | None = self.json.get("program")
        return moves

    @property
    def upper_bound(self) -> Ratio | None:
        """The algorithm's proven ratio, where one is known."""
        return ratio_of(self.json.get("upper_bound"))

    @property
    def is_estimate(self) -> bool:
        """Whether the online value comes from samples, so that the ratio is not proved."""
        return "estimate" in self.json

    @property
    def parameters(self) -> dict[str, Fraction | str]:
        def typed(text: str) -> Fraction | str:
            return fraction(text) if re.fullmatch(r"-?\d+([./]\d+)?", text) else text

        return {key: typed(text) for key, text in self._get("algorithm").items()
                if key not in ("name", "file", "script", "command", "offline")}

    @property
    def script(self) -> str | None:
        """The text of the user's algorithm."""
        text: str | None = self.json.get("algorithm", {}).get("script")
        return text

    def _summary(self) -> str:
        algorithm, ratio, limit = self._get("algorithm"), self.ratio, self.limit
        return (f"{'estimated ' * self.is_estimate}ratio {brief(ratio or 0)}"
                f"{f' (limit {brief(limit)})' if limit else ''} against "
                f"{algorithm.get('file') or algorithm.get('name')}, {len(self._get('jobs'))} jobs "
                f"on {self.machines} machines")


class Optimum(Scheduled):
    """The best offline schedule that `opt` found."""

    @property
    def value(self) -> Fraction:
        return fraction(self._get("offline")["value"])

    @property
    def optimal(self) -> bool:
        return bool(self.json.get("offline", {}).get("optimal"))

    @property
    def bound(self) -> Fraction:
        """What is proved from the other side: the value itself, if that is optimal."""
        return self.value if self.optimal else fraction(self._get("bound"))

    def _summary(self) -> str:
        return (f"{self.problem['objective']} {brief(self.value)}, "
                f"{len(self._get('jobs'))} jobs on {self.machines} machines")


class Game(Result):
    """A strategy against every deterministic algorithm, or the verdict that none was found."""

    @property
    def _row(self) -> Json:
        row: Json = self.json.get("rows", [{}])[0]
        return row

    @property
    def problem(self) -> Json:
        return self._row.get("problem") or super().problem

    @property
    def verdict(self) -> str:
        """Is "bound"; "none" after a complete search; or "unfinished"."""
        return "bound" if self.ratio else str(self._row.get("verdict", "unfinished"))

    @property
    def nodes(self) -> list[Json]:
        """As in the JSON, but with Fractions for the loads, the jobs and the offline schedule."""
        def exact(value: Any) -> Any:
            return list(map(exact, value)) if isinstance(value, list) else fraction(value)

        return [{key: exact(value) if key in ("loads", "jobs", "offline") else value
                 for key, value in node.items()} for node in self.json.get("nodes", [])]

    def _summary(self) -> str:
        if self.ratio:
            return (f"ratio {brief(self.ratio)} against every deterministic algorithm on "
                    f"{self.machines} machines, {len(self._get('nodes'))} nodes")
        return (f"{'no bound' if self.verdict == 'none' else 'no verdict'} on {self.machines} "
                f"machines with {self._row.get('scope')}")


Row = TypeVar("Row", bound=Result)


class Sweep(Result, Sequence[Row]):
    """A result for each case, in order. In Jupyter it plots their ratios."""

    @functools.cached_property
    def _results(self) -> list[Any]:
        rows = self.json.get("rows", [])
        pairs = zip(rows, self.json.get("results") or [None] * len(rows))
        if self.json.get("kind") == "games":
            head = {"format": self.json["format"], "kind": "games"}
            return [Game(result or {**head, "rows": [row]}) for row, result in pairs]
        return [Play(result or {}, None, self._opponent, row.get("note", ""))
                for row, result in pairs]

    @property
    def ratios(self) -> list[Ratio | None]:
        return [ratio_of(row.get("ratio")) for row in self.json.get("rows", [])]

    @property
    def table(self) -> list[dict[str, str]]:
        """A row of texts for each case, with what varies first."""
        if self.json.get("kind") != "games":
            return list(self.json.get("rows", []))
        return [{"machines": str(row["problem"]["machines"]), "verdict": row["verdict"],
                 "ratio": row.get("ratio", "")} for row in self.json["rows"]]

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...

    def __getitem__(self, index: int | slice) -> Any:
        return self._results[index]

    def __len__(self) -> int:
        return len(self._results)

    def _table(self) -> str:
        self._get("rows")
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [self.table[0].keys(), *(row.values() for row in self.table)])
        return text.getvalue()

    def _proofs(self) -> list[Result]:
        return [proof for result in self for proof in result._proofs()]

    def _join(self, call: Call) -> None:
        call.operands.append(call.file("sweep.csv", self._table()))

    def _summary(self) -> str:
        key = next(iter(self.table[0]))
        return ", ".join(f"{key} {row[key]}: {brief(ratio) if ratio else '-'}"
                         for row, ratio in zip(self.table, self.ratios))


def load(path: PathLike) -> Result:
    """Reads a result: a Play, Game, Optimum or Sweep. Nothing in it is run, or checked."""
    document = read_file(path)
    if not isinstance(document, dict) or document.get("format") != "adversary/1":
        raise Error(f"{os.fsdecode(path)} is not a result: it lacks \"format\": \"adversary/1\"")
    kind = document.get("kind")
    if kind == "games" and (len(document.get("rows", ())) > 1 or "results" in document):
        kind = "sweep"
    kinds = {"sequence": Play, "strategy": Game, "games": Game, "optimum": Optimum, "sweep": Sweep}
    result: Result = kinds.get(str(kind), Result)(document)
    return result
