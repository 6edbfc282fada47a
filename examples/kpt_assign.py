"""kpt.py with a memory: it sorts the machines itself, and keeps their total load in `state`.

    adversary search --algo examples/kpt_assign.py:alpha=1.8 -m 6
"""
from typing import Any

parameters = {"alpha": 1.945}


def assign(job: float, machines: list[Any], state: dict[str, float], problem: object) -> int:
    loads: list[float] = [machine.load for machine in machines]
    order = sorted(range(len(machines)), key=lambda i: loads[i])
    below = state.get("total", 0)
    state["total"] = below + job
    for k in range(len(machines) - 1, 0, -1):
        load = loads[order[k]]
        below -= load
        if load + job <= parameters["alpha"] * below / k:
            return order[k]
    return order[0]
