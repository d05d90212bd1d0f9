"""The orbit of a map, as a run in which the step is the time."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.numerics.equilibria import Equilibrium
from symcheck.numerics.iteration import Iteration, Map
from symcheck.numerics.limits import Limits, limits
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Regime, absent
from symcheck.numerics.orbit_endings import ending_of, fixed_point_rate, has_collapsed, landing, may_near_zero
from symcheck.numerics.path import Along, Path
from symcheck.numerics.periodic_points import periodic_orbit
from symcheck.numerics.recurrence import exponent, is_quasi_periodic
from symcheck.numerics.runs import Run, Sequel, multipliers_text
from symcheck.numerics.settling import unsettled
from symcheck.numerics.stepping import quietly
from symcheck.numerics.vector_field import ROUNDING, SAFETY, jitters

FIRST_LOOK, FIRST_STEPS = 128, 4096  # the steps allowed grow with the 3/2 power of the patience
SEQUELS = 3  # doublings of the time, in search of an exponent
LATEST = 200_000  # the last step at which a value is computed
NUDGE = 1e-12  # relative, of the start of a second opinion
CHEAPER = 10  # than a step of an ODE


class Orbit(Run):
    """The second opinion starts a little aside, so that its rounding differs and it leaves what repels."""

    continuous = False

    def __init__(
        self,
        states: Sequence[Expr],
        F: Sequence[Expr],
        values: Mapping[Expr, float],
        start: Sequence[float],
        patience: int,
        second_opinion: bool = False,
    ) -> None:
        budget = int(FIRST_STEPS * patience**1.5)
        with quietly():
            self.map = Map(states, F, values)
            # Towards zero, which keeps a start on the edge of the unit cube inside it.
            first = (np.array(start) * (1 - second_opinion * NUDGE * np.abs(jitters(len(start))[0]))).tolist()
            self._iteration = Iteration(self.map, first)
            path, ending = _followed(self._iteration, budget)
            if has_collapsed(path, ending):
                self._iteration = Iteration(self.map, first, dithered=True)
                path, ending = _followed(self._iteration, budget)
        super().__init__(self.map.system, start, patience, second_opinion, path, ending)

    def restarted(self, start: Sequence[float], second_opinion: bool = False) -> Orbit:
        return Orbit(
            self.map.states, self.map.F, self.system.parameters, start, self.patience, second_opinion
        )

    @property
    def steps(self) -> int:
        return 100 + self._iteration.work // CHEAPER

    @property
    def right_sides(self) -> Sequence[Expr]:
        return self.map.F

    def cycle_text(self, cycle: Cycle) -> str:
        return f"a cycle of least period {cycle.turns}"

    def cycle_evidence(self, cycle: Cycle) -> str:
        values = multipliers_text(cycle.multipliers)
        return f"The cycle has the multiplier{'s' * (len(values) > 1)} {', '.join(values)}."

    def _value_at(self, f: Expr, t: float) -> Estimate | None:
        """The error is from orbits whose start, parameters and steps are rounded otherwise."""
        if t != int(t) or t > LATEST:
            return None
        parameters, n, found = self.system.parameters, self.system.size, []
        for k, factors in enumerate(
            [np.ones(n + len(parameters)), *1 - ROUNDING * jitters(n + len(parameters))]
        ):
            F = self.map.changed({p: parameters[p] * c for p, c in zip(parameters, factors[n:], strict=True)})
            iteration = Iteration(F, (factors[:n] * self.start).tolist(), dithered=k > 0)
            iteration.reach(int(t))
            if iteration.count < t:
                return None
            path, row = iteration.path(), slice(int(t), int(t) + 1)
            found.append(Along(F.system, path.states[row], path.logs[row]).array(f)[0])
        error = SAFETY * np.ptp(found)
        size = abs(found[0]) or np.nanmax(np.abs(self.values(f)))
        return Estimate.around(found[0], error) if error <= 1e-3 * size < math.inf else None

    def peak(self, f: Expr) -> Estimate | None:
        values, late = self.values(f), self.limsup(f)
        if late is None or np.isnan(values).any():
            return None
        if math.isinf(late.low) and late.low > 0:
            return late
        # Where chaos has magnified the rounding, the highest sample belongs only to a nearby orbit.
        with quietly():
            top = self._value_at(f, float(values.argmax()))
        top = top or Estimate(values[0], values.max() + 0.1 * np.ptp(values))
        return Estimate(max(late.low, top.low), max(late.high, top.high))

    def _limits_of(self, f: Expr) -> Limits:
        found = limits(self.system, self._path, self._ending, f, stepwise=True)
        used = self.system.used_by(f)
        if self.cycle or not (sinking := used & may_near_zero(self._path, self._ending)).any():
            return found
        # The extremes of f may then lie where such a state is zero.
        late = self._path.between(0.25)
        rows = self.states[late][self._path.logs[late].argmin(axis=0)]
        there = Along(self.system, np.where(np.eye(len(rows)), 0.0, rows)[sinking]).array(f)
        lower, upper, least, most = found.lower, found.upper, float(there.min()), float(there.max())
        return found._replace(
            lower=Estimate(min(lower.low, least), lower.high) if lower and least > -math.inf else None,
            upper=Estimate(upper.low, max(upper.high, most)) if upper and most < math.inf else None,
        )

    def _sequels(self) -> Iterator[Sequel]:
        iteration, everything = self._iteration, np.ones(self.system.size, dtype=bool)
        if Sequel(self, None, 0.0).settled or iteration.ended:
            yield Sequel(self, self._settled_exponent(everything), self._path.duration)
            return
        yield (last := self._in_motion(self._path, self._ending))
        for _ in range(SEQUELS):
            if last.quasi_periodic:
                return
            iteration.extend(iteration.work)
            ending, path = _ending(iteration, final=True), iteration.path()
            if ending is None or has_collapsed(path, ending):
                return
            if ending.kind in (Regime.IRREGULAR, Regime.UNSETTLED):
                yield (last := self._in_motion(path, ending))
            else:
                later = _Later(self, path, ending)
                yield Sequel(later, later.exponent(), path.duration)
                return

    def _in_motion(self, path: Path, ending: Ending) -> Sequel:
        if ending.kind is not Regime.IRREGULAR:
            return Sequel(self, None, path.duration)
        rate = exponent(self.map, path, np.ones(self.system.size, dtype=bool))
        late = path.states[path.between(0.5)]
        regular = is_quasi_periodic(path, np.ptp(late, axis=0) > 1e-6 * np.abs(path.states).max(axis=0))
        # A rotation neither stretches nor shrinks.
        neutral = regular and rate is not None and rate.low <= 0 <= rate.high
        return Sequel(self, Estimate(0.0, 0.0) if neutral else rate, path.duration, regular)

    def _settled_exponent(self, live: Array) -> Estimate | None:
        if self.cycle:
            points = self.cycle.states
            orbit = periodic_orbit(self.map, points[0], self.cycle.turns, absent(points))
            return orbit.rate(live) if orbit else None
        if self.point is None or self._ending.error is None:
            return None
        return fixed_point_rate(self.map, live, Equilibrium(self.point, self._ending.error))


class _Later(Orbit):
    """An orbit that has settled only in its sequel."""

    def __init__(self, first: Orbit, path: Path, ending: Ending) -> None:
        self.map, self._iteration = first.map, first._iteration
        Run.__init__(self, first.system, first.start, first.patience, first.second_opinion, path, ending)


def _ending(iteration: Iteration, final: bool) -> Ending | None:
    try:
        return ending_of(iteration, final)
    except (ArithmeticError, np.linalg.LinAlgError):
        return unsettled(iteration.map.system, "the numbers left the range of floating point")


def _followed(iteration: Iteration, budget: int) -> tuple[Path, Ending]:
    iteration.extend(FIRST_LOOK)
    if landed := landing(iteration.map, iteration.path()):
        return landed
    while not (ending := _ending(iteration, final=iteration.work >= budget)):
        iteration.extend(min(iteration.work, budget - iteration.work))
    return iteration.path(), ending
