"""The largest Lyapunov exponent: from a spectrum where there is one, else from a growing tangent vector.

Benettin's method (Benettin et al. 1980): integrate a tangent vector, kept at unit length. For almost
every such vector, its mean logarithmic growth tends to the largest exponent. The error comes from batch
means.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from symcheck.algebra.expressions import derivative, symbols_of
from symcheck.numerics.cycles import transverse
from symcheck.numerics.equilibria import Equilibrium, jacobians
from symcheck.numerics.integrators import sampled
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate, Regime
from symcheck.numerics.oscillations import peak_counts
from symcheck.numerics.path import Path
from symcheck.numerics.shooting import NEUTRAL
from symcheck.numerics.stepping import Effort
from symcheck.numerics.trends import among
from symcheck.numerics.vector_field import ROUNDING, SAFETY, Coordinates, VectorField, jitters

TURNS, SAMPLES = 32, 200  # in one call of the integrator
FIRST_CALLS = 12
BATCHES = 16
STANDARD_ERRORS = 4.1  # Student's t for 16 batches, at 99.9%
WIDENED, SHRUNK = 1.6, 0.3  # ratios to its early range beyond which the motion has changed


def linear_exponent(system: VectorField) -> Estimate | None:
    """The exponent of every trajectory, bounded or not, if the Jacobian is constant."""
    entries = (derivative(f, x) for f in system.equations.field for x in system.states)
    constant = all(symbols_of(entry).isdisjoint(system.states) for entry in entries)
    return _abscissa(system, np.ones(system.size), np.zeros(system.size)) if constant else None


def settled_exponent(system: VectorField, ending: Ending) -> Estimate | None:
    if ending.kind is Regime.REST and ending.point is not None and ending.error is not None:
        return _abscissa(system, ending.point, ending.error)
    return _of_cycle(system, ending.cycle) if ending.cycle else None


def _abscissa(system: VectorField, point: Array, error: Array) -> Estimate | None:
    """The largest real part of an eigenvalue, and how far rounding and the point's error move it."""
    if (matrices := jacobians(system, Equilibrium(point, error), np.ones(system.size, dtype=bool))) is None:
        return None
    rates = np.linalg.eigvals(matrices).real.max(axis=1)
    return Estimate.around(rates[0], SAFETY * np.ptp(rates) + ROUNDING * np.abs(matrices[0]).max())


def _of_cycle(system: VectorField, cycle: Cycle) -> Estimate | None:
    """The exponent at a cycle: zero, unless the trajectory lies on one that repels."""
    absent = np.asarray(~cycle.states.any(axis=0))
    across = transverse(system, absent, cycle.times, cycle.states)
    growth = np.max([np.log(np.abs(cycle.multipliers[1:]).max(initial=1.0)), *across])
    if growth <= NEUTRAL:
        return Estimate(0.0, 0.0)
    period = cycle.period.middle
    return Estimate.around(growth / period, 1e-3 * (1 + growth) / period) if np.isfinite(growth) else None


class Stage(NamedTuple):
    exponent: Estimate | None  # None if the motion has left its earlier range
    changed: bool  # of late it has not been stretching as chaos does, so it may have settled or escaped
    state: Array
    time: float
    last: bool


@dataclass(frozen=True, eq=False)
class Stretching:
    """Goes on from the end of an oscillating path, with a tangent vector."""

    chart: Coordinates
    start: Array
    scales: Array
    turn: float  # a typical time from one peak to the next
    effort: Effort
    is_planar: bool  # at most two states act on each other, and the rest only follow

    @classmethod
    def of(cls, system: VectorField, path: Path, ending: Ending, effort: Effort) -> Stretching | None:
        if ending.cut_short:
            return None
        late, equations = path.between(0.25), system.equations
        zero = equations.face(among(list(ending.fates), Fate.DIES))
        # Between bounds, logarithms and the states themselves have the same exponents.
        chart = system.face_chart(zero, path.signs(late) * equations.factors)
        points = chart.coordinates(path.states[late], path.logs[late])
        turns = peak_counts(points).max(initial=0)
        if turns < 4 or not np.isfinite(points).all():
            return None
        scales = np.where(chart.logarithmic, 1.0, np.abs(points).max(axis=0) / 100 + 1e-200)
        feeds = equations.feeds[np.ix_(chart.live, chart.live)]
        coupled = np.sum((feeds & feeds.T).sum(axis=1) > 1)
        return cls(chart, points[-1], scales, 0.75 * path.duration / turns, effort, bool(coupled < 3))

    def stages(self) -> Iterator[Stage]:
        """Estimates, each after twice the time, until the budget ends."""
        n, effort = self.chart.size, self.effort
        rates = self.chart.stretching()
        times = np.linspace(0, TURNS * self.turn, SAMPLES + 1)
        tolerance = np.repeat([10 * effort.tolerance, 1e-5], [n, n + 1])
        scales = np.concatenate([self.scales, self.scales / self.scales.max(), [1.0]])
        y = np.concatenate([self.start, jitters(n)[0] * scales[n:-1], [0.0]])
        parts: list[Array] = []
        goal, growth = FIRST_CALLS, 0.0
        while True:
            y[n:] = [*y[n:-1] / np.linalg.norm(y[n:-1]), 0.0]
            rows = sampled(rates, y, times, tolerance, scales, effort)
            if len(rows) < len(times):
                yield Stage(None, True, self.chart.states(y[:n])[0], len(parts) * times[-1], True)
                return
            y = rows[-1].copy()
            parts.append(np.column_stack([rows[1:, :n], growth + rows[1:, -1]]))
            growth += y[-1]
            last = effort.exhausted and len(parts) > 4
            if len(parts) > goal or last:
                goal *= 2
                # In the first part the vector turns to the direction that grows fastest.
                exponent, changed = judged(np.concatenate(parts[1:]), times[1])
                if exponent and self.is_planar:  # it has no chaos, whatever its errors stretch
                    exponent = Estimate(min(exponent.low, 0.0), exponent.high)
                yield Stage(exponent, changed, self.chart.states(y[:n])[0], len(parts) * times[-1], last)
                if last:
                    return


def judged(rows: Array, spacing: float) -> tuple[Estimate | None, bool]:
    """From rows of coordinates and accumulated growth: the exponent, and whether the motion has changed."""
    early, late = rows[: len(rows) // 2, :-1], rows[-len(rows) // 8 :, :-1]
    if np.any(
        np.ptp(rows[:, :-1], axis=0) > WIDENED * np.ptp(early, axis=0) + 1e-6 * np.abs(early).max(axis=0)
    ):
        return None, True
    # A mean at each end of a batch takes out the swing within a turn, which is not growth.
    window = len(rows) // (4 * BATCHES + 1)
    ends = rows[len(rows) % (4 * BATCHES + 1) :, -1].reshape(-1, window).mean(axis=1)[::4]
    length = 4 * window * spacing
    rates = np.diff(ends) / length
    # Longer batches show a memory that outlasts the short ones.
    pairs = rates.reshape(-1, 2).mean(axis=1)
    error = max(rates.std(ddof=1) / np.sqrt(len(rates)), pairs.std(ddof=1) / np.sqrt(len(pairs)))
    exponent = Estimate.around(rates.mean(), STANDARD_ERRORS * error + 3 / (BATCHES * length))
    shrunk = np.all(np.ptp(late, axis=0) < SHRUNK * np.ptp(early, axis=0))
    if shrunk or pairs[-1] < 0.25 * rates.mean():
        return Estimate(min(exponent.low, 0.0, float(rates[-1])), max(exponent.high, 0.0)), True
    return exponent, exponent.low <= 0
