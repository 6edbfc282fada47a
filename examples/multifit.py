"""MULTIFIT of Coffman, Garey and Johnson: first fit decreasing, with the capacity bisected.

    adversary search --algo examples/multifit.py -m 2
"""
from typing import Any, Optional

parameters = {"rounds": 20}


def first_fit_decreasing(jobs: list[float], m: int, capacity: float) -> Optional[list[int]]:
    loads, chosen = [0.0] * m, [0] * len(jobs)
    for j in sorted(range(len(jobs)), key=lambda j: -jobs[j]):
        for i in range(m):
            if loads[i] + jobs[j] <= capacity:
                loads[i] += jobs[j]
                chosen[j] = i
                break
        else:
            return None
    return chosen


def solve(jobs: list[float], problem: Any) -> Optional[list[int]]:
    m = problem.machines
    low = max(sum(jobs) / m, max(jobs))
    high = max(2 * sum(jobs) / m, max(jobs))
    for _ in range(parameters["rounds"]):
        middle = (low + high) / 2
        if first_fit_decreasing(jobs, m, middle):
            high = middle
        else:
            low = middle
    return first_fit_decreasing(jobs, m, high)
