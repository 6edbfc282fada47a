"""Calls a script's function, as script/language.h says. lua/driver.lua is its twin."""
from __future__ import annotations

import io
import math
import operator
import pickle

from sizes import Size, is_finite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

MOST_CALLS_A_JOB = 10000


class Fault(Exception):
    """The script broke its contract."""


class WantsRoll(BaseException):
    """Ends a call at a draw, with its weights."""


class Record:
    __slots__ = ()

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in getattr(self, "__slots__")
                  if hasattr(self, name))
        return f"{type(self).__name__}({', '.join(fields)})"


class Machine(Record):
    __slots__ = "index", "load", "speed", "jobs", "idle", "free_at"

    def __init__(self, index: int, load: Any, speed: Any) -> None:
        self.index, self.load, self.speed = index, load, speed
        self.jobs: list[Any]
        self.idle: bool
        self.free_at: Any

    def __hash__(self) -> int:  # not its address, so that a set of them has one order
        return self.index


class Job(Record):
    __slots__ = "index", "size", "release"

    def __init__(self, index: int, size: Any, release: Any) -> None:
        self.index, self.size, self.release = index, size, release

    def __hash__(self) -> int:
        return self.index


class Problem:
    """A promise that was not made reads as None."""

    FLAGS = {"speeds": "--speeds", "known_opt": "--known-opt", "known_sum": "--known-sum"}

    def __init__(self, facts: dict[str, Any], rolls: list[int], seed: int) -> None:
        self.machines: int = facts["machines"]
        self.objective = facts["objective"]
        self.order = "decreasing" if facts["decreasing"] else None
        self._rolls, self._seed = rolls[::-1], seed
        self._dice: Any = None
        self._wakes: list[Any] | None = None
        self._hint = ""

    def __getattr__(self, name: str) -> None:
        if name not in self.FLAGS:
            raise AttributeError(f"problem has no field {name!r}")
        self._hint = f"\n  problem.{name} is None without {self.FLAGS[name]}"

    def choose(self, given: Any) -> int:
        weights = list(given)
        if not all(is_finite(weight) and weight >= 0 for weight in weights):
            raise ValueError("a weight must be a number, 0 or more")
        total = sum(weights)
        if not total > 0:
            raise ValueError("problem.choose needs a list of weights that are not all 0")
        if self._rolls:
            return self._rolls.pop()
        if not self._seed:
            raise WantsRoll(weights)
        if not self._dice:
            import random
            self._dice = random.Random(self._seed)
        left = total * int(self._dice.random() * 2**32)
        for index, weight in enumerate(weights):
            left -= weight * 2**32
            if left < 0:
                return index
        return len(weights) - 1

    def wake(self, time: Any) -> None:
        if self._wakes is None or not is_finite(time):
            raise ValueError("problem.wake takes a time, and is for dispatch")
        self._wakes.append(time)


class Packer(pickle.Pickler):
    """A state between two steps: its numbers, and a pickle of all the rest, its shape."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, 3)  # the shortest for small states
        self.numbers: list[Any] = []

    def persistent_id(self, value: Any) -> int | None:
        # A float counts as a size, since on plain floats the two cannot be told apart.
        if type(value) is Size or isinstance(value, float) and math.isfinite(value):
            self.numbers.append(value)
            return -len(self.numbers)
        return value.index if type(value) is Machine else None


class Unpacker(pickle.Unpickler):
    def __init__(self, shape: bytes, numbers: list[Any], machines: list[Machine]) -> None:
        super().__init__(io.BytesIO(shape))
        self.numbers, self.machines = numbers, machines

    def persistent_load(self, name: int) -> Any:
        return self.numbers[-1 - name] if name < 0 else self.machines[name]


class Call:
    """The methods give the machines, the shape of the memory, and the numbers of the reply."""

    def __init__(self, name: str, algorithm: Callable[..., Any], facts: dict[str, Any],
                 problem: Problem, inputs: list[Any]) -> None:
        self.name, self.algorithm, self.problem = name, algorithm, problem
        self.m = m = problem.machines
        self.reads_jobs, self.reads_index = facts["reads_jobs"], facts["reads_index"]
        self.speeds = inputs[2:2 + m] if facts["related"] else None
        self.inputs = inputs[2 + m:] if facts["related"] else inputs[2:]
        self.zero = inputs[0] - inputs[0] if name != "solve" else 0
        given = {"known_opt": inputs[0], "known_sum": inputs[1], "speeds": self.speeds}
        for field, flag in ("known_opt",) * 2, ("known_sum",) * 2, ("speeds", "related"):
            if facts[flag]:
                setattr(problem, field, given[field][:] if flag == "related" else given[field])

    def index_in(self, count: int, answer: Any, what: str) -> int:
        if type(answer) is int and 0 <= answer < count:
            return answer
        if hasattr(answer, "__index__") and type(answer) is not Size and 0 <= answer < count:
            return int(operator.index(answer))  # before 3.10, True stays True
        shown = f"the size {answer!r}" if isinstance(answer, (Size, float)) else repr(answer)
        raise Fault(f"{self.name} returned {shown[:200]}, but must return {what}'s index from 0 to "
                    f"{count - 1}")

    def pick(self, items: list[Any], given: list[Any], answer: Any, what: str) -> int:
        """The script may have sorted its list, so an index stands for what is there now."""
        kind = type(given[0])
        if type(answer) is not kind:
            at = self.index_in(min(len(items), len(given)), answer, what)
            if self.reads_index and items[at] is not given[at]:
                raise Fault(f"{self.name} reordered its list and returned {at}, which may be a "
                            f"place in it or an `index`; return {what} itself")
            answer = items[at]
        if type(answer) is not kind:
            raise Fault(f"{self.name} returned the index of something that is not {what}")
        return int(answer.index)

    def new_machines(self, loads: list[Any]) -> list[Machine]:
        machines = list(map(Machine, range(self.m), loads, self.speeds or [1] * self.m))
        for machine in machines if self.reads_jobs else ():
            machine.jobs = []
        return machines

    def assign(self, job: Any, machines: list[Machine], state: dict[Any, Any]) -> int:
        shown = machines[:]
        chosen = self.pick(shown, machines, self.algorithm(job, shown, state, self.problem),
                           "a machine")
        if self.reads_jobs:
            machines[chosen].jobs.append(job)
        return chosen

    def step(self, shape: bytes) -> tuple[list[int], bytes, list[Any]]:
        loads, job = self.inputs[:self.m], self.inputs[self.m]
        if self.name == "place":
            answer = self.algorithm(loads, job, self.problem)
            return [self.index_in(self.m, answer, "a machine")], b"", []
        machines = self.new_machines(loads)
        kept: list[Any] = [{}, *(machine.jobs for machine in machines if self.reads_jobs)]
        if shape:
            kept = Unpacker(shape, self.inputs[self.m + 1:], machines).load()
            for machine, jobs in zip(machines, kept[1:]):
                setattr(machine, "jobs", jobs)
        chosen = self.assign(job, machines, kept[0])
        file = io.BytesIO()
        packer = Packer(file)
        packer.dump(kept)
        return [chosen], file.getvalue(), packer.numbers

    def whole(self, count: int) -> tuple[list[int], bytes, list[Any]]:
        jobs = self.inputs[:count]
        if self.name == "dispatch":
            return Timeline(self, jobs, self.inputs[count:]).run()
        return getattr(self, self.name + "_all")(jobs), b"", []

    def place_all(self, jobs: list[Any]) -> list[int]:
        """Equal loads are ordered as a Board orders them, since results name the machines."""
        m, chosen = self.m, []
        loads, order = [self.zero] * m, list(range(m))
        for job in jobs:
            if self.speeds:
                order = sorted(range(m), key=loads.__getitem__)
                setattr(self.problem, "speeds", [self.speeds[i] for i in order])
            shown = [loads[i] for i in order] if self.speeds else loads[:]
            slot = self.index_in(m, self.algorithm(shown, job, self.problem), "a machine")
            chosen.append(order[slot])
            if self.speeds:
                loads[order[slot]] += job
                continue
            raised, end = loads.pop(slot) + job, slot
            while end < m - 1 and loads[end] < raised:
                end += 1
            loads.insert(end, raised)
            order.insert(end, order.pop(slot))
        return chosen

    def assign_all(self, jobs: list[Any]) -> list[int]:
        loads, chosen = [self.zero] * self.m, []
        machines = self.new_machines(loads)
        state: dict[Any, Any] = {}
        for job in jobs:
            for machine, load in zip(machines, loads):
                machine.load = load
            chosen.append(self.assign(job, machines, state))
            loads[chosen[-1]] += job
        return chosen

    def solve_all(self, jobs: list[Any]) -> list[int]:
        count, shown = len(jobs), jobs[:]
        answer = self.algorithm(shown, self.problem)
        if not hasattr(answer, "__len__") or len(answer) != count:
            raise Fault(f"solve returned {repr(answer)[:200]}, but must return a list with a "
                        f"machine for each of the {count} jobs")
        # If the script has only reordered its list, the answer goes with the new order.
        place = {id(job): at for at, job in enumerate(shown)}
        reordered = len(shown) == count and all(id(job) in place for job in jobs)
        return [self.index_in(self.m, answer[place[id(job)] if reordered else j],
                              "a list with each job's machine, a machine")
                for j, job in enumerate(jobs)]


class Timeline:
    def __init__(self, call: Call, sizes: list[Any], releases: list[Any]) -> None:
        self.call, self.sizes = call, sizes
        self.unreleased = sorted(map(Job, range(len(sizes)), sizes, releases),
                                 key=operator.attrgetter("release"))[::-1]
        self.waiting: list[Job] = []
        self.machines = call.new_machines([call.zero] * call.m)
        for machine in self.machines:
            machine.free_at = call.zero
        self.busy: dict[int, Any] = {}  # until when
        self.chosen, self.starts = [-1] * len(sizes), [0] * len(sizes)
        self.state: dict[Any, Any] = {}
        self.now = self.unreleased[-1].release
        self.calls_left = MOST_CALLS_A_JOB * len(sizes)
        self.wakes: list[Any] = []
        call.problem._wakes = self.wakes

    def start_one(self) -> bool:
        call = self.call
        if not self.waiting or len(self.busy) == call.m:
            return False
        self.calls_left -= 1
        if self.calls_left < 0:
            raise Fault("dispatch goes on waiting for ever")
        for i, machine in enumerate(self.machines):
            machine.idle = i not in self.busy
        jobs, machines = self.waiting[:], self.machines[:]
        answer = call.algorithm(self.now, jobs, machines, self.state, call.problem)
        if answer is None:
            return False
        if not isinstance(answer, (tuple, list)) or len(answer) != 2:
            raise Fault(f"dispatch returned {repr(answer)[:200]}, but must return a waiting job's "
                        "index and a machine's, or None")
        j = call.pick(jobs, self.waiting, answer[0], "a waiting job")
        i = call.pick(machines, self.machines, answer[1], "a machine")
        if self.chosen[j] >= 0:
            raise Fault("dispatch started a job twice")
        if i in self.busy:
            raise Fault(f"dispatch started a job on machine {i}, which is not idle")
        self.waiting = [job for job in self.waiting if job.index != j]
        machine, size = self.machines[i], self.sizes[j]
        self.chosen[j], self.starts[j] = i, self.now
        machine.free_at = self.busy[i] = self.now + (size / call.speeds[i] if call.speeds else size)
        machine.load += size
        if call.reads_jobs:
            machine.jobs.append(size)
        return True

    def run(self) -> tuple[list[int], bytes, list[Any]]:
        while True:
            while self.unreleased and self.unreleased[-1].release <= self.now:
                self.waiting.append(self.unreleased.pop())
            self.busy = {i: end for i, end in self.busy.items() if self.now < end}
            while self.start_one():
                pass
            if not self.waiting and not self.unreleased:
                return self.chosen, b"", self.starts
            self.wakes[:] = [time for time in self.wakes if self.now < time]
            events = [job.release for job in self.unreleased[-1:]] + [*self.busy.values()]
            if not events + self.wakes:
                raise Fault("dispatch waits, but nothing more will happen; ask for a call with "
                            "problem.wake(t)")
            self.now = min(events + self.wakes)
