"""Integrating equations with constant delays from a constant history.

The method of steps with Dormand and Prince's pair of orders 5 and 4, whose interpolant supplies the past
(Hairer, Nørsett and Wanner 1993). Steps land on the first sums of lags, where a low derivative jumps. A
step that is longer than a lag is repeated with its own interpolant until the two agree.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from copy import copy
from functools import lru_cache
from itertools import chain, combinations_with_replacement
from typing import Any, TypeAlias

import numpy as np
import sympy
from sympy import Symbol, sympify

from symcheck.algebra.expressions import Expr, Substitution, derivative, symbols_in
from symcheck.numerics import dormand_prince
from symcheck.numerics.compiling import ListCompiler, ListFunction
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.path import Path
from symcheck.numerics.quotients import at_zero, over, vanishes
from symcheck.numerics.vector_field import TINY, Equations, Modes, VectorField, closure, in_logarithms

Past: TypeAlias = Sequence[tuple[float, Sequence[Expr]]]

JUMPS = 4  # lags in a sum, beyond which the solution is as smooth there as the method needs
MOST_PASSED = 16  # earlier steps that one step may read, lest it miss a spike between its stages
LOST = 1e-280  # a size below which a state that has no logarithm has no digits either
_NODES = [float(row.sum()) for row in dormand_prince.STAGES]


class DelayEquations:
    """x' = f(x, earlier x) at given parameters. In `system` the past is the present."""

    def __init__(
        self, states: Sequence[Expr], field: Sequence[Expr], past: Past, values: Mapping[Expr, float]
    ) -> None:
        self.states, self.past = tuple(states), past
        self.written = tuple(sympify(f, strict=True) for f in field)
        used = symbols_in(self.written)
        lagging = [(float(lag), tuple(xs)) for lag, xs in past if lag != 0 and not used.isdisjoint(xs)]
        self.lags, self.earlier = [lag for lag, _ in lagging], tuple(xs for _, xs in lagging)
        self.field = _at_present(self.written, self.states, tuple(tuple(xs) for lag, xs in past if lag == 0))
        self.system = VectorField(self.states, _at_present(self.field, self.states, self.earlier), values)
        # A term such as k*(x(t - tau) - x) cancels in `system`, with its parameter and its dependences.
        self.parameters = tuple(p for p in values if p in used)
        self.values = [float(values[p]) for p in self.parameters]
        self.system.equations = _fed(self.system.equations, self.field, self.earlier)

    def frozen(self, zero: Array) -> Array:
        """The largest set of these states that stay zero if they have always been so."""
        zeros = frozenset(xs[i] for xs in (self.states, *self.earlier) for i in np.flatnonzero(zero))
        staying = zero & [bool(zeros) and at_zero(f, zeros) == 0 for f in self.field]
        return zero if np.array_equal(staying, zero) else self.frozen(staying)

    def rates(self, modes: Modes) -> ListFunction:
        """Of the coordinates, from theirs now and then at each lag."""
        rates: ListFunction = _rates(self.states, self.field, self.earlier, self.parameters, modes)(
            self.values
        )
        return rates

    def with_past_at(self, earlier: Array) -> VectorField:
        """The ODE in which the states at each lag keep these values."""
        held = dict(zip(chain(*self.earlier), earlier.ravel().tolist(), strict=True))
        return VectorField(self.states, self.field, {**self.system.parameters, **held})

    def jacobians(self, point: Array) -> Array:
        """At an equilibrium: by the present states, and then by those at each lag."""
        entries = _jacobians(self.states, self.field, self.earlier, self.parameters)(self.values)
        return np.array(entries(0.0, point.tolist()), dtype=float).reshape(-1, len(point), len(point))


Symbols: TypeAlias = tuple[Expr, ...]


@lru_cache(maxsize=256)
def _at_present(exprs: Symbols, states: Symbols, earlier: tuple[Symbols, ...]) -> Symbols:
    return tuple(map(Substitution({y: x for xs in earlier for y, x in zip(xs, states, strict=True)}), exprs))


@lru_cache(maxsize=128)
def _fed(equations: Equations, field: Symbols, earlier: tuple[Symbols, ...]) -> Equations:
    fed, columns = copy(equations), list(zip(equations.states, *earlier, strict=True))
    fed.feeds = closure(np.array([[not symbols_in([f]).isdisjoint(xs) for xs in columns] for f in field]))
    return fed


@lru_cache(maxsize=128)
def _jacobians(states: Symbols, field: Symbols, earlier: tuple[Symbols, ...], parameters: Symbols) -> Any:
    entries = tuple(derivative(f, x) for xs in (states, *earlier) for f in field for x in xs)
    return ListCompiler(states, parameters).template(_at_present(entries, states, earlier))


@lru_cache(maxsize=128)
def _rates(
    states: Symbols, field: Symbols, earlier: tuple[Symbols, ...], parameters: Symbols, modes: Modes
) -> Any:
    pairs = [(x, mode) for xs in (states, *earlier) for x, mode in zip(xs, modes, strict=True)]
    zeros = frozenset(x for x, mode in pairs if mode is None)
    variables = [Symbol(f"coordinate {k}") for k in range(len(pairs))]
    charted = {x: mode * sympy.exp(u) if mode else u for (x, mode), u in zip(pairs, variables, strict=True)}
    rates = [
        sympy.S.Zero if mode is None else over(at_zero(f, zeros), x) if mode else at_zero(f, zeros)
        for x, f, mode in zip(states, field, modes, strict=True)
    ]
    return ListCompiler(variables, parameters).template([in_logarithms(rate, charted) for rate in rates])


class Solution:
    """The solution so far: on each step a quartic, in the logarithm if a state is a factor of its rate."""

    def __init__(self, equations: DelayEquations, start: Array, tolerance: float) -> None:
        self.equations, self.tolerance = equations, tolerance
        self.frozen = equations.frozen(start == 0)
        self.signs = np.sign(start) * [*map(vanishes, equations.field, equations.states)]
        self.logarithmic = self.signs != 0
        modes = tuple(None if zero else int(sign) for zero, sign in zip(self.frozen, self.signs, strict=True))
        self._rates = equations.rates(modes)
        self._history = np.where(self.logarithmic, np.log(np.abs(start)), start).tolist()
        self._u, self._peaks = np.array(self._history), np.abs(start)
        # Below this size, a state that starts at zero or has changed sign is not followed to many digits.
        self._floors = np.where(start == 0, 1e-6 * (np.abs(start[start != 0]).min(initial=1.0)), LOST)
        self.times, self._widths = [0.0], list[float]()
        self._pieces: list[list[list[float]]] = []  # for each step and state, the coefficients
        self._stacked = np.zeros((0, len(start), 5))
        self._slopes = np.zeros((7, len(start)))
        self._slopes[0] = self._rate(0.0, self._u)
        sums = (c for k in range(JUMPS) for c in combinations_with_replacement(equations.lags, k + 1))
        self._jumps = sorted({*map(math.fsum, sums)}, reverse=True)[-200:]
        speed = float(np.abs(self._slopes[0] / self._scales(self._u)).max())
        self._step = min(1e-3 / (speed or 1.0), max(equations.lags))
        self.work, self.stuck = 0, not math.isfinite(speed)

    def _rate(self, t: float, u: Array) -> list[float]:
        arguments = u.tolist()
        for lag in self.equations.lags:
            if t <= lag or not self._pieces:
                arguments += self._history
                continue
            k = min(bisect_right(self.times, t - lag), len(self._pieces)) - 1
            s = (t - lag - self.times[k]) / self._widths[k]
            arguments += [a + s * (b + s * (c + s * (d + s * e))) for a, b, c, d, e in self._pieces[k]]
        return self._rates(t, arguments)

    def _scales(self, u: Array) -> Array:
        sizes = np.maximum(np.abs(u), np.abs(self._u))
        scales: Array = np.where(self.logarithmic, 1 + sizes / 100, sizes + self._floors)
        return scales

    def advance(self, work: int) -> None:
        goal = self.work + work
        while self.work < goal and not self.stuck:
            t, h = self.times[-1], self._width()
            u, piece, error = self._attempt(t, h)
            factor = min(max(0.9 * (error + 1e-10) ** -0.2, 0.2), 4.0) if error < math.inf else 0.2
            if error <= 1:
                self._accept(h, u, piece)
            self._step = max(h * factor, self._step * (error <= 1 and factor > 1))
            self.stuck = t + self._step * 1e-2 == t or not 1e-200 < self._step < 1e200

    def _width(self) -> float:
        t, h = self.times[-1], self._step
        while self._jumps and self._jumps[-1] <= t * (1 + 1e-12):
            self._jumps.pop()
        for lag in self.equations.lags:
            if (k := bisect_right(self.times, t - lag) + MOST_PASSED) < len(self.times) and t >= lag:
                h = min(h, self.times[k] + lag - t)
        if (shortest := min(self.equations.lags)) < h < 3 * shortest:
            h = shortest  # cheaper than a longer step that must be repeated
        return min(h, self._jumps[-1] - t) if self._jumps else h

    def _attempt(self, t: float, h: float) -> tuple[Array, Array, float]:
        """The end of a step, its interpolant, and its error in units of the tolerance."""
        u, piece, error = self._stages(t, h)
        if h <= min(self.equations.lags) * (1 + 1e-9):
            return u, piece, error
        change = math.inf
        self._widths.append(h)
        for _ in range(5):
            self._pieces.append(piece.tolist())
            before, (u, piece, error) = u, self._stages(t, h)
            self._pieces.pop()
            last, change = change, float(np.abs((u - before) / self._scales(u)).max()) / self.tolerance
            if not 0.3 < change < last:
                break
        self._widths.pop()
        return u, piece, max(error, change) if change < math.inf else math.inf

    def _stages(self, t: float, h: float) -> tuple[Array, Array, float]:
        slopes, self.work = self._slopes, self.work + 1
        for k, weights in enumerate(dormand_prince.STAGES, 1):
            u = self._u + h * (weights @ slopes[:k])
            slopes[k] = self._rate(t + _NODES[k - 1] * h, u)
        error = h * float(np.abs(dormand_prince.ERROR @ slopes / self._scales(u)).max()) / self.tolerance
        piece = h * (slopes.T @ dormand_prince.POWERS)
        piece[:, 0] = self._u
        return u, piece, min(math.inf, error)

    def _accept(self, h: float, u: Array, piece: Array) -> None:
        self._peaks = np.maximum(self._peaks, np.abs(u))
        if (crossed := np.sign(u) * np.sign(self._u) < 0).any():
            # Signs that flicker at the bottom of the range of floats are no oscillation.
            self._floors = np.where(crossed & (np.abs(u) > 1e10 * LOST), 1e-4 * self._peaks, self._floors)
        self._u, self._slopes[0] = u, self._slopes[6]
        self.times.append(self.times[-1] + h)
        self._widths.append(h)
        self._pieces.append(piece.tolist())

    def coordinates(self, times: Array) -> Array:
        """At any times up to the last; the last axis is that of the states."""
        if len(self._stacked) < len(self._pieces):
            self._stacked = np.concatenate([self._stacked, self._pieces[len(self._stacked) :]])
            self._edges = np.array(self.times)
        if not self._pieces:
            return np.broadcast_to(self._history, (*times.shape, len(self._history)))
        k = np.clip(np.searchsorted(self._edges, times, side="right") - 1, 0, len(self._pieces) - 1)
        s = np.maximum((times - self._edges[k]) / (self._edges[k + 1] - self._edges[k]), 0)[..., None]
        a, b, c, d, e = np.moveaxis(self._stacked[k], -1, 0)
        values: Array = a + s * (b + s * (c + s * (d + s * e)))
        return values

    def panels(self, start: float, end: float) -> Array:
        """Times that divide each step in this interval into four."""
        inner = self.times[bisect_right(self.times, start) : bisect_left(self.times, end)]
        edges = np.array([start, *inner, end])
        return np.append(edges[:-1, None] + np.diff(edges)[:, None] * np.arange(4) / 4, end)

    def sampled(self, times: Array) -> Path:
        u = self.coordinates(times)
        u = np.where(~self.logarithmic & (u != 0) & (np.abs(u) < LOST), TINY, u)
        states = np.where(self.logarithmic, self.signs * np.maximum(np.exp(u), TINY), u)
        return Path(
            np.diff(times, prepend=times[0]), states, np.where(self.logarithmic, u, np.log(np.abs(u)))
        )

    def past(self) -> Array:
        """The states at each lag before the last time."""
        return self.sampled(self.times[-1] - np.array(self.equations.lags)).states

    def path(self, fine: bool = False) -> Path:
        if fine and self._pieces:
            return self.sampled(self.panels(0.0, self.times[-1]))
        return self.sampled(np.array(self.times))
