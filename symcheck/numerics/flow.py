"""A flow, and the run of one trajectory in it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
from sympy import sympify

from symcheck.algebra.expressions import Expr, derivative
from symcheck.algebra.writing import rounded
from symcheck.numerics.limits import Limits
from symcheck.numerics.lyapunov_exponents import Stretching, linear_exponent, settled_exponent
from symcheck.numerics.omega_limit import Array, Cycle, Estimate, Fate, Regime
from symcheck.numerics.path import Along
from symcheck.numerics.runs import Run, Sequel, multipliers_text
from symcheck.numerics.segments import segment, value_at
from symcheck.numerics.settling import flow_effort, settle
from symcheck.numerics.stepping import Effort, quietly
from symcheck.numerics.subspaces import Subspace
from symcheck.numerics.vector_field import VectorField

PEAKS = 4
COMPILED = 4  # steps of the compiled integrator that cost, with their analysis, one in Python
STRETCHING_STEPS = 70_000  # for an exponent, for each unit of patience


class Flow:
    """The system `states' = field` at the given values of its parameters."""

    def __init__(
        self,
        states: Sequence[Expr],
        field: Sequence[Expr],
        parameters: Mapping[Expr, float],
        confined: bool = False,
    ) -> None:
        self.confined = confined  # it is the model's own flow only on a subspace
        self.states, self.parameters = tuple(states), dict(parameters)
        self.field = tuple(sympify(f, strict=True) for f in field)
        with quietly():
            self.system = VectorField(self.states, self.field, parameters)

    def reversed(self) -> Flow:
        return Flow(self.states, [-f for f in self.field], self.parameters)

    def kept_to(self, subspace: Subspace, start: Sequence[float]) -> Flow:
        with quietly():
            return Flow(self.states, *subspace.attracting(self.system, np.array(start)), confined=True)

    def run(self, start: Sequence[float], patience: int = 1) -> FlowRun:
        """Follow the trajectory until its end is known, for a number of steps that grows with `patience`."""
        return FlowRun(self, start, patience)


class FlowRun(Run):
    """The second opinion is by another integrator, at a tighter tolerance."""

    def __init__(
        self, flow: Flow, start: Sequence[float], patience: int, second_opinion: bool = False
    ) -> None:
        self.flow, self.confined = flow, flow.confined
        self._effort = flow_effort(patience, second_opinion)
        self._stretching = Effort(STRETCHING_STEPS * patience, second_opinion)
        with quietly():
            path, ending = settle(flow.system, np.array(start, dtype=float), self._effort)
        super().__init__(flow.system, start, patience, second_opinion, path, ending)
        self._parts: dict[bytes, FlowRun] = {}

    def restarted(self, start: Sequence[float], second_opinion: bool = False) -> Run:
        return FlowRun(self.flow, start, self.patience, second_opinion)

    def cycle_evidence(self, cycle: Cycle) -> str:
        multipliers = ", ".join(["1", *multipliers_text(cycle.multipliers[1:])])
        return (
            f"The cycle has {cycle.turns} turn{'s' * (cycle.turns > 1)} and the Floquet multipliers "
            f"{multipliers}; the error of the first is {rounded(cycle.error, 1)}."
        )

    @cached_property
    def accuracy(self) -> float:
        """The local errors added up, relative to each state's recent size.

        Chaos, a near miss of a saddle and a blow-up magnify them, in the timing above all.
        """
        logs = np.abs(self._path.logs)
        depth = logs[logs < 700].max(initial=0.0)
        return float(10 * self._effort.tolerance * len(self.times) * (1 + depth))

    @property
    def steps(self) -> int:
        own = (self._effort.spent + self._stretching.spent) // (1 if self.second_opinion else COMPILED)
        return own + sum(part.steps for part in self._parts.values())

    def around(self, i: int, cycle: Cycle | None = None) -> tuple[Array, Array]:
        curve = cycle or self._path
        duration = curve.times[i + 1] - curve.times[i - 1]
        with quietly():
            piece = segment(self.system, curve.states[i - 1], curve.logs[i - 1], duration, 1e-11)
        return curve.times[i - 1] + piece.times, piece.states

    def _value_at(self, f: Expr, t: float) -> Estimate | None:
        return value_at(self.system, self._path, f, t)

    def peak(self, f: Expr) -> Estimate | None:
        """The highest maxima are refined between the samples."""
        values, late = self.values(f), self.limsup(f)
        if late is None or np.isnan(values).any():
            return None
        tops = np.flatnonzero((values[1:-1] >= values[:-2]) & (values[1:-1] >= values[2:])) + 1
        error = self.accuracy * abs(values.max())
        highest = sorted(tops, key=lambda i: -values[i])[:PEAKS]
        found = [late, Estimate.around(values[0], 0.0), Estimate.around(values[-1], error)]
        found += (self._summit(f, int(i), error, strictly=i == highest[0]) for i in highest)
        return Estimate(max(each.low for each in found), max(each.high for each in found))

    def _summit(self, f: Expr, i: int, error: float, *, strictly: bool) -> Estimate:
        """The maximum near a sample. Its time hardly bears on its height, so a stricter run corrects it."""
        times, states = self.around(i)
        with quietly():
            fine = Along(self.system, states).array(f)
            k = int(fine.argmax())
            strict = value_at(self.system, self._path, f, float(times[k])) if strictly else None
        found = Estimate.around(fine[k], error)
        found = strict if strict and found.low <= strict.high and strict.low <= found.high else found
        between = np.abs(np.diff(fine[max(k - 1, 0) : k + 2], 2)).sum()
        return Estimate(found.low, found.high + between)

    def _sequels(self) -> Iterator[Sequel]:
        system, time = self.system, self._path.duration
        first = Sequel(self, linear_exponent(system) or settled_exponent(system, self._ending), time)
        yield first
        effort = self._stretching
        if first.settled or not (motion := Stretching.of(system, self._path, self._ending, effort)):
            return
        for k, stage in enumerate(motion.stages()):
            if stage.changed and (k % 2 == 0 or stage.last or not stage.exponent):
                later = FlowRun(self.flow, stage.state.tolist(), min(self.patience, 3), effort.second_opinion)
                if Sequel(later, None, time).settled:
                    yield Sequel(later, later.exponent(), time + stage.time + float(later.times[-1]))
                    return
            exponent = stage.exponent and self._across_faces(stage.exponent)
            yield Sequel(self, first.exponent or exponent, time + stage.time)

    def _across_faces(self, exponent: Estimate) -> Estimate | None:
        """A state that stays zero has an exponent too: its mean rate of invasion."""
        equations = self.system.equations
        for i in np.flatnonzero(equations.face(np.array(self.start) == 0)):
            rate = equations.factors[i] and self.average(derivative(equations.field[i], equations.states[i]))
            if not rate:
                return None
            exponent = Estimate(max(exponent.low, rate.low), max(exponent.high, rate.high))
        return exponent

    def _limits_of(self, f: Expr) -> Limits:
        found = super()._limits_of(f)
        if self._ending.cut_short or (part := self._part(f)) is None:
            return found
        return Limits(*(alone or together for alone, together in zip(part._long_run(f), found, strict=True)))

    def _part(self, f: Expr) -> FlowRun | None:
        """The run of the states that f depends on, if they make a smaller system, which may settle."""
        flow = self.flow
        used = flow.system.used_by(f)
        causes = np.asarray(flow.system.equations.feeds[used].any(axis=0))
        decided = all(fate in (Fate.DIES, Fate.GROWS) for fate in compress(self._ending.fates, used))
        if self.kind in (Regime.REST, Regime.CYCLE) or decided or causes.all():
            return None
        if causes.tobytes() not in self._parts:
            smaller = Flow([*compress(flow.states, causes)], [*compress(flow.field, causes)], flow.parameters)
            start = [*compress(self.start, causes)]
            self._parts[causes.tobytes()] = FlowRun(
                smaller, start, self.patience, self._effort.second_opinion
            )
        return self._parts[causes.tobytes()]
