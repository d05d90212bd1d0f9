"""The cycles of a flow as one parameter varies: solving for one, and for where a multiplier is -1.

Single shooting with a phase condition (Kuznetsov 2004): Newton's method on x(T) - x(0) = 0, which
converges from near a regular cycle. A simple multiplier that crosses -1 changes the sign of det(M + I),
for the monodromy matrix M.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symcheck.algebra.expressions import Expr
from symcheck.algebra.writing import rounded
from symcheck.numerics.cascades import Doubling
from symcheck.numerics.integrators import sampled
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.stepping import Effort
from symcheck.numerics.vector_field import Coordinates, VectorField

ROUGH, FINE = 1e-9, 1e-12  # tolerances, for following a branch and for checking it
HALF = 101  # samples in half a period; a prime, so that they do not keep step with the turns
MOST_MULTIPLIER = 1e7  # beyond it, single shooting has no digits left


@dataclass(frozen=True, eq=False)
class Orbit:
    """A cycle. Its place z holds a point's coordinates, the logarithm of the period, and the parameter."""

    family: CycleFamily
    z: Array
    derivative: Array  # of the gap after one period, by z
    points: Array  # at equal times over one period

    @property
    def parameter(self) -> float:
        return float(self.z[-1])

    @property
    def period(self) -> float:
        return float(np.exp(self.z[-2]))

    @property
    def state(self) -> Array:
        return self.family.chart(self.parameter).states(self.z[:-2])[0]

    @property
    def monodromy(self) -> Array:
        matrix: Array = self.derivative[:, :-2] + np.eye(len(self.z) - 2)
        return matrix

    @cached_property
    def multipliers(self) -> Array:
        """The Floquet multipliers, without the trivial one."""
        values = np.linalg.eigvals(self.monodromy)
        return np.delete(values, np.argmin(np.abs(values - 1)))

    @property
    def stable(self) -> bool:
        return bool(np.abs(self.multipliers).max() < 1)

    @cached_property
    def flip(self) -> float:
        """The product of 1 + m over the multipliers, which changes sign at a doubling."""
        return float(np.linalg.det(self.monodromy + np.eye(len(self.z) - 2))) / 2

    @cached_property
    def split(self) -> Array:
        """How the second half differs from the first. It vanishes at a Hopf point, and on a double cover."""
        halves: Array = self.points[HALF:-1] - self.points[:HALF]
        return halves

    @cached_property
    def scales(self) -> Array:
        """The typical sizes of the entries of z."""
        family = self.family
        sizes = np.abs(self.points).max(axis=0)
        floor = np.maximum(family.sizes, sizes)
        sizes = np.where(family.logarithmic, np.maximum(np.ptp(self.points, axis=0), 1), floor)
        return np.array([*sizes, 1.0, max(family.unit, abs(self.parameter))])

    @cached_property
    def velocity(self) -> Array:
        """The field at z, in units of `scales`."""
        scaled: Array = (
            np.array([*self.family.chart(self.parameter).rates(0.0, self.z[:-2]), 0, 0]) / self.scales
        )
        return scaled

    @cached_property
    def phase(self) -> Array:
        """The normal of a section that keeps z from sliding along the orbit, in units of `scales`.

        It is square to the flow where the orbit is made round. On a thin ellipse, a plainly square one
        would cut the neighbouring orbits twice, close by.
        """
        spreads, axes = np.linalg.eigh(np.cov((self.points / self.scales[:-2]).T))
        spreads = np.maximum(spreads, max(spreads[-2], 1e-4 * spreads[-1], 1e-100))
        normal = np.array([*axes @ (self.velocity[:-2] @ axes / spreads), 0, 0])
        unit: Array = normal / (np.linalg.norm(normal) + 1e-300)
        return unit

    def at_slowest(self) -> Orbit | None:
        """The same cycle from a much slower point, where an error in the period matters less."""
        speeds = np.linalg.norm(np.diff(self.points, axis=0) / self.scales[:-2], axis=1)
        if np.linalg.norm(self.velocity) * self.period / len(speeds) < 3 * speeds.min():
            return None
        return self.family.solve(np.array([*self.points[np.argmin(speeds)], *self.z[-2:]]), None, 0.01, 1e-5)

    def tangent(self, towards: Array) -> Array:
        """The branch's tangent, of length 1 in units of `scales`, on the side of the given direction."""
        scales = self.scales
        rows = np.vstack([self.derivative * scales / scales[:-2, None], self.phase])
        null = np.linalg.svd(rows)[2][-1]
        tangent: Array = null * scales * (1 if null @ (towards / scales) >= 0 else -1)
        return tangent


class CycleFamily:
    """A flow with p set free, in coordinates that suit the cycles near some states."""

    def __init__(self, system: VectorField, p: Expr, unit: float, states: Array, effort: Effort) -> None:
        equations = system.equations
        self.system, self.p, self.unit, self.effort = system, p, unit, effort
        sizes = np.abs(states).max(axis=0)
        zero = equations.face(sizes == 0)
        if (~zero).sum() < 2:  # an equilibrium at the origin is no face to stay on
            zero = zero & equations.factors
        chart = system.face_chart(zero, np.sign(states[0]) * equations.factors)
        self.modes, self.logarithmic = chart.modes, chart.logarithmic
        # A state that passes through zero may be no more than noise on the cycle.
        floor = np.where(states.min(axis=0) * states.max(axis=0) > 0, 1e-9, 1e-2) * (sizes.max() or 100.0)
        self.sizes = np.maximum(sizes, floor)[chart.live]

    def _values(self, value: float) -> list[float]:
        pairs = zip(self.system.equations.parameters, self.system.values, strict=True)
        return [float(value) if symbol == self.p else fixed for symbol, fixed in pairs]

    def chart(self, value: float) -> Coordinates:
        return Coordinates(self.system.equations, self.modes, self._values(value))

    def place(self, state: Array, period: float, value: float) -> Array:
        return np.array([*self.chart(value).coordinates(state), np.log(period), value])

    def shot(self, z: Array, tolerance: float = ROUGH) -> Orbit | None:
        """One period from z, which need not close."""
        n, period = len(z) - 2, np.exp(z[-2])
        if self.effort.exhausted or not np.isfinite([*z, period]).all():
            return None
        chart = self.chart(z[-1])
        rates = chart.sensitivity(self.p)
        sizes = np.where(self.logarithmic, 1.0, self.sizes)
        columns = np.array([*sizes, self.unit])
        start = np.concatenate([z[:-2], np.eye(n + 1, n).ravel()])
        scales = np.concatenate([sizes / 10, np.outer(1 / columns, sizes).ravel()])
        tolerances = np.repeat([tolerance, 100 * tolerance], [n, n * (n + 1)])
        rows = sampled(rates, start, np.linspace(0, period, 2 * HALF + 1), tolerances, scales, self.effort)
        if len(rows) <= 2 * HALF:
            return None
        matrix = rows[-1, n:].reshape(n + 1, n).T
        velocity = period * np.array(chart.rates(0.0, rows[-1, :n]))
        derivative = np.column_stack([matrix[:, :n] - np.eye(n), velocity, matrix[:, n]])
        return Orbit(self, z, derivative, rows[:, :n]) if np.isfinite(derivative).all() else None

    def solve(
        self, guess: Array, across: Array | None, reach: float, accuracy: float, tolerance: float = ROUGH
    ) -> Orbit | None:
        """Newton's method in the plane through the guess across a direction, or else at its parameter."""
        z, scales, rows = guess, None, None
        for _ in range(8):
            if (orbit := self.shot(z, tolerance)) is None:
                return None
            if scales is None or rows is None:
                scales = orbit.scales
                normal = np.eye(len(z))[-1] if across is None else across / scales
                rows = np.array([orbit.phase, normal / np.linalg.norm(normal)])
            matrix = np.vstack([orbit.derivative * scales / scales[:-2, None], rows])
            gap = np.array([*(orbit.points[-1] - z[:-2]) / scales[:-2], 0, 0])
            try:
                step = np.linalg.solve(matrix, -gap)
            except np.linalg.LinAlgError:
                return None
            length = float(np.linalg.norm(step))
            if not length < reach:
                return None
            z = z + step * scales
            if length < accuracy:
                found = Orbit(self, z, orbit.derivative, orbit.points)
                return found if np.abs(found.multipliers).max() < MOST_MULTIPLIER else None
            reach = 0.7 * length
        return None


@dataclass(frozen=True, eq=False)
class CycleDoubling(Doubling):
    orbit: Orbit  # the cycle whose multiplier is -1
    error: float  # of the parameter

    @property
    def parameter(self) -> float:
        return self.orbit.parameter

    @property
    def state(self) -> Array:
        return self.orbit.state

    @property
    def subject(self) -> str:
        return f"A cycle of period {rounded(self.orbit.period, 7)} has a Floquet multiplier"


def doubling_between(first: Orbit, second: Orbit) -> CycleDoubling | None:
    """The doubling between two cycles, by secants at two tolerances, whose results differ by its error."""
    family, chord = first.family, second.z - first.z
    span = float(np.linalg.norm(chord / first.scales))
    slope = (second.z - first.z) / (second.flip - first.flip)
    before, orbit = sorted((first, second), key=lambda end: -abs(end.flip))
    values = []
    for tolerance, accuracy in ((ROUGH, 1e-7), (FINE, 2e-10)):
        for attempt in range(12):
            if abs(orbit.flip - before.flip) > 1e-5:  # nearer than that, the difference is noise
                slope = (orbit.z - before.z) / (orbit.flip - before.flip)
            guess = orbit.z - slope * orbit.flip
            move = float(np.linalg.norm((guess - orbit.z) / orbit.scales))
            if attempt and move < accuracy * 30 and abs(orbit.flip) < 1e-4:
                values.append((float(guess[-1]), abs(guess[-1] - orbit.parameter)))
                break
            found = family.solve(guess, chord, span + 1e-5, max(accuracy, move / 100), tolerance)
            if found is None or np.linalg.norm((found.z - first.z) / first.scales) > 2 * span:
                return None
            before, orbit = orbit, found
        else:
            return None
    (rough, _), (fine, rest) = values
    error = abs(fine - rough) + rest + 2e-9 * orbit.scales[-1]
    return CycleDoubling(Orbit(family, guess, orbit.derivative, orbit.points), float(error))
