"""The course of each claim: a question for it and for each of its readings, then those about repairs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from symcheck.engine.repair_policy import is_about_trajectories, to_repair
from symcheck.finding import Finding, Repair, Verdict
from symcheck.paper import Aim, Claim, Question
from symcheck.results import Result
from symcheck.runner.pool import Pool
from symcheck.runner.tasks import Lane, Task


@dataclass
class Hearing:
    claim: Claim
    tasks: list[Task] = field(default_factory=list)  # as printed, under each reading, then for repairs
    repairs: tuple[Repair, ...] = ()
    is_over: bool = False

    @property
    def result(self) -> Result:
        if not self.tasks:
            return Result(self.claim, Finding(Verdict.SKIPPED, self.claim.skip))
        printed, *others = (task.finding for task in self.tasks)
        readings = dict(zip(self.claim.readings, others, strict=False))
        return Result(self.claim, replace(printed, repairs=printed.repairs + self.repairs), readings)

    @property
    def is_lasting(self) -> bool:
        return all(task.is_lasting for task in self.tasks)


class Hearings:
    """One plan of a pool. `repairing` says whether repairs are wanted for a result."""

    def __init__(self, pool: Pool, repairing: Callable[[Result], bool] = lambda _: True) -> None:
        pool.begin()
        self._pool, self._repairing = pool, repairing
        self._courses: dict[Task, list[Iterator[Task]]] = defaultdict(list)  # by the task that each waits for
        self._opened = self._over = 0

    @property
    def count(self) -> tuple[int, int]:
        """How many are over, and of how many."""
        return self._over, self._opened

    def open(self, claim: Claim, reached: Callable[[Result], None], lane: Lane | None = None) -> Hearing:
        """`reached` is told the verdict once the readings have theirs, since one may rescue the claim."""
        hearing = Hearing(
            claim, [self._pool.ask(q, _lane(q) if lane is None else lane) for q in _questions(claim)]
        )
        self._opened += 1
        self._resume(self._course(hearing, reached))
        return hearing

    def advance(self) -> None:
        for task in self._pool.advance():
            for course in self._courses.pop(task, ()):
                self._resume(course)

    def _resume(self, course: Iterator[Task]) -> None:
        if task := next(course, None):
            self._courses[task].append(course)
        else:
            self._over += 1

    def _course(self, hearing: Hearing, reached: Callable[[Result], None]) -> Iterator[Task]:
        """It yields each task that it has to wait for."""
        for task in hearing.tasks:
            while not task.is_judged:
                yield task
        reached(result := hearing.result)
        if not self._pool.settings.quick and self._repairing(result):
            yield from self._repair(hearing, result)
        for task in hearing.tasks:
            while not task.is_done:
                yield task
        hearing.is_over = True

    def _repair(self, hearing: Hearing, result: Result) -> Iterator[Task]:
        """A contradicted claim that no reading rescues is searched for repairs.

        If no slip explains it as printed, it is searched under the first reading too, since a paper may have
        one misprint in its model and another in the claim.
        """
        for name, question in to_repair(result):
            hearing.tasks.append(task := self._pool.ask(question, Lane.REPAIR))
            while not task.is_done:
                yield task
            known = hearing.repairs
            new = [
                replace(r, under=name) for r in task.finding.repairs if not name or r.misprint or not known
            ]
            hearing.repairs = (*known, *new)
            if any(repair.misprint for repair in new):
                break


def _questions(claim: Claim) -> list[Question]:
    if claim.question is None:
        return []
    return [claim.question, *(replace(r.question, aim=Aim.VERDICT) for r in claim.readings.values())]


def _lane(question: Question) -> Lane:
    return Lane.SIMULATION if is_about_trajectories(question) else Lane.ALGEBRA
