"""LPT in real time: an idle machine starts the largest waiting job.

    adversary search --algo examples/lpt.py -m 2
"""
from typing import Any


def dispatch(now: float, waiting: list[Any], machines: list[Any], state: object,
             problem: object) -> tuple[int, int]:
    sizes = [job.size for job in waiting]
    idle = next(i for i, machine in enumerate(machines) if machine.idle)
    return sizes.index(max(sizes)), idle
