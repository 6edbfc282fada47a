"""The commands. A keyword that one does not name is passed on as a flag: max_jobs is --max-jobs."""
from __future__ import annotations

import contextlib
import json
import os
from pathlib import Path
from typing import Any, Iterable, Literal, Mapping, Sequence, Union, overload

from ._algorithm import Algorithm, Function, Opponent, Parameters
from ._program import Call, Error, Progress, Reply, calling
from ._results import Game, Json, Optimum, Play, Result, Sweep, Verdict, load, ratio_of
from ._values import Duration, Number, PathLike, flag, is_list, text_of

Jobs = Union[Iterable[Number], Iterable[Sequence[Number]], PathLike]
Speeds = Union[Iterable[Number], str]
Objective = Literal["makespan", "cover"]

GRAVITY = "verified", "estimate", "undecided", "rejected"


def job_file(call: Call, jobs: Jobs, flags: dict[str, Any]) -> str:
    """A path, or a file of sizes or of pairs (size, release). Pairs imply real time."""
    if isinstance(jobs, (str, os.PathLike)):
        return os.fsdecode(jobs) if jobs != "-" else "./-"
    items: Iterable[Any] = jobs.values() if isinstance(jobs, Mapping) else jobs
    texts = [list(map(text_of, job)) if is_list(job) else text_of(job) for job in items]
    if any(isinstance(job, list) for job in texts):
        flags.setdefault("arrival", "realtime")
    return call.file("jobs", json.dumps(texts))


def tidy_paths(call: Call, document: Json) -> None:
    for part in document, *filter(None, document.get("results", [])):
        for texts in part.get("algorithm", {}), part.get("made", {}).get("options", {}):
            texts.update({key: call.tidy(text) for key, text in texts.items()
                          if isinstance(text, str)})
    for row in document.get("rows", []):
        if "algorithm" in row:
            row["algorithm"] = call.tidy(row["algorithm"])


def ask(call: Call, flags: dict[str, Any], progress: Progress) -> tuple[Json, Reply]:
    config = flags.pop("config", None)
    if config is not None:
        call.operands.append(os.fsdecode(config))
    start = flags.get("start")
    if isinstance(start, list) and start and isinstance(start[0], Mapping):
        flags["start"] = call.file("program", json.dumps(start, default=str))
    elif is_list(start) and not isinstance(start, Result):
        flags["start"] = job_file(call, flags["start"], flags)
    for name, value in flags.items():
        call.words += flag(name, call.file(f"{name}.json", value._text())
                           if isinstance(value, Result) else value)
    call.words.append("--json")
    reply = call.run(progress)
    try:
        document: Json = json.loads(reply.output or "{}")
    except ValueError:
        raise Error(f"the program printed more than a result:\n{reply.output[:2000]}") from None
    tidy_paths(call, document)
    return document, reply._replace(output="")


def given(m: object, flags: dict[str, Any], **common: object) -> dict[str, Any]:
    named = {"machines": m, **common, **flags}
    return {name: value for name, value in named.items() if value is not None}


def sweep_of_one(document: Json) -> Json:
    """The program makes no table for a list of one case."""
    if not document:
        return document
    row = {"machines": str(document["problem"]["machines"]), "ratio": document["ratio"],
           "ratio_decimal": document["ratio_decimal"],
           "upper_bound": document.get("upper_bound", ""), "jobs": str(len(document["jobs"])),
           "file": ""}
    return {"format": document["format"], "kind": "sweep", "rows": [row], "results": [document]}


@overload
def search(  # type: ignore[misc]
        algo: Algorithm, m: int | None = ..., *, parameters: Mapping[str, Number] | None = ...,
        function: Function | None = ..., speeds: Speeds | None = ...,
        objective: Objective | None = ..., target: Number | None = ...,
        time: Duration | None = ..., evals: int | None = ..., seed: int | None = ...,
        threads: int | None = ..., progress: Progress = ..., **flags: object) -> Play: ...


@overload
def search(
        algo: Algorithm, m: int | Iterable[int] | str | None = ..., *,
        parameters: Parameters | None = ..., function: Function | None = ...,
        speeds: Speeds | None = ..., objective: Objective | None = ...,
        target: Number | None = ..., time: Duration | None = ..., evals: int | None = ...,
        seed: int | None = ..., threads: int | None = ..., progress: Progress = ...,
        **flags: object) -> Sweep[Play]: ...


def search(
        algo: Algorithm, m: int | Iterable[int] | str | None = None, *,
        parameters: Parameters | None = None, function: Function | None = None,
        speeds: Speeds | None = None, objective: Objective | None = None,
        target: Number | None = None, time: Duration | None = None, evals: int | None = None,
        seed: int | None = None, threads: int | None = None, progress: Progress = True,
        **flags: object) -> Play | Sweep[Play]:
    """Finds a bad input for one algorithm. An interrupt returns the best so far.

    algo: a function; the path of a script; a built-in's name; or "exec:COMMAND".
    m: the number of machines. A range or a list makes a sweep.
    parameters: values for the algorithm's parameters. A range or a list makes a sweep.
    function: which of the four `algo` is, if its name and its arguments do not say.
    speeds: of related machines. "search" leaves them to the adversary; "1,s=1..3:0.1" sweeps.
    target: stop at this ratio or above.
    time, evals: the budget, in seconds or as "10m", or in inputs scored; 10 s by default.
    progress: False for none, or a function that takes each line.
    flags: any other flag of `adversary search`, such as known_opt=1 or from_scratch=True.
    """
    named = given(m, flags, speeds=speeds, objective=objective, target=target, time=time,
                  evals=evals, seed=seed, threads=threads)
    opponent = Opponent.of(algo, function)
    with calling("search") as call:
        opponent.join(call, parameters, named.get("checkpoint"))
        document, reply = ask(call, named, progress)
    if document.get("kind") == "sweep":
        return Sweep(document, reply, opponent.for_replay())
    if any(map(is_list, [named.get("machines"), *(parameters or {}).values()])):
        return Sweep(sweep_of_one(document), reply, opponent.for_replay())
    return Play(document, reply, opponent.for_replay())


def sweep_of_games(document: Json, folder: PathLike | None) -> Json:
    if document.get("kind") == "strategy":
        row = {"problem": document["problem"], "verdict": "bound", "scope": "",
               "ratio": document["ratio"]}
        return {"format": document["format"], "kind": "games", "rows": [row], "results": [document]}
    if document and "results" not in document:  # they went to the folder
        document["results"] = [
            load(Path(folder, f"m{row['problem']['machines']}.json")).json
            if folder and "ratio" in row else None for row in document["rows"]]
    return document


@overload
def game(m: int | None = ..., *, objective: Objective | None = ...,
         grid: int | Iterable[int] | str | None = ..., known_opt: Number | None = ...,
         target: Number | None = ..., time: Duration | None = ..., evals: int | None = ...,
         threads: int | None = ..., progress: Progress = ..., **flags: object) -> Game: ...


@overload
def game(m: Iterable[int] | str, *, objective: Objective | None = ...,
         grid: int | Iterable[int] | str | None = ..., known_opt: Number | None = ...,
         target: Number | None = ..., time: Duration | None = ..., evals: int | None = ...,
         threads: int | None = ..., progress: Progress = ..., **flags: object) -> Sweep[Game]: ...


def game(m: int | Iterable[int] | str | None = None, *, objective: Objective | None = None,
         grid: int | Iterable[int] | str | None = None, known_opt: Number | None = None,
         target: Number | None = None, time: Duration | None = None, evals: int | None = None,
         threads: int | None = None, progress: Progress = True,
         **flags: object) -> Game | Sweep[Game]:
    """Finds a strategy against every deterministic algorithm. An interrupt returns the best so far.

    m: the number of machines. A range or a list makes a sweep.
    grid: the adversary sends whole sizes up to this; of several grids, the best counts.
    known_opt: the optimum that is promised, or "any".
    target: the ratio to reach; without one, the best is found.
    flags: any other flag of `adversary game`, such as sizes=[1, 3, 6].
    """
    named = given(m, flags, objective=objective, grid=grid, known_opt=known_opt, target=target,
                  time=time, evals=evals, threads=threads)
    with calling("game") as call:
        document, reply = ask(call, {"output": "-", **named}, progress)  # with a sweep's strategies
    if len(document.get("rows", ())) > 1 or is_list(named.get("machines")):
        return Sweep(sweep_of_games(document, named.get("output")), reply)
    return Game(document, reply)


def run(algo: Algorithm, jobs: Jobs, m: int | None = None, *,
        parameters: Mapping[str, Number] | None = None, function: Function | None = None,
        speeds: Speeds | None = None, objective: Objective | None = None,
        time: Duration | None = None, **flags: object) -> Play:
    """Plays the jobs against an algorithm, and compares with the offline optimum.

    jobs: sizes; pairs (size, release); or the path of a job list.
    The rest is as for `search`. The status is 3 if the optimum was not proved in time.
    """
    named = given(m, flags, speeds=speeds, objective=objective, time=time)
    opponent = Opponent.of(algo, function)
    with calling("run") as call:
        opponent.join(call, parameters)
        call.operands.append(job_file(call, jobs, named))
        return Play(*ask(call, named, False), opponent.for_replay())


def opt(jobs: Jobs, m: int | None = None, *, speeds: Speeds | None = None,
        objective: Objective | None = None, time: Duration | None = None,
        threads: int | None = None, progress: Progress = True, **flags: object) -> Optimum:
    """The best offline schedule. The end of `time`, or an interrupt, returns the best so far.

    jobs: sizes; pairs (size, release); or the path of a job list.
    """
    named = given(m, flags, speeds=speeds, objective=objective, time=time, threads=threads)
    with calling("opt") as call:
        call.operands.append(job_file(call, jobs, named))
        return Optimum(*ask(call, named, progress))


def verify(result: Result | PathLike, algo: Algorithm | None = None, *,
           function: Function | None = None, time: Duration | None = None,
           **flags: object) -> Verdict:
    """Checks a result, or a file, in exact arithmetic. A sweep gets the worst verdict of its rows.

    algo: the Python function, script or exec: program to replay. A result that was made in this
    process knows its own; the code in a file is never run.
    """
    opponent = None if algo is None else Opponent.of(algo, function)
    if not isinstance(result, Result) and os.path.isfile(result):
        with contextlib.suppress(Error, OSError):  # the program reads more forms, or says why not
            loaded = load(result)
            result = loaded if isinstance(loaded, Sweep) else result
    with calling("verify") as call:
        if isinstance(result, Result):
            opponent = opponent or result._opponent
            call.operands += [call.file("result.json", it._text()) for it in result._proofs()]
        else:
            call.operands.append(os.fsdecode(result))
        if not call.operands:
            raise Error(f"there is nothing to verify in {result!r}")
        if opponent:
            opponent.join(call)
        document, reply = ask(call, given(None, flags, time=time), False)
        files = document.get("files") or [{"verdict": "undecided", "detail": reply.message}]
        detail = call.tidy("\n".join(file.get("detail", "") for file in files))
    return Verdict(max((file["verdict"] for file in files), key=GRAVITY.index),
                   None if isinstance(result, Sweep) else ratio_of(files[0].get("ratio")), detail,
                   sorted({key for file in files for key in file.get("unchecked", ())}),
                   reply.status)


def explain(result: Result | PathLike, algo: Algorithm | None = None, *, format: str = "text",
            function: Function | None = None, **flags: object) -> str:
    """Why a result or a file works, on about a page: as "text" or as "latex".

    algo: as for `verify`. Without it a user's Python or command is not run, and so not traced.
    """
    loaded = result if isinstance(result, Result) else load(result)
    opponent = loaded._opponent if algo is None else Opponent.of(algo, function)
    return loaded._explain(opponent, format=format, **flags)
