"""A vector field at given parameters, and the coordinates in which it is integrated."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import TypeAlias

import numpy as np
import sympy
from sympy import Add, Mul, Symbol

from symcheck.algebra.expressions import Expr, apply, derivative, ordered, symbols_in, symbols_of
from symcheck.numerics.compiling import Function
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.quotients import at_zero, over, vanishes
from symcheck.numerics.tapes import Program, Rates

TINY = float(np.finfo(float).tiny)
ROUNDING = 4e-15  # what a few operations leave of a number's relative accuracy
SAFETY = 4  # times the effect of a few sample roundings, which may miss the worst

# For each state: 1 or -1 where it is that sign times exp(u), 0 where it is u, None where it stays zero.
Modes: TypeAlias = tuple[int | None, ...]


class Equations:
    """What does not depend on the parameters' values, and is worked out once."""

    def __init__(self, states: tuple[Expr, ...], field: tuple[Expr, ...]) -> None:
        self.states, self.field = states, field
        self.parameters = ordered(symbols_in(field).difference(states))
        self.factors = np.array([vanishes(f, x) for f, x in zip(field, states, strict=True)])
        # feeds[i, j]: state j has a bearing on state i, however indirect.
        self.feeds = closure(np.array([[x in symbols_of(f) for x in states] for f in field]))
        self._programs: dict[tuple[Modes, bool], Program] = {}
        self._tangents: dict[tuple[Modes, tuple[Expr, ...] | None], Program] = {}

    def face(self, zero: Array) -> Array:
        """The largest set of these states that stay zero if they all start so."""
        zeros = frozenset(x for x, chosen in zip(self.states, zero, strict=True) if chosen)
        staying = zero & (self.factors | [bool(zeros) and at_zero(f, zeros) == 0 for f in self.field])
        return zero if np.array_equal(staying, zero) else self.face(staying)

    def program(self, modes: Modes, jacobian: bool) -> Program:
        if (modes, jacobian) not in self._programs:
            variables, exprs = self._charted(modes)
            if jacobian:
                exprs = [derivative(rate, u) for rate in exprs for u in variables]
            self._programs[modes, jacobian] = Program(exprs, variables, self.parameters)
        return self._programs[modes, jacobian]

    def stretching(self, modes: Modes) -> Program:
        """The rates of u, of a tangent vector that keeps its length, and of the growth taken from it."""
        if (modes, None) not in self._tangents:
            u, rates = self._charted(modes)
            v = [Symbol(f"tangent {i}") for i in range(len(u))]
            image = [_inner([derivative(rate, x) for x in u], v) for rate in rates]
            growth = Mul(_inner(v, image), 1 / _inner(v, v), evaluate=False)
            turning = [_inner([1, -a], [b, growth]) for a, b in zip(v, image, strict=True)]
            variables = [*u, *v, Symbol("tangent growth")]
            self._tangents[modes, None] = Program([*rates, *turning, growth], variables, self.parameters)
        return self._tangents[modes, None]

    def sensitivity(self, modes: Modes, by: tuple[Expr, ...] = ()) -> Program:
        """The rates of u, and of its derivatives by each initial coordinate and then by some parameters."""
        if (modes, by) not in self._tangents:
            u, rates = self._charted(modes)
            n, jacobian = len(u), [[derivative(rate, x) for x in u] for rate in rates]
            columns = [[Symbol(f"tangent {i} {j}") for i in range(n)] for j in range(n + len(by))]
            images = [[_inner(row, column) for row in jacobian] for column in columns]
            for j, p in enumerate(by, n):
                pushes = (derivative(rate, p) for rate in rates)
                images[j] = [_inner([1, 1], [*pair]) for pair in zip(images[j], pushes, strict=True)]
            exprs, variables = [*rates, *chain(*images)], [*u, *chain(*columns)]
            self._tangents[modes, by] = Program(exprs, variables, self.parameters)
        return self._tangents[modes, by]

    def _charted(self, modes: Modes) -> tuple[list[Expr], list[Expr]]:
        rows = list(zip(self.states, self.field, modes, strict=True))
        zeros = frozenset(x for x, _, mode in rows if mode is None)
        rows = [(x, at_zero(f, zeros), mode) for x, f, mode in rows if mode is not None]
        # Named, since a dummy's number would decide the order of a sum, and so its rounding.
        logs = {x: (mode, Symbol(f"log {x.name}")) for x, _, mode in rows if mode}
        done = {x: sign * sympy.exp(u) for x, (sign, u) in logs.items()}
        rates = [in_logarithms(over(f, x) if mode else f, done) for x, f, mode in rows]
        return [logs[x][1] if mode else x for x, _, mode in rows], rates


def closure(direct: Array) -> Array:
    """The reflexive and transitive closure of a relation."""
    relation: Array = direct | np.eye(len(direct), dtype=bool)
    for _ in direct:
        relation = relation @ relation
    return relation


def in_logarithms(expr: Expr, done: dict[Expr, Expr]) -> Expr:
    """With the states replaced as `done` says, to which the rewritten subterms are added."""
    if expr not in done and expr.args:
        done[expr] = _applied(expr.func, [in_logarithms(part, done) for part in expr.args])
    return done.get(expr, expr)


def _inner(left: Sequence[Expr | int], right: list[Expr]) -> Expr:
    """With its factors kept whole, so that each is computed once."""
    pairs = [(a, b) for a, b in zip(left, right, strict=True) if a != 0 and b != 0]
    return Add(*(b if a == 1 else Mul(a, b, evaluate=False) for a, b in pairs), evaluate=False)


def _applied(function: type[Expr], parts: list[Expr]) -> Expr:
    """function(*parts), with exp(u) taken out of a logarithm or a power before it can underflow."""
    if function is sympy.log or function is sympy.Pow:
        factors = Mul.make_args(parts[0])
        exponent = sum(factor.args[0] for factor in factors if isinstance(factor, sympy.exp))
        if exponent != 0:
            rest = apply(function, Mul(*(f for f in factors if not isinstance(f, sympy.exp))), *parts[1:])
            return rest + exponent if function is sympy.log else rest * sympy.exp(exponent * parts[1])
    return apply(function, *parts)


_equations = lru_cache(maxsize=128)(Equations)


@lru_cache(maxsize=64)
def jitters(length: int) -> Array:
    """A few fixed patterns of size about 1, by which numbers are disturbed to see what depends on them."""
    generator = np.random.default_rng(length)
    patterns: Array = generator.uniform(0.3, 1, (4, length)) * generator.choice([-1, 1], (4, length))
    return patterns


class VectorField:
    def __init__(
        self, states: tuple[Expr, ...], field: tuple[Expr, ...], parameters: Mapping[Expr, float]
    ) -> None:
        self.equations = _equations(states, field)
        self.states, self.size = states, len(states)
        self.parameters = {symbol: float(value) for symbol, value in parameters.items()}
        self.values = [self.parameters[symbol] for symbol in self.equations.parameters]
        self._charts: dict[Modes, Coordinates] = {}
        self.plain = self.chart([0] * self.size)

    def chart(self, modes: Iterable[int | None]) -> Coordinates:
        if (modes := tuple(modes)) not in self._charts:
            self._charts[modes] = Coordinates(self.equations, modes, self.values)
        return self._charts[modes]

    def face_chart(self, zero: Array, signs: Array | None = None) -> Coordinates:
        """Coordinates on the face where `zero` holds, logarithmic where a sign is given."""
        return self.chart(
            None if zero[i] else 0 if signs is None else int(signs[i]) for i in range(self.size)
        )

    def used_by(self, f: Expr) -> Array:
        """Which of the states f holds."""
        return np.array([x in symbols_of(f) for x in self.states])

    def field(self, x: Array) -> Array:
        return np.array(self.plain.rates(0.0, x))

    @cached_property
    def disturbed(self) -> list[tuple[Coordinates, Array]]:
        """The system with its parameters rounded otherwise, and factors that do the same to a state."""
        factors = 1 + ROUNDING * jitters(self.size + len(self.values))
        return [
            (
                Coordinates(self.equations, self.plain.modes, (row[self.size :] * self.values).tolist()),
                row[: self.size],
            )
            for row in factors
        ]

    def noise(self, x: Array) -> Array:
        """How much of the field at x may be rounding."""
        others = np.array([chart.rates(0.0, x * factors) for chart, factors in self.disturbed])
        noise: Array = SAFETY * np.abs(others - self.field(x)).max(axis=0)
        return noise


class Coordinates:
    """Coordinates u on a face of an orthant: each live state, or the logarithm of its size."""

    def __init__(self, equations: Equations, modes: Modes, values: list[float]) -> None:
        self._equations, self._values, self.modes = equations, values, modes
        self.live = np.array([mode is not None for mode in modes])
        self.signs = np.array([mode for mode in modes if mode is not None], dtype=float)
        self.logarithmic = self.signs != 0
        self.size = len(self.signs)
        self._columns = [(i, mode) for i, mode in enumerate(modes) if mode is not None]

    @cached_property
    def motion(self) -> Rates:
        return Rates(self._equations.program(self.modes, False), self._values, self.jacobian)

    @cached_property
    def rates(self) -> Function:
        return self.motion.function

    @cached_property
    def _entries(self) -> Function:
        return self._equations.program(self.modes, True).template(self._values)

    def sensitivity(self, *by: Expr) -> Rates:
        return Rates(self._equations.sensitivity(self.modes, by), self._values, self._diagonal_blocks)

    def stretching(self) -> Rates:
        return Rates(self._equations.stretching(self.modes), self._values, self._diagonal_blocks)

    def _diagonal_blocks(self, y: Array) -> Array:
        """The Jacobian of a point with its tangent vectors, without the second derivatives."""
        blocks = np.kron(np.eye(-(-len(y) // self.size)), self.jacobian(y[: self.size]))
        return blocks[: len(y), : len(y)]

    def jacobian(self, u: Array) -> Array:
        return np.array(self._entries(0.0, u)).reshape(self.size, self.size)

    def coordinates(self, states: Array, logs: Array | None = None) -> Array:
        logs = np.log(np.abs(states)) if logs is None else logs
        return np.where(self.logarithmic, logs[..., self.live], states[..., self.live])

    def states(self, u: Array) -> tuple[Array, Array]:
        """The states and the logarithms of their sizes. Underflow never makes a state zero."""
        shape = (*u.shape[:-1], len(self.live))
        # By columns, since numpy is then many times quicker to find the extremes of each state.
        states, logs = np.zeros(shape, order="F"), np.full(shape, -np.inf, order="F")
        for column, (i, sign) in zip(u.T, self._columns, strict=True):
            states[..., i] = sign * np.maximum(np.exp(column), TINY) if sign else column
            logs[..., i] = column if sign else np.log(np.abs(column))
        return states, logs
