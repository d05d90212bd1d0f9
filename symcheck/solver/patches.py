"""A conjunction with its equations solved, so that its free variables can be chosen at will."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from symcheck.algebra.budget import charge
from symcheck.algebra.cases import Case
from symcheck.algebra.enclosures import newton
from symcheck.algebra.evaluation import Floats, Undefined
from symcheck.algebra.expressions import ZERO, Expr, Substitution, ordered, rational, symbols_in, symbols_of
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import flipped
from symcheck.algebra.solving import solve
from symcheck.algebra.systems import Chart, charts
from symcheck.algebra.types import Array
from symcheck.solver.draws import Draw
from symcheck.solver.formula import AllOf, Sign, free_symbols, plain_facts
from symcheck.solver.margins import Measure, measure_of

Choice = dict[Expr, Fraction]


@dataclass(frozen=True)
class Range:
    """What constant bounds say of one variable."""

    low: Fraction | None = None
    high: Fraction | None = None
    closed: bool = False  # its only, or lower, end belongs to it

    def spread(self, z: Array) -> Array:
        """The whole line mapped onto the range, so that equal steps in z cover many magnitudes."""
        if self.low is not None and self.high is not None:
            return float(self.low) + float(self.high - self.low) / (1 + np.exp(-z))
        if self.low is not None:
            return float(self.low) + np.exp(z)
        return np.sinh(z) if self.high is None else float(self.high) - np.exp(z)

    def drawn(self, draw: Draw, wild: bool) -> Fraction:
        size = draw.simple * (draw.scale if wild else 1)
        if self.low is None and self.high is None:
            return size * (draw.side or (0 if wild else 1))
        size *= not (self.closed and draw.side == 0)
        if self.low is not None and self.high is not None:
            return self.low + (self.high - self.low) * size / (1 + size)
        return self.low + size if self.low is not None else (self.high or 0) - size


def range_of(x: Expr, facts: Sequence[Sign]) -> Range:
    ends = [bound for fact in facts if x in symbols_of(fact.expr) and (bound := _bound(fact))]
    lows = [(end, closed) for end, closed, is_low in ends if is_low]
    highs = [(end, closed) for end, closed, is_low in ends if not is_low]
    low, high = max(lows, default=None, key=lambda e: (e[0], not e[1])), min(highs, default=None)
    return Range(low and low[0], high and high[0], (low or high or (0, False))[1])


@lru_cache(maxsize=1 << 12)
def _bound(fact: Sign) -> tuple[Fraction, bool, bool] | None:
    """Of a constant bound on one variable: its end, whether that is allowed, and whether it is the lower."""
    expr, signs = fact
    constant, term = expr.as_coeff_Add()
    slope, rest = term.as_coeff_Mul()
    if not rest.is_Symbol or {1, -1} <= signs or signs == ZERO:
        return None
    end, side = -constant / slope, signs if slope > 0 else flipped(signs)
    return (Fraction(end.p, end.q), 0 in side, 1 in side) if abs(end) < 10**100 else None


class Patch:
    def __init__(self, cube: AllOf, chart: Chart) -> None:
        facts = plain_facts(cube)
        self.cube = cube
        self.nearest = np.inf  # the least shortfall that a search has reached
        self.solved = dict(chart.solved)
        self.equations = chart.equations
        self.dependent: list[Expr] = []
        for equation in chart.equations:
            self.dependent += [x for x in ordered(symbols_of(equation)) if x not in self.dependent][-1:]
        self.free = [
            x for x in ordered(free_symbols(cube)) if x not in self.solved and x not in self.dependent
        ]
        bounds = [*filter(_bound, facts)]
        self.ranges = {x: range_of(x, bounds) for x in (*self.free, *self.dependent)}
        self._domains = tuple(f for f in facts if f.expr in self.dependent)

    @cached_property
    def _measure(self) -> Measure:
        inequalities = (p for p in self.cube.parts if not (isinstance(p, Sign) and p.signs == ZERO))
        return measure_of(AllOf(tuple(inequalities)), self.solved)

    def shortfall(self, values: Mapping[Expr, Array], slack: float = 0.0) -> Array:
        """How far arrays of the free variables are from satisfying the patch."""
        count = len(next(iter(values.values()), [0]))
        charge(400 + count / 2)
        values, missed = dict(values), np.zeros(count)
        if self.dependent:
            random = np.random.default_rng(0)
            values |= {x: self.ranges[x].spread(random.normal(0, 1.5, count)) for x in self.dependent}
            missed += 30 * ~newton(self.equations, values, self.dependent, 25)
        return missed + self._measure(Floats(values), slack)

    def varied(self, choice: Choice, x: Expr, values: Sequence[Fraction]) -> list[Choice]:
        """The choice with each of these values of x that floating point does not rule out."""
        if values and not self.dependent:
            columns = {y: np.full(len(values), float(value)) for y, value in choice.items()}
            missed = self.shortfall({**columns, x: np.array(values, dtype=float)}, slack=1e-9)
            values = [value for value, short in zip(values, missed, strict=True) if short == 0]
        return [{**choice, x: value} for value in values]

    def cases(self, choice: Mapping[Expr, Fraction]) -> Iterator[Case]:
        chosen = {x: rational(value) for x, value in choice.items()}
        points: Sequence[Mapping[Expr, Expr]] = [{}]
        try:
            if self.dependent:
                put = Substitution(chosen)
                points = solve((*((put(e), ZERO) for e in self.equations), *self._domains)).points
        except TooLarge:
            return
        for point in points:
            base = Case({**chosen, **point})
            if base.values.keys() >= set(self.dependent):
                try:
                    yield base.extended({x: base.value(formula) for x, formula in self.solved.items()})
                except Undefined:
                    continue


def patches(cube: AllOf) -> list[Patch]:
    facts = plain_facts(cube)
    try:
        covering = charts(tuple(f for f in facts if f.signs == ZERO or f.expr.is_Symbol))
    except TooLarge:
        covering = [Chart((), tuple(f.expr for f in facts if f.signs == ZERO))]
    return [Patch(cube, settled) for chart in covering[:6] for settled in _settled(chart, facts)]


def _settled(chart: Chart, facts: Sequence[Sign]) -> list[Chart]:
    """Equations that leave no freedom are solved once, not at every sample."""
    unknowns = symbols_in(chart.equations)
    if not chart.equations or len(unknowns) > len(chart.equations):
        return [chart]
    try:
        points = solve(
            (*((e, ZERO) for e in chart.equations), *(f for f in facts if f.expr in unknowns))
        ).points
    except TooLarge:
        return []
    return [
        Chart((*p.items(), *((x, Substitution(p)(formula)) for x, formula in chart.solved))) for p in points
    ]
