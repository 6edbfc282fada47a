"""Lower bounds in online scheduling: a typed face on the program `adversary`.

    def second(loads, job, problem):
        return 1 if loads[1] + job <= 2 * loads[0] else 0

    result = adversary.search(second, m=3, time=5)
    result.ratio, result.jobs

docs/python.md is the manual.
"""
from ._algorithm import source
from ._commands import explain, game, opt, run, search, verify
from ._program import Error
from ._results import Game, Optimum, Play, Result, Schedule, Sweep, Verdict, load

__all__ = ["search", "game", "run", "opt", "verify", "explain", "load", "source", "Error", "Result",
           "Play", "Game", "Optimum", "Sweep", "Schedule", "Verdict"]

Error.__module__ = __name__  # as a traceback names it
