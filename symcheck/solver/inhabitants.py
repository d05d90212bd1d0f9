"""A quick look for a point of a cell. Where there is one, no proof that the cell is empty need be tried."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import chain, islice
from typing import Any

from flint import ctx, fmpq, fmpq_poly

from symcheck.algebra.budget import charge
from symcheck.algebra.expressions import ZERO, Poly, Signs
from symcheck.algebra.polynomials import coefficients, degree, variables
from symcheck.algebra.profiles import profile
from symcheck.algebra.semialgebraic import Cell, Condition
from symcheck.algebra.signs import sign_of_number

POINTS = 48
ON_AN_EQUATION = 8  # of those, the ones that are moved onto it
MOST_DEGREE = 12
MOST_DEGREE_ABOVE = 40  # where the roots spare an elimination

Point = tuple[Any, ...]


def is_inhabited(cell: Cell) -> bool:
    """True only if the cell has a point. The signs there are exact, or come from intervals."""
    equations = cell.equations
    if len(equations) > 1:
        return False
    conditions = sorted(cell.conditions, key=lambda c: c.terms)
    if not equations:
        return next(_meeting(conditions, cell.known), None) is not None
    (equation,) = equations
    v = min(variables(equation), key=partial(degree, equation))
    moved = [c for c in conditions if any(degree(f, v) for f, _ in c.powers)]
    fixed = [c for c in conditions if not any(degree(f, v) for f, _ in c.powers)]
    moved.remove(Condition(((equation, 1),), ZERO))
    near = _meeting(fixed, cell.known)
    tries = ON_AN_EQUATION if any(variables(f) != (v,) for c in conditions for f, _ in c.powers) else 1
    return degree(equation, v) <= MOST_DEGREE and any(
        _holds_at_a_root(equation, v, cell.known[v], moved, point) for point in islice(near, tries)
    )


def _meeting(conditions: Sequence[Condition], known: tuple[Signs, ...]) -> Iterator[Point]:
    """The points that meet the conditions. A polynomial recurs in many cells, so its signs are kept."""
    kept: dict[int, dict[int, int]] = {}

    def sign(f: Poly, k: int) -> int:
        charge(4 + len(f) / 3)
        if id(f) not in kept:
            given = tuple(map(known.__getitem__, variables(f)))
            kept[id(f)] = profile(f).known.setdefault(("points", given), {})
        signs = kept[id(f)]
        if k not in signs:
            signs[k] = sign_of_number(f(*points[k]))
        return signs[k]

    points = _points(known)
    for k, point in enumerate(points):
        for powers, allowed in conditions:
            product = 1
            for f, exponent in powers:
                product *= sign(f, k) ** exponent
            if product not in allowed:
                break
        else:
            yield point


def has_point_above(cell: Cell, t: int, value: Any) -> bool | None:
    """Whether the cell has a point at which t has this value. None unless one equation is left to tell."""
    point = tuple(value if v == t else fmpq(0) for v in range(len(cell.known)))
    moved = [c for c in cell.conditions if any(variables(f) != (t,) for f, _ in c.powers)]
    fixed = (c for c in cell.conditions if c not in moved)
    if sign_of_number(value) not in cell.known[t] or not all(_holds(c, point) for c in fixed):
        return False
    left = set(range(len(point))) - {t, *(s.variable for s in cell.solved)}
    equations = [e for e in cell.equations if variables(e) != (t,)]
    if len(left) != 1 or len(equations) != 1:
        return None if left else True
    (v,), (equation,) = left, equations
    if degree(equation, v) > MOST_DEGREE_ABOVE:
        return None
    moved.remove(Condition(((equation, 1),), ZERO))
    return _holds_at_a_root(equation, v, cell.known[v], moved, point)


def _value(f: Poly, point: Point) -> Any:
    charge(4 + len(f) / 3)
    return f(*point)


def _holds(c: Condition, point: Point) -> bool:
    return math.prod(sign_of_number(_value(f, point)) ** k for f, k in c.powers) in c.signs


def _holds_at_a_root(
    equation: Poly, v: int, signs: Signs, others: Sequence[Condition], point: Point
) -> bool | None:
    """With v a root of the equation, and the other variables as in the point. None if that is unclear."""

    def in_v(f: Poly) -> Any:
        return fmpq_poly([_value(c, point) for c in coefficients(f, v)]).numer()

    def is_met(root: Any) -> bool | None:
        values: Iterator[Any] = (math.prod(in_v(f)(root) ** k for f, k in c.powers) for c in others)
        is_clear = True
        for ball, allowed in zip(chain([root], values), [signs, *(c.signs for c in others)], strict=True):
            if ball.contains(0):
                is_clear = False
            elif (1 if ball > 0 else -1) not in allowed:
                return False
        return is_clear or None

    charge(100 * degree(equation, v))
    if (polynomial := in_v(equation)).is_zero():
        return None
    for precision in (30, 128):  # the first is several times as quick
        with ctx.workprec(precision):
            roots = [z.real for z, _ in polynomial.complex_roots() if z.imag.is_zero()]
            answers = [*map(is_met, roots)]
        if any(answers) or None not in answers:
            return any(answers)
    return None


@lru_cache(maxsize=512)
def _points(known: tuple[Signs, ...]) -> list[Point]:
    return list(zip(*map(_coordinates, range(len(known)), known), strict=True))


@cache
def _coordinates(v: int, signs: Signs) -> list[Any]:
    """Short numbers, over more and more orders of magnitude."""
    chance, sides = random.Random(v), sorted(signs - {0}) or [0]
    return [
        chance.choice(sides) * fmpq(chance.randint(9, 23), 16) * fmpq(2) ** round(chance.gauss(0, 1 + k / 8))
        for k in range(POINTS)
    ]
