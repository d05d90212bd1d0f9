"""A question on its way through a pool, and the order in which those that wait are taken up."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass
from enum import IntEnum

from symcheck.finding import Finding
from symcheck.runner.keys import Key


class Lane(IntEnum):
    EDITED = 0  # someone is waiting for this very verdict
    ALGEBRA = 1
    SIMULATION = 2
    REPAIR = 3


@dataclass(eq=False)
class Task:
    key: Key
    packed: bytes = b""
    latest: Finding | None = None
    is_judged: bool = False  # `latest` is final, but for its plots
    is_done: bool = False
    is_lasting: bool = False  # it ended by itself, so any run would give the same
    deadline: float = math.inf

    @property
    def finding(self) -> Finding:
        assert self.is_judged
        assert self.latest is not None
        return self.latest

    def end(self, finding: Finding, *, lasting: bool = False) -> None:
        self.latest, self.is_lasting, self.packed = finding, lasting, b""
        self.is_judged = self.is_done = True


class Waiting:
    """Verdicts come before repairs, which then keep every worker busy to the end.

    One worker takes the algebra, whose verdicts come soonest, and the others the simulations, which would
    otherwise come last. Within a lane they work from opposite ends: neighbours share a model, whose
    solutions a worker remembers.
    """

    def __init__(self) -> None:
        self._lanes: dict[Lane, deque[Task]] = {lane: deque() for lane in Lane}

    def __len__(self) -> int:
        return sum(map(len, self._lanes.values()))

    @property
    def is_urgent(self) -> bool:
        return bool(self._lanes[Lane.EDITED])

    def add(self, task: Task, lane: Lane) -> None:
        self._lanes[lane].append(task)

    def take(self, *, first: bool) -> Task:
        """For the first worker, or for another."""
        edited, algebra, simulation, repair = self._lanes.values()
        if first:
            return (edited or algebra or simulation or repair).popleft()
        return (edited or simulation).popleft() if edited or simulation else (algebra or repair).pop()
