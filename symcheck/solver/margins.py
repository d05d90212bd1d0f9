"""How nearly many floating-point guesses satisfy a formula. It steers the search and judges nothing.

The measure is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import add, mul

import numpy as np

from symcheck.algebra.evaluation import Floats, Term, term_of
from symcheck.algebra.expressions import ANY_SIGN, NONZERO, ZERO, Expr, Signs
from symcheck.algebra.types import Array
from symcheck.solver.formula import AllOf, AnyOf, Exists, Explained, Formula, NoneSuch, Sign
from symcheck.solver.projection import consequence

WORST = 12
NOISE = 1e-11  # relative to the terms of a sum


def shortfall(
    formula: Formula, at: Floats, slack: float = 0.0, solved: Mapping[Expr, Expr] | None = None
) -> Array:
    """0 where the formula seems true, and more the further it is from that.

    A `solved` variable is as far from a sign as the terms of its formula are from cancelling.
    """
    formulas = {term_of(x): term_of(value) for x, value in (solved or {}).items()}
    with np.errstate(all="ignore"):
        return _Guesses(at, slack, formulas, _Sizes(at)).shortfall(formula)


class _Sizes(dict[Term, Array]):
    """The value of each term if nothing in it cancelled."""

    def __init__(self, at: Floats) -> None:
        self._at = at

    def __missing__(self, term: Term) -> Array:
        if term.has_sum:
            found = reduce(add if term.expr.is_Add else mul, map(self.__getitem__, term.parts))
        else:
            found = abs(self._at[term])
        self[term] = found
        return found


@dataclass
class _Guesses:
    """Not nested functions: those would call each other, and the cycle would keep every array alive."""

    at: Floats
    slack: float
    solved: Mapping[Term, Term]
    sizes: _Sizes

    def shortfall(self, formula: Formula) -> Array:
        table = _table(formula)
        terms, written = table.terms, map(self.solved.get, table.terms, table.terms)
        rows = _stacked([*map(self.at.__getitem__, terms), *map(self.sizes.__getitem__, written)])
        values, sizes = rows[: len(terms)], rows[len(terms) :]
        sizes += 1e-300
        values /= sizes
        return self._short(formula, table, table.missed(values, self.slack))

    def _short(self, part: Formula, table: _SignTable, missed: Array) -> Array:
        match part:
            case AllOf() | AnyOf():
                rows, others = table.split(part)
                inner = (self._short(other, table, missed) for other in others)
                if isinstance(part, AllOf):
                    return sum(inner, missed[rows].sum(axis=0))
                return reduce(np.minimum, inner, missed[rows].min(axis=0, initial=WORST))
            case Explained(body, _):
                return self._short(body, table, missed)
            case Sign():
                return missed[table.rows[part]]
            case NoneSuch():
                return self.shortfall(consequence(part))
            case Exists():
                return np.float64(0)
        margin = part.margin(self.at)
        return np.float64(0) if margin is None else _missing(margin + self.slack)


def _stacked(rows: Sequence[Array]) -> Array:
    stack = np.empty((len(rows), *max((getattr(row, "shape", ()) for row in rows), default=())))
    for i, row in enumerate(rows):
        stack[i] = row
    return stack


class _SignTable:
    """The signs in a formula, a row for each, so that numpy can take them all in one go."""

    def __init__(self, formula: Formula) -> None:
        self.rows = {fact: i for i, fact in enumerate(dict.fromkeys(_signs(formula)))}
        self.terms = [term_of(fact.expr) for fact in self.rows]
        self._weights = np.array([_weights(fact.signs) for fact in self.rows]).reshape(-1, 3).T
        self._splits: dict[Formula, tuple[Array, list[Formula]]] = {}

    def missed(self, values: Array, slack: float) -> Array:
        slope, fold, offset = self._weights.reshape(3, -1, *[1] * (values.ndim - 1))
        return _missing(slope * values + fold * np.abs(values) + (offset + slack))

    def split(self, junction: AllOf | AnyOf) -> tuple[Array, list[Formula]]:
        """The rows of its signs, and its other parts."""
        if junction not in self._splits:
            rows = [self.rows[part] for part in junction.parts if isinstance(part, Sign)]
            others = [part for part in junction.parts if not isinstance(part, Sign)]
            self._splits[junction] = np.array(rows, dtype=int), list(others)
        return self._splits[junction]


_table = lru_cache(maxsize=1024)(_SignTable)


def _signs(formula: Formula) -> Iterator[Sign]:
    """Those outside all quantifiers."""
    if isinstance(formula, Sign):
        yield formula
    elif isinstance(formula, AllOf | AnyOf | Explained):
        for part in (formula.body,) if isinstance(formula, Explained) else formula.parts:
            yield from _signs(part)


def _weights(signs: Signs) -> tuple[float, float, float]:
    """a, b and c, such that a v + b |v| + c is positive where v seems to have one of these signs."""
    noise = NOISE if 0 in signs else -NOISE
    two_sided = {ANY_SIGN: (0, 0, 1), ZERO: (0, -1, 0), NONZERO: (0, 1, 0)}
    a, b, c = two_sided.get(signs, (1 if 1 in signs else -1, 0, 0))
    return a, b, c + noise


def _missing(margin: Array) -> Array:
    missing, unmet = np.zeros(np.shape(margin)), ~np.greater(margin, 0)
    # Half the logarithm of the ratio of the two sides.
    distance = np.arctanh(np.minimum(-np.asarray(margin)[unmet], 1 - 1e-9))
    # The step at 0 makes meeting a condition better than coming ever closer to it in some corner.
    missing[unmet] = np.fmin(0.05 + distance, WORST)
    return missing
