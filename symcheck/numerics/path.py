"""The samples of a trajectory, and expressions along them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy
from sympy import Mul

from symcheck.algebra.evaluation import Floats, Term
from symcheck.algebra.expressions import Expr
from symcheck.numerics.omega_limit import Array
from symcheck.numerics.vector_field import VectorField

NEGLIGIBLE = float(np.log(1e-7))
HUGE = 46.0  # the logarithm of a growth from which on the field is asked about its future
TAIL = 10  # times its last movement, that a settling state may still move


@dataclass(frozen=True, eq=False)
class Path:
    steps: Array  # the time since the sample before, which stays accurate near a blow-up
    states: Array
    logs: Array  # of the absolute values

    @classmethod
    def still(cls, state: Array) -> Path:
        states = np.array([state, state])
        return cls(np.array([0.0, 1.0]), states, np.log(np.abs(states)))

    @cached_property
    def times(self) -> Array:
        return np.cumsum(self.steps)

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    def between(self, start: float, end: float = 1.0) -> slice:
        """The samples between two fractions of the duration; at least one."""
        first, last = np.searchsorted(self.times, [start * self.duration, end * self.duration])
        return slice(int(first), len(self.times) if end == 1 else int(last) + 1)

    def doublings(self) -> list[slice]:
        """The last three stretches over which the time doubled."""
        return [self.between(end / 2, end) for end in (0.25, 0.5, 1.0)]

    def sixths(self) -> list[slice]:
        """Six equal stretches, which leave out the first quarter as a transient."""
        return [self.between(k / 8, (k + 1) / 8) for k in range(2, 8)]

    def signs(self, stretch: slice) -> Array:
        """The sign that each state keeps over the stretch, or 0."""
        states = self.states[stretch]
        signs: Array = (states > 0).all(axis=0).astype(int) - (states < 0).all(axis=0)
        return signs

    def negligible(self, stretch: slice) -> Array:
        """The states that stay far below their own peak, or below any likely scale."""
        limit = np.maximum(self.logs.max(axis=0) + NEGLIGIBLE, 3 * NEGLIGIBLE)
        small: Array = self.logs[stretch].max(axis=0) < limit
        return small

    def mean(self, values: Array, stretch: slice) -> Any:
        part, weights = values[stretch], self.steps[stretch][1:]
        return weights @ (part[1:] + part[:-1]) / (2 * weights.sum()) if len(weights) else part[0]


class Along(Floats):
    """Evaluates at many states at once. Logarithms and ratios of states survive their underflow."""

    def __init__(
        self,
        system: VectorField,
        states: Array,
        logs: Array | None = None,
        more: Mapping[Expr, Any] | None = None,
    ) -> None:
        parameters = {symbol: np.float64(value) for symbol, value in system.parameters.items()}
        super().__init__({**parameters, **dict(zip(system.states, states.T, strict=True)), **(more or {})})
        self._count = len(states)
        self._logs: dict[Expr, Array] = {}
        if logs is not None and (np.isfinite(logs) & (np.abs(logs) > 300)).any():
            self._logs = dict(zip(system.states, logs.T, strict=True))

    def array(self, expr: Expr) -> Array:
        return np.array(np.broadcast_to(self(expr), self._count), dtype=float)

    def _compute(self, term: Term) -> Any:
        expr = term.expr
        if expr.is_Float:
            return np.float64(expr)
        if self._logs and isinstance(expr, sympy.log):
            sign, size = self._monomial(expr.args[0])
            return np.log(sign) + size
        if self._logs and expr.is_Mul:
            sign, size = self._monomial(expr)
            return sign * np.exp(size)
        return super()._compute(term)

    def _monomial(self, expr: Expr) -> tuple[Any, Any]:
        """c and s with expr = c*exp(s), where s takes up the powers of states."""
        rest: Any = 1.0
        size: Any = 0.0
        for factor in Mul.make_args(expr):
            base, exponent = factor.as_base_exp()
            if base in self._logs and exponent.is_Rational:
                rest = rest * np.sign(self(base)) ** float(exponent)
                size = size + float(exponent) * self._logs[base]
            else:
                rest = rest * self(factor)
        return rest, size
