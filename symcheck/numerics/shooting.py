"""The return map of a section, its derivative, and its fixed points.

Shooting on a Poincaré map (Kuznetsov 2004): on a section that the flow crosses, a fixed point of the
return map is a periodic orbit, and the eigenvalues there are its multipliers. Newton's method finds it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from symcheck.numerics.integrators import stepper
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.quadrature import refined
from symcheck.numerics.stepping import Effort, Stepper
from symcheck.numerics.vector_field import Coordinates

NEUTRAL = 1e-6  # a multiplier this near to 1 belongs to a family of orbits


def _sizes(chart: Coordinates, scales: Array) -> Array:
    """What the tolerance is relative to. A logarithm's error matters however far it ranges."""
    return np.where(chart.logarithmic, np.minimum(scales, 1), scales / 10)


@dataclass(frozen=True, eq=False)
class Return:
    time: float
    point: Array
    count: int  # of the crossings so far
    times: Array  # with `points`, the way there in panels of four equal intervals, if it was kept
    points: Array


@dataclass(frozen=True, eq=False)
class Section:
    """The hyperplane normal . (u - origin) = 0, crossed in the direction of its normal."""

    chart: Coordinates
    origin: Array
    normal: Array
    scales: Array  # a typical variation of each coordinate
    effort: Effort

    def distance(self, offset: Array) -> float:
        return float(np.max(np.abs(offset) / self.scales))

    def returns(self, u: Array, patience: float, tolerance: float, keep: bool = False) -> Iterator[Return]:
        """The crossings of the trajectory from u, up to the time `patience`."""
        sizes = _sizes(self.chart, self.scales)
        return self._crossings(stepper(self.chart.motion, u, tolerance, sizes, self.effort), patience, keep)

    def lap(self, u: Array, period: float, tolerance: float, keep: bool = False) -> Return | None:
        """The return after about this period."""
        return self._after(self.returns(u, 1.5 * period, tolerance, keep), u, period)

    def monodromy(self, u: Array, period: float, tolerance: float) -> tuple[Return, Array] | None:
        """The return, and the derivative of the flow over its time, in units of `scales`."""
        chart, n = self.chart, self.chart.size
        rates, start = chart.sensitivity(), np.concatenate([u, np.diag(self.scales).ravel()])
        sizes = np.concatenate([_sizes(chart, self.scales), np.tile(self.scales, n)])
        crossings = self._crossings(stepper(rates, start, tolerance, sizes, self.effort), 1.5 * period, False)
        back = self._after(crossings, u, period)
        if back is None:
            return None
        matrix = back.point[n:].reshape(n, n).T / self.scales[:, None]
        return replace(back, point=back.point[:n]), matrix

    def derivative(self, end: Array, monodromy: Array) -> Array:
        """The return map's derivative, in units of `scales`. It sends the flow's direction to zero."""
        velocity, normal = np.array(self.chart.rates(0.0, end)) / self.scales, self.normal * self.scales
        matrix: Array = monodromy - np.outer(velocity, normal @ monodromy) / (normal @ velocity)
        return matrix

    def _after(self, crossings: Iterator[Return], u: Array, period: float) -> Return | None:
        for back in crossings:
            late = back.time / period
            if late > 1 - 0.3 / back.count and self.distance(back.point[: len(u)] - u) < 0.5:
                return back
        return None

    def _crossings(self, integrator: Stepper, patience: float, keep: bool) -> Iterator[Return]:
        level, steps, points = float(self.normal @ self.origin), np.zeros(1), integrator.u[None]
        for k in count(1):
            span = (integrator.elapsed + 1e-6 * patience, patience)
            way = integrator.cross(self.normal, level, span, 4 if keep else 1)
            if not way.arrived:
                return
            if keep:
                steps, points = np.concatenate([steps, way.steps]), np.concatenate([points, way.points])
            curve = refined(np.cumsum(steps), points) if keep else (steps, points)
            yield Return(integrator.elapsed, way.points[-1], k, *curve)


def correction(derivative: Array, gap: Array) -> Array:
    """Newton's step for a fixed point. It leaves alone what a family of orbits conserves."""
    matrix = np.eye(len(gap)) - derivative
    left = np.linalg.svd(matrix)[0]
    rank = int(np.sum(np.abs(np.linalg.eigvals(matrix)) > NEUTRAL))
    # Within the range of the matrix, which its neutral left eigenvectors annihilate.
    basis = left[:, :rank]
    step: Array = basis @ np.linalg.lstsq(matrix @ basis, gap, rcond=None)[0]
    return step


def fixed_point(section: Section, u: Array, period: float) -> tuple[Array, float, Array] | None:
    """A point that returns to itself, its period, and the monodromy matrix there."""
    last = np.inf
    for _ in range(10):
        found = section.monodromy(u, period, 1e-10)
        if found is None:
            return None
        back, monodromy = found
        derivative = section.derivative(back.point, monodromy)
        if not np.isfinite(derivative).all():
            return None
        gap = (back.point - u) / section.scales
        step = correction(derivative, gap)
        length = float(np.abs(step).max())
        if length > min(2 * last + 1e-5, 3):
            return None
        # In chaos the nearby cycles repel, and it is a waste to find them.
        if last == np.inf and length > 1e-5 and np.abs(np.linalg.eigvals(derivative)).max() > 2:
            return None
        u, period = u + section.scales * step * min(1, 0.5 / (length or 1)), back.time
        # Near a multiplier 1 the steps stall at the integrator's error, magnified.
        if length < 1e-7 or max(length, last) < 1e-4:
            return u, period, monodromy
        last = length
    return None
