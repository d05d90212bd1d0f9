"""How nearly many floating-point guesses satisfy a formula. It steers the search and judges nothing.

The measure is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from symcheck.algebra.array_programs import ArrayProgram
from symcheck.algebra.evaluation import Floats, term_of
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, ZERO, Expr, Signs
from symcheck.algebra.types import Array
from symcheck.solver.formula import AllOf, AnyOf, Explained, Formula, NoneSuch, Oracle, Sign
from symcheck.solver.projection import consequence

WORST = 12
NOISE = 1e-11  # relative to the terms of a sum


def shortfall(formula: Formula, at: Floats, slack: float = 0.0) -> Array:
    """0 where the formula seems true, and more the further it is from that."""
    return measure_of(formula, {})(at, slack)


def measure_of(formula: Formula, solved: Mapping[Expr, Expr]) -> Measure:
    """A `solved` variable is as far from a sign as the terms of its formula are from cancelling."""
    return _compiled(AllOf(tuple(_measurable(formula))), tuple(solved.items()))


def _measurable(formula: Formula) -> Iterator[Formula]:
    """The conjuncts, with quantifiers given way to what they imply. One that comes twice counts twice."""
    match formula:
        case AllOf(parts):
            for part in parts:
                yield from _measurable(part)
        case AnyOf(parts):
            options = (tuple(_measurable(part)) for part in parts)
            yield AnyOf(tuple(option[0] if len(option) == 1 else AllOf(option) for option in options))
        case Explained(body, _):
            yield from _measurable(body)
        case NoneSuch():
            yield from _measurable(consequence(formula))
        case Sign() | Oracle():
            yield formula


class _Junction(NamedTuple):
    is_conjunction: bool
    rows: Array  # those of its signs
    others: list[_Junction | Oracle]


class Measure:
    """The shortfall of one formula. Its signs have a row each, so that numpy takes them all in one go."""

    def __init__(self, formula: AllOf, solved: tuple[tuple[Expr, Expr], ...]) -> None:
        formulas = dict(solved)
        self._program = program = ArrayProgram(formulas)
        self._rows: dict[Sign, int] = {}
        self._whole = self._junction(formula)
        self._solved = [(term_of(x), program.value(term_of(x))) for x in formulas]
        self._places = [program.value(term_of(fact.expr)) for fact in self._rows]
        self._places += [program.size(term_of(formulas.get(fact.expr, fact.expr))) for fact in self._rows]
        self._weights = np.array([_weights(fact.signs) for fact in self._rows]).reshape(-1, 3).T

    def _junction(self, formula: AllOf | AnyOf) -> _Junction:
        rows: list[int] = []
        others: list[_Junction | Oracle] = []
        for part in formula.parts:
            if isinstance(part, Sign):
                rows.append(self._rows.setdefault(part, len(self._rows)))
            elif isinstance(part, AllOf | AnyOf | Oracle):
                others.append(part if isinstance(part, Oracle) else self._junction(part))
        return _Junction(isinstance(formula, AllOf), np.array(rows, dtype=int), others)

    def __call__(self, at: Floats, slack: float) -> Array:
        """It leaves the values of the solved variables in `at`."""
        with np.errstate(all="ignore"):
            places, shape = self._program.run(at)
            at.update((x, places[place]) for x, place in self._solved)
            stack = np.empty((len(self._places), *shape))
            for i, place in enumerate(self._places):
                stack[i] = places[place]
            values, sizes = stack[: len(self._rows)], stack[len(self._rows) :]
            sizes += 1e-300
            values /= sizes
            slope, fold, offset = self._weights.reshape(3, -1, *[1] * len(shape))
            margins = slope * values + fold * np.abs(values) if fold.any() else slope * values
            margins += offset + slack
            return _short(self._whole, _missing(margins), at, slack)


_compiled = lru_cache(maxsize=256)(Measure)


def _short(part: _Junction | Oracle, missed: Array, at: Floats, slack: float) -> Array:
    if isinstance(part, Oracle):
        margin = part.margin(at)
        return np.float64(0) if margin is None else _missing(np.asarray(margin + slack))
    own, inner = missed.take(part.rows, 0), (_short(other, missed, at, slack) for other in part.others)
    if part.is_conjunction:
        return sum(inner, np.add.reduce(own))
    return reduce(np.minimum, inner, np.minimum.reduce(own, initial=WORST))


def _weights(signs: Signs) -> tuple[float, float, float]:
    """a, b and c, such that a v + b |v| + c is positive where v seems to have one of these signs."""
    noise = NOISE if 0 in signs else -NOISE
    two_sided = {ANY_SIGN: (0, 0, 1), ZERO: (0, -1, 0), NONZERO: (0, 1, 0)}
    a, b, c = two_sided.get(signs, (1 if 1 in signs else -1, 0, 0))
    return a, b, c + noise


def _missing(margin: Array) -> Array:
    missing, unmet = np.zeros(margin.shape), ~(margin > 0)
    # Half the logarithm of the ratio of the two sides.
    distance = np.arctanh(np.minimum(-margin[unmet], 1 - 1e-9))
    # The step at 0 makes meeting a condition better than coming ever closer to it in some corner.
    missing[unmet] = np.fmin(0.05 + distance, WORST)
    return missing
