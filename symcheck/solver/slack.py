"""Proofs with no solver: turn a < b into b = a + s, expand, and look for coefficients of one sign.

A polynomial in positive variables whose coefficients have one sign has that sign. The search for the
substitutions is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile

from symcheck.algebra.budget import Record
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Poly,
    Signs,
)
from symcheck.algebra.polynomials import TooLarge, coefficients, degree, homogenised, power, times, variables
from symcheck.algebra.semialgebraic import Cell, Condition, condition
from symcheck.algebra.signs import by_coefficients, flipped

_ONE_SIDED = (POSITIVE, NONNEGATIVE, NEGATIVE, NONPOSITIVE)


@dataclass
class Work:
    """What is left of a budget, counted in terms of the polynomials that were formed."""

    left: int

    def spend(self, cell: Cell) -> bool:
        self.left -= 40 + sum(c.terms for c in cell.conditions)
        return self.left > 0


def is_empty(cell: Cell, work: Work) -> bool:
    """True if weakening the inequalities, one after another, ends in a plain contradiction."""
    loose = replace(cell, conditions=tuple(c for c in cell.conditions if c.signs not in (ZERO, NONZERO)))
    if _searched(loose, work.left):
        return True
    # The largest equation may be the contradiction itself, if one of its sides is always the greater.
    largest = max(cell.conditions, key=lambda c: c.terms, default=None)
    if largest is None or largest.signs != ZERO or len(largest.powers) > 1:
        return False
    sides = (loose.where(largest.powers[0][0], signs) for signs in (NONNEGATIVE, NONPOSITIVE))
    return any(_searched(side, work.left // 2) for side in sides)


_searches = Record(512)


def _searched(cell: Cell, work: int) -> bool:
    """Cases that differ in their equations alone come to the same search."""
    return _searches.of((cell.key, work), partial(_search, cell, Work(work)))


def _search(cell: Cell, work: Work) -> bool:
    if cell.empty:
        return True
    if not work.spend(cell):
        return False
    try:
        return any(_search(weaker, work) for weaker in takewhile(lambda _: work.left > 0, _steps(cell)))
    except TooLarge:
        return False


def _steps(cell: Cell) -> Iterator[Cell]:
    """Cells that are empty only if this one is."""
    usable = sorted(((c, o) for c in cell.conditions if (o := _oriented(c))), key=lambda u: u[0].terms)
    if not usable:
        return
    first, (g, slack) = usable[0]
    others = tuple(c for c in cell.conditions if c is not first)
    if len(usable) == 1:
        yield from _completed_squares(replace(cell, conditions=others), g, slack)
    if not any(c.terms >= first.terms or 0 not in c.signs for c in others):
        return
    without = replace(cell, conditions=others)
    for v in _pivots(without, g)[:3]:
        yield _with_slack(without, g, slack, v)
    if len(usable) > 1:
        yield without


def _oriented(c: Condition) -> tuple[Poly, Signs] | None:
    """The condition as g > 0 or g >= 0."""
    if len(c.powers) != 1 or c.signs not in _ONE_SIDED:
        return None
    g = c.powers[0][0]
    return (g, c.signs) if 1 in c.signs else (-g, flipped(c.signs))


def _pivots(cell: Cell, g: Poly) -> list[int]:
    """The variables to solve g = s for, best first: those that lose no knowledge of a sign."""
    others = [f for c in cell.conditions if c.signs in _ONE_SIDED for f, _ in c.powers]
    ranked = []
    for v in variables(g):
        uses = sum(degree(f, v) > 0 for f in others)
        if degree(g, v) == 1 and uses:
            rest, lead = (by_coefficients(c, cell.known) for c in coefficients(g, v))
            lossless = len(lead) == 1 and (cell.known[v] == ANY_SIGN or rest - ZERO <= flipped(lead))
            ranked.append((not lossless, max(degree(f, v) for f in others), uses, len(lead), v))
    return [v for *_, v in sorted(ranked)]


def _with_slack(cell: Cell, g: Poly, slack: Signs, v: int) -> Cell:
    s = cell.ring.context.gen(v)
    rest, lead = coefficients(g, v)
    direction = cell.signs_of(lead)
    forgetful = replace(cell, known=(*cell.known[:v], ANY_SIGN, *cell.known[v + 1 :]))
    if direction == NEGATIVE and cell.known[v] == POSITIVE:
        # 0 < v < U is all of v = U/(1 + s).
        bounded = forgetful.where(rest, POSITIVE)
        return bounded if bounded.empty else bounded.substituted(v, rest, -lead * (1 + s), slack)
    if 0 not in direction:
        return forgetful.substituted(v, s - rest, lead, slack)
    # The leading coefficient may vanish, so keep only what is a polynomial in g.
    conditions = []
    for c in cell.conditions:
        if any(coefficients(f, v)[-1] % power(lead, degree(f, v)) for f, _ in c.powers):
            continue  # the leading term alone rules it out, at a fraction of the cost
        images = [
            (divmod(homogenised(f, v, s - rest, lead), power(lead, degree(f, v))), k) for f, k in c.powers
        ]
        if all(remainder.is_zero() for (_, remainder), _ in images):
            conditions.append(condition([(image, k) for (image, _), k in images], c.signs))
    return cell.with_conditions(conditions, [*cell.known[:v], slack, *cell.known[v + 1 :]])


def _completed_squares(cell: Cell, g: Poly, slack: Signs) -> Iterator[Cell]:
    """A parabola that opens downward reaches g >= 0 only if its discriminant does."""
    for v in [v for v in variables(g) if degree(g, v) == 2 and len(g) < 3000][:4]:
        c, b, a = coefficients(g, v)
        if cell.signs_of(a) == NEGATIVE:
            yield cell.where(times(b, b) - 4 * times(a, c), slack)
