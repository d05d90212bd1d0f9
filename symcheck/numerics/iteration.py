"""Iterating a map: in floats, and in Arb's numbers (Johansson 2017) while a state is out of their range."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, ClassVar

import numpy as np
from flint import arb, ctx
from sympy import Mul, sympify

from symcheck.algebra.expressions import Expr, derivative
from symcheck.language.elementary import TRANSCENDENTAL, Functions
from symcheck.numerics.compiling import ListCompiler, ListFunction
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.path import Path
from symcheck.numerics.quotients import CHORD_VALUES, Chord, over, vanishes
from symcheck.numerics.vector_field import ROUNDING, TINY, VectorField

RANGE = 1e250  # of the sizes that floats are trusted with, and its inverse
DEEPEST, HIGHEST = -1e15, 1e4  # logarithms of sizes: at which a state is held, and which ends the orbit
WIDE_STEPS, WIDE_COST = 32, 3  # in Arb's numbers: at a time, and the cost of one in steps with floats
PRECISION = 128


def _method(name: str) -> Callable[[Any], Any]:
    return lambda z: getattr(arb(z), name)()


def _chord(name: str) -> Callable[[Any], Any]:
    return lambda z: arb(1) if z == 0 else _method(name.removeprefix("chord_"))(z) / z


class _WideCompiler(ListCompiler):
    functions: ClassVar[Functions] = {
        **{name: _method(name) for name in (*TRANSCENDENTAL, "sqrt")},
        **{name: _chord(name) for name in CHORD_VALUES},
        "exp": lambda z: arb(max(z, DEEPEST) if z < -DEEPEST else math.nan).exp(),
        "pow": lambda base, exponent: arb(base) ** exponent,
        "abs": abs,
        "min": lambda *values: min(arb(value).mid() for value in values),
        "max": lambda *values: max(arb(value).mid() for value in values),
    }


def _without_cancellation(f: Expr, x: Expr) -> Expr:
    """As it is written, 1 - exp(-a*x) is zero for a tiny x, and the state would be lost for good."""
    if vanishes(f, x) and (quotient := over(f, x)).has(Chord):
        return Mul(x, quotient, evaluate=False)
    return f


@lru_cache(maxsize=256)
def _template(
    compiler: Any, exprs: tuple[Expr, ...], states: tuple[Expr, ...], parameters: tuple[Expr, ...]
) -> Any:
    return compiler(states, parameters).template(exprs)


@lru_cache(maxsize=128)
def _forms(states: tuple[Expr, ...], F: tuple[Expr, ...]) -> tuple[tuple[Expr, ...], ...]:
    """F as it is computed, its Jacobian by rows, and F(x) - x."""
    return (
        tuple(map(_without_cancellation, F, states)),
        tuple(derivative(f, x) for f in F for x in states),
        tuple(f - x for f, x in zip(F, states, strict=True)),
    )


class Map:
    """x -> F(x) at the given values of its parameters. The field of `system` is F(x) - x."""

    def __init__(self, states: Sequence[Expr], F: Sequence[Expr], values: Mapping[Expr, float]) -> None:
        self.states, self.F = tuple(states), tuple(sympify(f, strict=True) for f in F)
        self._computed, self.entries, residual = _forms(self.states, self.F)
        self.system = VectorField(self.states, residual, values)
        self.step = self._bound(ListCompiler, self._computed, self.system.values)

    def _bound(self, compiler: Any, exprs: tuple[Expr, ...], values: list[Any]) -> ListFunction:
        parameters = tuple(self.system.equations.parameters)
        function: ListFunction = _template(compiler, exprs, self.states, parameters)(values)
        return function

    def changed(self, values: Mapping[Expr, float]) -> Map:
        return Map(self.states, self.F, {**self.system.parameters, **values})

    @cached_property
    def jacobian(self) -> ListFunction:
        return self._bound(ListCompiler, self.entries, self.system.values)

    @cached_property
    def wide_step(self) -> ListFunction:
        with ctx.workprec(PRECISION):
            return self._bound(_WideCompiler, self._computed, [*map(arb, self.system.values)])

    def images(self, x: Sequence[float], count: int) -> Array:
        """So many images of x, in floats."""
        step, point = self.step, list(x)
        return np.array([point := step(0.0, point) for _ in range(count)], dtype=float)


class Iteration:
    """An orbit as far as it has been computed.

    If it is `dithered`, each image shrinks by a random rounding error. Without that, a map that
    doubles its argument shifts all digits out, and every orbit ends on a repelling cycle.
    """

    def __init__(self, F: Map, start: Sequence[float], dithered: bool = False) -> None:
        self.map, self.work, self.count = F, 0, 0
        self.ended = not np.isfinite([*start, *F.system.values]).all()
        self._random = np.random.default_rng(0) if dithered else None
        first = np.array([start], dtype=float)
        self._states, self._logs = [first], [np.log(np.abs(first))]
        self._wide: list[Any] | None = None  # the last point, if floats cannot hold it
        self.held = np.zeros(len(start), dtype=bool)  # at the deepest size, in the last step

    @property
    def frozen(self) -> Array:
        """The states that are zero, and stay so."""
        return self.map.system.equations.face(self._states[-1][-1] == 0)

    def path(self) -> Path:
        self._states, self._logs = [np.concatenate(self._states)], [np.concatenate(self._logs)]
        return Path(np.minimum(np.arange(self.count + 1.0), 1), self._states[0], self._logs[0])

    def extend(self, work: int) -> None:
        goal, stride = self.work + work, 4 * WIDE_STEPS
        while self.work < goal and not self.ended:
            if self._wide is None:
                self._in_floats(min(stride, goal - self.work))
                stride *= 2
            else:
                self._in_wide_numbers(self._wide)
                stride = 4 * WIDE_STEPS

    def reach(self, count: int) -> None:
        while self.count < count and not self.ended:
            self.extend(count - self.count)

    def _record(self, states: Array, logs: Array) -> None:
        if len(states):
            self._states.append(states)
            self._logs.append(logs)
            self.count += len(states)

    def _in_floats(self, count: int) -> None:
        x = self._states[-1][-1].tolist()
        if self._random is None:
            rows = self.map.images(x, count)
        else:
            factors = (1 - ROUNDING * self._random.random((count, len(x)))).tolist()
            step = self.map.step
            rows = np.array([x := [c * k for c, k in zip(step(0.0, x), row, strict=True)] for row in factors])
        # A zero may be an underflow, and a NaN an overflow.
        sizes = np.abs(rows[:, ~self.frozen])
        sound = ((sizes > 1 / RANGE) & (sizes < RANGE)).all(axis=1) & np.isfinite(rows).all(axis=1)
        rows = rows if sound.all() else rows[: sound.argmin()]
        self._record(rows, np.log(np.abs(rows)))
        self.work += len(rows)
        if len(rows) < count:
            self._wide = [*map(arb, self._states[-1][-1].tolist())]

    def _in_wide_numbers(self, x: list[Any]) -> None:
        rows: list[list[tuple[float, float]]] = []
        with ctx.workprec(PRECISION):
            while len(rows) < WIDE_STEPS and not self.ended:
                x = [*map(arb, self.map.wide_step(0.0, x))]
                if not all(c.is_finite() for c in x):
                    self.ended = True
                    break
                x = [c.mid() for c in x]
                rows.append([_parts(c) for c in x])
                logs = [log for _, log in rows[-1]]
                if any(held := [-math.inf < log < DEEPEST for log in logs]):
                    x = [c.sgn() * arb(DEEPEST).exp() if low else c for c, low in zip(x, held, strict=True)]
                # One huge value may be a peak before a crash.
                self.ended = len(rows) > 1 and min(max(logs), max(log for _, log in rows[-2])) > HIGHEST
        self.work += WIDE_COST * len(rows)
        if rows:
            states, sizes = np.array(rows).transpose(2, 0, 1)
            self._record(states, sizes)
            self.held = np.array(held)
            self._wide = None if np.all(np.abs(sizes[-1, ~self.frozen]) < math.log(RANGE)) else x


def _parts(c: Any) -> tuple[float, float]:
    """The nearest float that is not a false zero, and the logarithm of the size."""
    value = float(c)
    if TINY < abs(value) < math.inf:
        return value, math.log(abs(value))
    if c == 0:
        return 0.0, -math.inf
    return math.copysign(max(abs(value), TINY), float(c.sgn())), float(abs(c).log())
