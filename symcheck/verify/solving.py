"""Real solutions of equations: all of them by a Groebner basis, or a near one by Newton's method."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import flint
import sympy

from symcheck.verify.evaluation import evaluated
from symcheck.verify.ideals import Ideal, ring_of
from symcheck.verify.numbers import Beyond, NoValue, inexact, mp, sign
from symcheck.verify.walks import column, entries, folded, jacobian, parts, substituted
from symcheck.verify.work import charge, doubt, doubts, shared

_CORNERED = (sympy.Abs, sympy.Min, sympy.Max)


def _product(left: Any, right: Any) -> Any:
    charge(2 + len(left) * len(right))
    return left * right


def quotient(term: Any, names: Sequence[Any]) -> tuple[Any, Any]:
    """The numerator and denominator of a rational function, in lowest terms."""
    ring = ring_of(len(names))
    one, variables = ring.constant(1), dict(zip(names, ring.gens(), strict=False))

    def step(part: Any, below: list[Any]) -> tuple[Any, Any]:
        if part.is_Rational:
            return ring.constant(part.p), ring.constant(part.q)
        if part in variables:
            return variables[part], one
        if part.is_Pow and part.exp.is_Integer:
            below = [below[0] if part.exp.p > 0 else below[0][::-1]] * abs(part.exp.p)
        elif not (part.is_Add or part.is_Mul):
            raise Beyond("the equations are not rational, or have irrational coefficients")
        top, bottom = below[0]
        for a, b in below[1:]:
            top = _product(top, b) + _product(a, bottom) if part.is_Add else _product(top, a)
            if (bottom := _product(bottom, b)).is_zero():
                break
            charge(5 * (len(top) + len(bottom)))
            if not (common := top.gcd(bottom)).is_one():
                top, bottom = top / common, bottom / common
        if bottom.is_zero():
            raise NoValue("a denominator is zero")
        return top, bottom

    found: tuple[Any, Any] = folded(term, step)
    return found


def factors(polynomial: Any) -> list[Any]:
    if polynomial.is_constant():
        return []
    charge(50 + 20 * len(polynomial))
    return [factor for factor, _ in polynomial.factor()[1]]


def in_one_name(polynomial: Any) -> Any:
    coefficients = {int(sum(powers)): c for powers, c in polynomial.terms()}
    return flint.fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients, default=0) + 1)])


def solutions(
    equations: Sequence[Any], unknowns: Sequence[Any], *, positive: Sequence[Any] = ()
) -> list[dict[Any, Any]]:
    """Those at which the `positive` unknowns are so. Poles are left out."""
    if (corner := next((part for part in parts(equations) if part.func in _CORNERED), None)) is None:
        return [*map(dict, _rational_solutions(tuple(equations), tuple(unknowns), tuple(positive)))]
    found: list[dict[Any, Any]] = []
    for piece in (corner.args[0], -corner.args[0]) if corner.func is sympy.Abs else corner.args:
        smooth = entries(substituted(column(equations), {corner: piece}))
        for each in solutions(smooth, unknowns, positive=positive):
            is_new = all(any(sign(each[u], other[u]) for u in unknowns) for other in found)
            with doubts():
                found += [each] if is_new and not evaluated([corner - piece], each)[0] else []
    return found


@shared
def _rational_solutions(
    equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any]
) -> list[dict[Any, Any]]:
    ring = ring_of(len(unknowns))
    *variables, spare, _ = ring.gens()
    pairs = [quotient(equation, unknowns) for equation in equations]
    excluded = [x for u, x in zip(unknowns, variables, strict=True) if u in positive]
    for _, bottom in pairs:
        excluded += [f for f in factors(bottom) if f not in excluded]
    one = ring.constant(1)
    tops = [math.prod((f for f in factors(top) if f not in excluded), start=one) for top, _ in pairs if top]
    ideal = Ideal(len(unknowns), tops)
    for f in excluded:  # saturating is dear, and needed only where an excluded set is full of solutions
        if ideal.is_finite:
            break
        one = _product(one, f)
        ideal = Ideal(len(unknowns), [*tops, spare * one - 1])
    if not ideal.is_finite:
        raise Beyond("the equilibria are not isolated")
    found = (dict(zip(unknowns, point, strict=True)) for point in ideal.real_points(excluded))
    return [each for each in found if all(each[u] > 0 for u in positive)]


def nearly_rational_solutions(
    equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any]
) -> list[dict[Any, Any]]:
    """Irrational coefficients are rounded, and each solution is then refined with their true values."""
    whole = sympy.ImmutableMatrix(equations)
    rounded = {c: sympy.Rational(mp.nstr(mp.mpf(c), 40)) for c in parts(whole) if c.is_Float}
    if not (rounded and unknowns):
        return solutions(equations, unknowns, positive=positive)
    doubt("an equilibrium may be lost when its equations are rounded")
    slopes = jacobian(whole, unknowns)
    found = solutions(entries(substituted(whole, rounded)), unknowns, positive=positive)
    return [polished(whole, unknowns, each, slopes) for each in found]


def polished(equations: Any, unknowns: Sequence[Any], values: dict[Any, Any], slopes: Any) -> dict[Any, Any]:
    """The nearby zero to all digits. Newton's method stops at 120, so it is made to take one more step."""
    for nudge in (1, 1 + mp.mpf(10) ** -95):
        start = {**values, **{u: inexact(values[u]) * nudge for u in unknowns}}
        if (here := newton(equations, unknowns, start, slopes)) is None:
            raise Beyond("Newton's method loses the equilibrium")
        values = {**values, **dict(zip(unknowns, here, strict=True))}
    return {u: values[u] for u in unknowns}


def newton(
    equations: Any, unknowns: Sequence[Any], values: dict[Any, Any], slopes: Any = None
) -> list[Any] | None:
    """A simple zero of a column of equations, from the unknowns' values. `slopes` is their Jacobian."""
    slopes = (jacobian(equations, unknowns) if slopes is None else slopes).tolist()
    here = mp.matrix([inexact(values[u]) for u in unknowns])
    for _ in range(14):
        known = {**values, **dict(zip(unknowns, here, strict=True))}
        with doubts():
            residual = evaluated(entries(equations), known)
            if not any(residual):
                return list(here)
            charge(100 * len(slopes) * len(unknowns) ** 2)
            try:
                rows = mp.matrix([[*map(inexact, evaluated(row, known))] for row in slopes])
                here -= mp.lu_solve(rows, mp.matrix([inexact(r) for r in residual]))
            except (ZeroDivisionError, TypeError, ValueError):
                return None
        here = here.apply(lambda v: v if abs(v) > 1e-150 else mp.mpf(0))
    return None
