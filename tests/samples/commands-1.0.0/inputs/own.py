"""Plays greedily through the protocol of exec: programs."""
import json
import sys

for line in sys.stdin:
    question = json.loads(line)
    loads, chosen = [0] * question["machines"], []
    for job in question["jobs"]:
        chosen.append(loads.index(min(loads)))
        loads[chosen[-1]] += job
    print(json.dumps(chosen), flush=True)
