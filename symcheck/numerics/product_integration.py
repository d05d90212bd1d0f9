"""Integrating a Caputo equation as the Volterra equation x(t) = x(0) + I^order f(x).

The product trapezoidal rule (Diethelm, Ford and Freed 2002), here with variable steps and with the
corrector solved by Newton's method, since a low order is stiff. Before the last step, the kernel is a sum
of exponentials (Jiang et al. 2017), so that a step costs the same however long the past is.
"""

from __future__ import annotations

import math

import numpy as np

from symcheck.numerics.omega_limit import Array
from symcheck.numerics.path import Path
from symcheck.numerics.vector_field import VectorField

SPACING = 0.55  # of the logarithms of the exponentials' rates; the error is about exp(-pi^2/SPACING)
RUNG = 2**0.25  # steps are its powers, so that their weights are computed once
# Logarithms of t^order, in units of the first rate of change: at the first step, and at the horizon.
FIRST, HORIZON = math.log(1e-5), math.log(1e13)
WIDEST = 320.0  # the logarithm of the longest time in that unit, and of the inverse of the first step
RADIANS = 5.0  # of a growing oscillation in one step, for each square root of the tolerance


class Memory:
    """The fractional integral of a function that is linear on each step."""

    def __init__(self, order: float, shortest: float, longest: float, size: int) -> None:
        # t^(order - 1)/Gamma(order) is sin(pi order)/pi times the integral of s^-order exp(-s t) over s.
        logs = np.arange(-math.log(longest) - 16, math.log(40 / shortest), SPACING)
        weights = math.sin(math.pi * order) / math.pi * SPACING * np.exp((1 - order) * logs)
        weights[0] /= -math.expm1(-(1 - order) * SPACING)  # with all slower ones, a geometric series
        self._order, self._rates, self._weights = order, np.exp(logs), weights
        self._modes = np.zeros((len(logs), size))
        self._steps: dict[float, tuple[Array, Array, Array]] = {}

    def _factors(self, h: float) -> tuple[Array, Array, Array]:
        """What a step leaves of each mode, the same times its weight, and what it adds for its two ends."""
        if h not in self._steps:
            z = self._rates * h
            decay, mean = np.exp(-z), np.where(z > 0, -np.expm1(-z) / z, 1.0)
            first = np.where(z < 1e-4, 1 / 2 - z / 3 + z * z / 8, (mean - decay) / z)
            self._steps[h] = decay[:, None], self._weights * decay, h * np.column_stack([first, mean - first])
        return self._steps[h]

    def ahead(self, h: float, value: Array) -> tuple[Array, float]:
        """After a step from this value: the known part of the integral, and the next value's weight."""
        weight = h**self._order / math.gamma(self._order + 2)
        return self._factors(h)[1] @ self._modes + self._order * weight * value, weight

    def add(self, h: float, value: Array, following: Array) -> None:
        decay, _, ends = self._factors(h)
        self._modes *= decay
        self._modes += ends @ np.array([value, following])


class Integration:
    """The solution so far, for an order below 1. Time is in units of `unit`, in which it begins at rate 1."""

    def __init__(self, system: VectorField, order: float, start: Array, tolerance: float) -> None:
        self.system, self.order, self.tolerance = system, order, tolerance
        self.frozen = system.equations.face(start == 0)
        self._chart = system.face_chart(self.frozen)
        self._start = x = start[~self.frozen]
        self._f = np.array(self._chart.rates(0.0, x))
        self._floors = np.where(x == 0, 1e-3 * np.abs(x[x != 0]).min(initial=1.0), 1e-300)
        jacobian = np.nan_to_num(self._chart.jacobian(x), posinf=0, neginf=0)
        rates = [*np.abs(np.linalg.eigvals(jacobian)), *np.abs(self._f / x)[x != 0]]
        self._speed = float(max(rates, default=0.0) or 1.0)
        self._shortest = math.exp(max(FIRST / order, -WIDEST) - 14)
        self._longest = math.exp(min(HORIZON / order, WIDEST))
        self._memory = Memory(order, self._shortest, self._longest, len(x))
        self._step, self._cap, self.time = math.exp(max(FIRST / order, -WIDEST)), math.inf, 0.0
        self._widths, self._points = [0.0], [x]
        self.work, self.stuck = 0, not np.isfinite([*self._f, self._speed]).all()

    @property
    def ended(self) -> bool:
        return self.stuck or self.time > self._longest

    @property
    def log_unit(self) -> float:
        return -math.log(self._speed) / self.order

    def path(self) -> Path:
        states = np.zeros((len(self._points), self.system.size))
        states[:, ~self.frozen] = self._points
        unit = math.exp(min(max(self.log_unit, -WIDEST), WIDEST))
        return Path(unit * np.array(self._widths), states, np.log(np.abs(states)))

    def advance(self, work: int) -> None:
        goal = self.work + work
        while self.work < goal and not self.ended:
            self.work += 1
            h = RUNG ** math.floor(math.log(min(self._step, self._cap), RUNG) + 1e-9)
            found, error = self._attempt(h)
            if found is not None and error <= 2:
                self._accept(h, *found)
            # Late in an algebraic decay the error is tiny, but the decay is still to be resolved.
            most = max(0.2, 0.02 / self.order) * self.time or math.inf
            self._step = min(h * min(max(0.95 / math.sqrt(error + 1e-9), 0.2), 2.0), max(most, h))
            self.stuck = self._step < max(self._shortest, 1e-14 * self.time)

    def _attempt(self, h: float) -> tuple[tuple[Array, Array] | None, float]:
        """The next point with its field, and its distance from the predictor in units of the tolerance."""
        last, chart = self._points[-1], self._chart
        known, weight = self._memory.ahead(h, self._f)
        known, weight = self._start + known / self._speed, weight / self._speed
        if len(self._points) == 1:
            x = predicted = known + weight * self._f
        else:
            # In t^order, in which the solution begins as a straight line.
            before, after = self._widths[-1] / self.time, h / self.time
            share = ((1 + after) ** self.order - 1) / (1 - max(1 - before, 0.0) ** self.order)
            x = predicted = last + share * (last - self._points[-2])
        jacobian = chart.jacobian(x)
        try:
            inverse = np.linalg.inv(np.eye(len(x)) - weight * jacobian)
        except np.linalg.LinAlgError:
            return None, math.inf
        scales = np.abs(last) + self._floors
        for _ in range(8):
            move = inverse @ (known + weight * np.array(chart.rates(0.0, x)) - x)
            x = x + move
            if not np.abs(move / scales).max() > 1e-3 * self.tolerance:
                break
        else:
            return None, math.inf
        error = float(np.abs((x - predicted) / np.maximum(scales, np.abs(x))).max()) / self.tolerance
        if not error < math.inf:
            return None, math.inf
        if len(self._points) % 8 == 1:
            self._cap = self._resolving(jacobian)
        # The field as the equation gives it, since stiffness would magnify what Newton's method has left.
        return (x, (x - known) / weight if weight * self._speed > 1 else np.array(chart.rates(0.0, x))), error

    def _resolving(self, jacobian: Array) -> float:
        """A longer implicit step would damp a deviation that grows, however small it still is."""
        values = np.linalg.eigvals(jacobian) / self._speed
        growing = np.abs(values[np.abs(np.angle(values)) < self.order * np.pi / 2]).max(initial=1e-14)
        return (
            RADIANS * math.sqrt(self.tolerance) * math.exp(min(-math.log(growing) / self.order, 2 * WIDEST))
        )

    def _accept(self, h: float, x: Array, f: Array) -> None:
        self._memory.add(h, self._f, f)
        if (crossed := x * self._points[-1] < 0).any():
            self._floors = np.where(crossed, 0.1 * np.abs(self._points[-200:]).max(axis=0), self._floors)
        self._f, self.time = f, self.time + h
        self._widths.append(h)
        self._points.append(x)
