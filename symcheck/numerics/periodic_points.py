"""The cycles of a map, by Newton's method on F^k(x) = x, with their multipliers (Kuznetsov 2004)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symcheck.numerics.iteration import Map
from symcheck.numerics.omega_limit import Array, Cycle, Estimate, keep_sign
from symcheck.numerics.vector_field import ROUNDING, SAFETY

CLOSED = 1e-13  # the relative gap after a turn, for each of its steps, that is only rounding
APART = 100  # times their error, by which two points of a cycle must differ to be two


def products(matrices: Array, length: int) -> tuple[Array, Array]:
    """The product of each run of `length` matrices, a power of 2, at unit size; and the logarithm of that."""
    logs = np.zeros(len(matrices))
    for _ in range(length.bit_length() - 1):
        matrices = matrices[1::2] @ matrices[::2]
        sizes = np.abs(matrices).max(axis=(1, 2))
        matrices, logs = matrices / (sizes + (sizes == 0))[:, None, None], logs[1::2] + logs[::2]
        logs += np.log(sizes)
    return matrices, logs


def _monodromy(F: Map, points: Array) -> Array:
    count, n = points.shape
    jacobians = np.array([F.jacobian(0.0, x) for x in points.tolist()], dtype=float).reshape(count, n, n)
    length = 1 << (count - 1).bit_length()
    matrices, logs = products(np.concatenate([jacobians, np.tile(np.eye(n), (length - count, 1, 1))]), length)
    matrix: Array = matrices[0] * np.exp(logs[0])
    return matrix


@dataclass(frozen=True, eq=False)
class PeriodicOrbit:
    """A cycle, or a fixed point."""

    map: Map
    points: Array
    monodromy: Array
    error: float  # of the points, relative to the greatest size of each state

    @property
    def period(self) -> int:
        return len(self.points)

    @cached_property
    def multipliers(self) -> Array:
        """By falling modulus."""
        values = np.linalg.eigvals(self.monodromy)
        return values[np.argsort(-np.abs(values), kind="stable")]

    @cached_property
    def least_period(self) -> int:
        """Less than `period` if it goes round a shorter cycle, or cannot be told from one that does."""
        blur = APART * self.error * np.abs(self.points).max(axis=0)
        divisors = (k for k in range(1, self.period + 1) if self.period % k == 0)
        return next(k for k in divisors if np.all(np.abs(np.roll(self.points, k, 0) - self.points) <= blur))

    def rate(self, live: Array) -> Estimate | None:
        """The growth of small deviations in these states, as a logarithm for each step."""
        moved = (_monodromy(self.map, self.points * (1 + side * self.error)) for side in (1, -1))
        matrices = np.array([self.monodromy, *moved])[:, live][:, :, live]
        return growth_rate(matrices, self.period)

    def cycle(self) -> Cycle:
        k, closed = self.period, np.vstack([self.points, self.points[:1]])
        signed = keep_sign(closed)
        uncertainty = self.error * np.where(signed, 1.0, np.abs(closed).max(axis=0))
        times, logs = np.arange(k + 1.0), np.log(np.abs(closed))
        return Cycle(Estimate(k, k), self.multipliers, 0.0, k, times, closed, logs, signed, uncertainty)


def growth_rate(matrices: Array, period: int = 1) -> Estimate | None:
    """From a monodromy matrix and some that its errors could give."""
    if not np.isfinite(matrices).all():
        return None
    radii = np.abs(np.linalg.eigvals(matrices)).max(axis=1, initial=0.0)
    ends = Estimate.around(radii[0], SAFETY * np.ptp(radii) + 100 * ROUNDING * period)
    return Estimate(*(np.log(np.maximum(ends, 0.0)) / period).tolist())


def periodic_orbit(F: Map, guess: Array, period: int, zero: Array) -> PeriodicOrbit | None:
    """One near the guess on which the given states are zero. `period` need not be its least."""
    x, free, last = np.where(zero, 0.0, guess), ~zero, np.inf
    for _ in range(60):
        images = F.images(x.tolist(), period)
        points = np.vstack([x, images[:-1]])
        monodromy = _monodromy(F, points)
        if not (np.isfinite(images).all() and np.isfinite(monodromy).all()) or images[:, zero].any():
            return None
        signed = keep_sign(points)
        scales = np.where(signed, np.abs(x), np.abs(points).max(axis=0))[free] + 1e-300
        gap = (images[-1] - x)[free] / scales
        matrix = monodromy[np.ix_(free, free)] * scales / scales[:, None] - np.eye(len(gap))
        if not np.isfinite(matrix).all():
            return None
        inverse = _inverse(matrix)
        step = inverse @ gap
        length, miss = np.abs(step).max(initial=0.0), np.abs(gap).max(initial=0.0)
        if miss < CLOSED * period and (length < 1e-14 or length >= 0.9 * last):
            error = length + (miss + ROUNDING * period) * (1 + np.abs(inverse).sum(axis=1).max(initial=0.0))
            return PeriodicOrbit(F, points, monodromy, float(SAFETY * error))
        if length > min(2 * last, 1e3):
            return None
        x[free] -= step * scales
        x[np.abs(x) < 1e-13 * np.abs(points[0])] = 0.0
        last = length
    return None


def _inverse(matrix: Array) -> Array:
    """Without the neutral directions, as along a family of cycles."""
    if not matrix.size:
        return matrix
    left, values, right = np.linalg.svd(matrix)
    inverse: Array = right.T * np.where(values > 1e-12, 1 / values, 0.0) @ left.T
    return inverse
