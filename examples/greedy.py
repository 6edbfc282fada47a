#!/usr/bin/env python3
"""Graham's list scheduling, as an outside program.

    adversary search --algo 'exec:python3 examples/greedy.py' -m 3 --time 5s
"""
import json
import sys


def schedule(machines: int, jobs: list[int]) -> list[int]:
    """The machine of each job, chosen without a look at the jobs after it."""
    loads = [0] * machines
    chosen = []
    for job in jobs:
        machine = loads.index(min(loads))
        loads[machine] += job
        chosen.append(machine)
    return chosen


for line in sys.stdin:
    question = json.loads(line)
    print(json.dumps(schedule(question["machines"], question["jobs"])), flush=True)
