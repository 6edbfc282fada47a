"""The machines in turn.

    adversary search --algo examples/round_robin.py -m 6
"""


def assign(job: float, machines: list[object], state: dict[str, int], problem: object) -> int:
    state["last"] = (state.get("last", -1) + 1) % len(machines)
    return state["last"]
