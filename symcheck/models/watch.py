"""Hopf points that no polynomial gives: a pair of roots watched in floating point."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from symcheck import figures
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import ZERO, Expr, derivative, ordered, plain_name, symbols_in
from symcheck.algebra.matrices import Vector
from symcheck.algebra.types import Array
from symcheck.algebra.writing import rounded
from symcheck.finding import Step
from symcheck.models.diagrams import Diagram
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.numerics.branch_scans import Branch, Place, Scan, scan, unstable_count
from symcheck.numerics.characteristic import Characteristic
from symcheck.numerics.compiling import Function, compiled
from symcheck.numerics.stepping import quietly
from symcheck.plot import Plot
from symcheck.solver.formula import Sign

ON, OFF = 1e-10, 1e-9  # angles from the edge at which a root seems to be on it, and surely is not
NUDGE = 1e-5  # relative, of the parameter
Values = Mapping[Expr, float]


def in_floats(block: QuasiPolynomial, numbers: Sequence[float], angle: float) -> Characteristic:
    lags = len(block.lags)
    return Characteristic(np.reshape(numbers[:-lags], (lags, -1)), np.array(numbers[-lags:]), angle)


class Passing(NamedTuple):
    """Whether one simple pair crosses the edge as it should."""

    value: bool | None
    reason: str = ""
    steps: tuple[Step, ...] = ()
    root: complex = 0j


def _excess(roots: Sequence[Characteristic], near: complex) -> float:
    """Of the root that is nearest this one."""
    found = [(abs(s - near), block.excess(s)) for block in roots for s in block.polished(np.array([near]))]
    return min(found, default=(0, math.nan))[1] or math.nan


@dataclass(frozen=True, eq=False)
class Watch:
    """The characteristic roots at a general state x, as p varies."""

    x: Vector
    f: Vector
    p: Expr
    blocks: tuple[QuasiPolynomial, ...]
    angle: Expr  # of the edge
    edge: str  # its name
    then: Callable[[Values, Passing], Passing] = lambda _, passing: passing  # what more the word asks
    besides: frozenset[Expr] = frozenset()  # parameters that this needs

    @cached_property
    def symbols(self) -> list[Expr]:
        numbers = (c for block in self.blocks for c in block.numbers)
        return ordered(symbols_in([*self.x, *self.f, self.p, self.angle, *numbers]) | self.besides)

    @property
    def parameters(self) -> frozenset[Expr]:
        return frozenset(self.symbols) - {*self.x, self.p}

    @cached_property
    def _numbers(self) -> list[Function]:
        return [compiled([self.angle, *block.numbers], self.symbols, [])([]) for block in self.blocks]

    @cached_property
    def _slopes(self) -> Function:
        return compiled([derivative(f, u) for f in self.f for u in (*self.x, self.p)], self.symbols, [])([])

    def _vector(self, values: Values) -> Array:
        return np.array([values[u] for u in self.symbols])

    def roots(self, values: Values) -> list[Characteristic]:
        found = (numbers(0.0, self._vector(values)) for numbers in self._numbers)
        return [
            in_floats(block, rest, angle) for block, (angle, *rest) in zip(self.blocks, found, strict=True)
        ]

    def _at(self, values: Values, x: Array, p: float) -> dict[Expr, float]:
        return {**values, **dict(zip(self.x, x.tolist(), strict=True)), self.p: p}

    def on_the_edge(self, values: Values) -> Passing:
        """Whether some pair lies there."""
        with quietly():
            roots = self.roots(values)
            if any(block.samples is None for block in roots):
                return Passing(None, "the characteristic roots could not be located")
            pairs = [(abs(block.excess(s)), s) for block in roots if (s := block.nearest_pair())]
        gap, root = min(pairs, key=lambda pair: pair[0], default=(1.0, 0j))
        if gap > OFF:
            return Passing(False, f"No pair of roots lies on {self.edge} at the claimed value.")
        return Passing(True, root=root) if gap < ON else Passing(None, f"a pair is too near {self.edge}")

    def passing(self, values: Values) -> Passing:
        if not (found := self.on_the_edge(values)).value:
            return found
        n, p, x = len(self.x), values[self.p], np.array([values[u] for u in self.x])
        slopes, h = np.reshape(self._slopes(0.0, self._vector(values)), (n, -1)), NUDGE * (abs(p) or 1)
        if any(block.has_zero_root for block in self.roots(values)):
            return Passing(None, "a characteristic root is zero there too")
        drift = np.linalg.solve(slopes[:, :n], -slopes[:, n])
        with quietly():
            before, after, further = (
                self.roots(self._at(values, x + k * drift, p + k)) for k in (-h, h, 2 * h)
            )
            first, second = unstable_count(before), unstable_count(after)
            near, far = (_excess(roots, found.root) for roots in (after, further))
        if first is None or second is None or abs(second - first) != 2 or not 1.5 < far / near < 2.5:
            return Passing(
                None, f"it could not be told that just one pair crosses {self.edge}, at some speed"
            )
        way = f"As {plain_name(self.p)} grows, the number of unstable roots goes from {first} to {second}."
        step = Step(f"The pair that crosses {self.edge} has the imaginary part", rounded(found.root.imag, 7))
        return self.then(values, found._replace(steps=(step, Step(way))))

    def scanned(
        self,
        unknowns: Vector,
        facts: Sequence[Sign],
        point: Vector,
        start: Case,
        end: float,
        wanted: int,
    ) -> Scan:
        """The crossings on the branch through the case, which goes on while the facts hold."""
        used = symbols_in([*point, *(fact.expr for fact in facts)]) | self.parameters
        values = {u: start.approximately(u) for u in ordered(used - {*unknowns, self.p})}
        branch = Branch(unknowns, self.p, facts, point, values)
        first = Place(start.approximately(self.p), np.array([*map(start.approximately, unknowns)]))
        with quietly():
            return scan(
                branch,
                lambda at: self.roots(self._at(values, branch.coordinates(at), at.p)),
                first,
                end,
                wanted,
            )

    def picture(self, wanted: Diagram) -> list[Plot]:
        """The least stable root against p."""
        _, values, span, claimed, computed, _, through = wanted
        if through is None:
            return []
        branch = Branch(self.x, self.p, [(f, ZERO) for f in self.f], self.x, values)
        return figures.roots_along(
            plain_name(self.p),
            branch,
            lambda at: self.roots(self._at(values, at.unknowns, at.p)),
            Place(computed[0], np.array(through)),
            span,
            claimed,
            computed,
            figures.setting([*self.symbols], values, ()),
        )
