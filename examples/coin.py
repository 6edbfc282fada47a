"""Randomised: the least loaded machine, or by a biased coin the next.

    adversary search --algo examples/coin.py -m 2
"""
from typing import Any

parameters = {"p": 0.75}


def place(loads: list[float], job: float, problem: Any) -> int:
    if loads[1] > 2 * loads[0] + job or loads[0] == loads[1]:
        return 0
    return int(problem.choose([parameters["p"], 1 - parameters["p"]]))
