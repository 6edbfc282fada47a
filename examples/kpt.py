"""ALG_alpha of Karger, Phillips and Torng: the tallest machine that, with the job, stays within
alpha times the mean load of the machines below it.

    adversary search --algo examples/kpt.py:alpha=1.8 -m 6
"""
parameters = {"alpha": 1.945}


def place(loads: list[float], job: float, problem: object) -> int:
    for k in range(len(loads) - 1, 0, -1):
        if loads[k] + job <= parameters["alpha"] * sum(loads[:k]) / k:
            return k
    return 0
