"""A flow, and the run of one trajectory in it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
from sympy import sympify

from symcheck.algebra.expressions import Expr, symbols_of
from symcheck.numerics.ending import Array, Estimate, Fate, Kind
from symcheck.numerics.limits import Limits, limits, passes_pole
from symcheck.numerics.path import Along
from symcheck.numerics.settling import settle
from symcheck.numerics.stepping import Effort, quietly
from symcheck.numerics.system import System

FIRST_STEPS, MORE_STEPS = 7000, 12_000  # for the first unit of patience, and for each further one


class Flow:
    """The system `states' = field` at the given values of its parameters."""

    def __init__(
        self, states: Sequence[Expr], field: Sequence[Expr], parameters: Mapping[Expr, float]
    ) -> None:
        self.states, self.parameters = tuple(states), dict(parameters)
        self.field = tuple(sympify(f, strict=True) for f in field)
        with quietly():
            self.system = System(self.states, self.field, parameters)

    def reversed(self) -> Flow:
        return Flow(self.states, [-f for f in self.field], self.parameters)

    def run(self, start: Sequence[float], patience: int = 1) -> Run:
        """Follow the trajectory until its end is known, for a number of steps that grows with `patience`."""
        return Run(self, start, patience)


class Run:
    """One trajectory, and what it does in the long run.

    A state that underflows keeps its sign and the least positive size in `states`; one that overflows
    is infinite there.
    """

    def __init__(
        self, flow: Flow, start: Sequence[float], patience: int, second_opinion: bool = False
    ) -> None:
        self.flow, self.start, self.patience = flow, tuple(map(float, start)), patience
        self._effort = Effort(FIRST_STEPS + MORE_STEPS * (patience - 1), second_opinion)
        with quietly():
            self._path, self._ending = settle(flow.system, np.array(self.start), self._effort)
        self.times, self.states = self._path.times, self._path.states
        self.kind, self.doubt = self._ending.kind, self._ending.doubt
        self.point, self.attracting = self._ending.point, self._ending.attracting
        self.cycle, self.blow_up = self._ending.cycle, self._ending.blow_up
        self._limits: dict[Expr, Limits] = {}
        self._parts: dict[bytes, Run] = {}

    def again(self) -> Run:
        """The same trajectory by Runge-Kutta methods in place of multistep ones, at a tighter tolerance."""
        return self if self._effort.second_opinion else self._second

    @cached_property
    def _second(self) -> Run:
        return Run(self.flow, self.start, self.patience, second_opinion=True)

    @cached_property
    def accuracy(self) -> float:
        """The local errors added up, relative to each state's recent size.

        Chaos, a near miss of a saddle and a blow-up magnify them, in the timing above all.
        """
        logs = np.abs(self._path.logs)
        depth = logs[logs < 700].max(initial=0.0)
        return float(10 * self._effort.tolerance * len(self.times) * (1 + depth))

    def values(self, f: Expr, time: Expr | None = None) -> Array:
        """f at `times`, with NaN where it is undefined. The symbol `time` stands for t."""
        with quietly():
            more = {} if time is None else {time: self.times}
            return Along(self.flow.system, self.states, self._path.logs, more).array(f)

    def liminf(self, f: Expr) -> Estimate | None:
        return self._long_run(f).lower

    def limsup(self, f: Expr) -> Estimate | None:
        return self._long_run(f).upper

    def average(self, f: Expr) -> Estimate | None:
        return self._long_run(f).average

    def is_bounded(self, f: Expr | None = None) -> bool | None:
        """Whether f, or else the whole trajectory, is bounded for all forward time."""
        if f is None:
            return None if self.kind is Kind.UNSETTLED else self.kind is not Kind.ESCAPE
        lower, upper, _ = self._long_run(f)
        if any(end and math.isinf(end.low) for end in (lower, upper)):
            return False
        if not (lower and upper) or self._ending.cut_short:
            return None
        with quietly():
            return None if passes_pole(self.flow.system, self._path, f) else True

    def _long_run(self, f: Expr) -> Limits:
        if f not in self._limits:
            with quietly():
                found = limits(self.flow.system, self._path, self._ending, f)
            part = None if self._ending.cut_short else self._part(f)
            if part is not None:
                pairs = zip(part._long_run(f), found, strict=True)
                found = Limits(*(alone or together for alone, together in pairs))
            self._limits[f] = found
        return self._limits[f]

    def _part(self, f: Expr) -> Run | None:
        """The run of the states that f depends on, if they make a smaller system, which may settle."""
        flow = self.flow
        used = np.array([x in symbols_of(f) for x in flow.states])
        causes = flow.system.equations.feeds[used].any(axis=0)
        decided = all(fate in (Fate.DIES, Fate.GROWS) for fate in compress(self._ending.fates, used))
        if self.kind in (Kind.REST, Kind.CYCLE) or decided or causes.all():
            return None
        if causes.tobytes() not in self._parts:
            smaller = Flow([*compress(flow.states, causes)], [*compress(flow.field, causes)], flow.parameters)
            start = [*compress(self.start, causes)]
            self._parts[causes.tobytes()] = Run(smaller, start, self.patience, self._effort.second_opinion)
        return self._parts[causes.tobytes()]
