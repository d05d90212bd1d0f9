"""Real solutions of equations: all of them by a Groebner basis, or a near one by Newton's method."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import flint
import sympy

from symcheck.verify.evaluation import evaluated
from symcheck.verify.linear import real_zeros
from symcheck.verify.numbers import Beyond, NoValue, inexact, mp, sign, total
from symcheck.verify.walks import column, entries, folded, jacobian, parts, substituted
from symcheck.verify.work import charge, doubt, doubts, shared

_CORNERED = (sympy.Abs, sympy.Min, sympy.Max)


def _product(left: Any, right: Any) -> Any:
    charge(2 + len(left) * len(right))
    return left * right


def ring_of(names: Sequence[Any]) -> Any:
    """Polynomials in these names and a spare one, which comes last."""
    return flint.fmpq_mpoly_ctx.get(("u", len(names) + 1), "degrevlex")


def quotient(term: Any, names: Sequence[Any]) -> tuple[Any, Any]:
    """The numerator and denominator of a rational function, in lowest terms."""
    ring = ring_of(names)
    one, variables = ring.constant(1), dict(zip(names, ring.gens(), strict=False))

    def step(part: Any, below: list[Any]) -> tuple[Any, Any]:
        if part.is_Rational:
            return one * flint.fmpq(int(part.p), int(part.q)), one
        if part in variables:
            return variables[part], one
        if part.is_Pow and part.exp.is_Integer:
            below = [below[0] if part.exp > 0 else below[0][::-1]] * abs(int(part.exp))
        elif not (part.is_Add or part.is_Mul):
            raise Beyond("the equations are not rational, or have irrational coefficients")
        top, bottom = below[0]
        for a, b in below[1:]:
            top = _product(top, b) + _product(a, bottom) if part.is_Add else _product(top, a)
            if (bottom := _product(bottom, b)).is_zero():
                break
            charge(5 * (len(top) + len(bottom)))
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        if bottom.is_zero():
            raise NoValue("a denominator is zero")
        return top, bottom

    found: tuple[Any, Any] = folded(term, step)
    return found


def factors(polynomial: Any) -> list[Any]:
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
    ring = ring_of(unknowns)
    *variables, spare = ring.gens()
    pairs = [quotient(equation, unknowns) for equation in equations]
    excluded = [x for u, x in zip(unknowns, variables, strict=True) if u in positive]
    for _, bottom in pairs:
        excluded += [f for f in factors(bottom) if f not in excluded]
    one = ring.constant(1)
    tops = [math.prod((f for f in factors(top) if f not in excluded), start=one) for top, _ in pairs if top]
    basis = _basis(tops)
    for f in excluded:  # saturating is dear, and needed only where an excluded set is full of solutions
        if _is_finite(basis, len(unknowns)):
            break
        one = _product(one, f)
        basis = _basis([*tops, spare * one - 1])
    if not _is_finite(basis, len(unknowns)):
        raise Beyond("the equilibria are not isolated")
    choices = []
    for u, x in zip(unknowns, variables, strict=True):
        choices.append([root for root in real_zeros(_eliminant(x, basis)) if u not in positive or root > 0])
        if not choices[-1]:
            return []
    with doubts():  # each coordinate is an exact root, and only their pairing is numerical
        return [
            dict(zip(unknowns, values, strict=True))
            for values in product(*choices)
            if not any(_value(top, values) for top in tops) and all(_value(f, values) for f in excluded)
        ]


def _value(polynomial: Any, values: Sequence[Any]) -> Any:
    charge(10 * len(polynomial) * len(values))
    exact = all(isinstance(v, Fraction) for v in values)
    read: Callable[[Any], Any] = Fraction if exact else inexact
    return total(
        [
            math.prod(
                (read(v) ** int(k) for v, k in zip(values, powers, strict=False) if k),
                start=read(Fraction(int(c.p), int(c.q))),
            )
            for powers, c in polynomial.terms()
        ]
    )


def _is_finite(basis: Sequence[Any], size: int) -> bool:
    leads = [g.monomial(0) for g in basis]
    return all(any(lead[i] == sum(lead) for lead in leads) for i in range(size))


def _remainder(f: Any, basis: Sequence[Any]) -> Any:
    before = None
    while f and f != before:
        before, weight = f, 1 + f.leading_coefficient().height_bits() // 500
        for g in basis:
            multiple, f = divmod(f, g)
            charge(3 + weight * (len(f) + len(multiple) * len(g)) // 2)
    return f


def _basis(polynomials: Sequence[Any]) -> list[Any]:
    """Buchberger's algorithm, with his two criteria."""
    basis: list[Any] = []
    leads: list[tuple[int, ...]] = []
    pairs: dict[tuple[int, int], tuple[int, ...]] = {}

    def add(f: Any) -> None:
        if f := _remainder(f, basis):
            lead = tuple(map(int, f.monomial(0)))
            pairs.update({(i, len(leads)): tuple(map(max, lead, other)) for i, other in enumerate(leads)})
            basis.append(f / f.leading_coefficient())
            leads.append(lead)

    for f in polynomials:
        add(f)
    while pairs:
        charge(10 + len(pairs) // 3 + 2 * len(basis))
        i, j = min(pairs, key=lambda pair: sum(pairs[pair]))
        both = pairs.pop((i, j))
        chained = any(
            k not in (i, j)
            and all(a <= b for a, b in zip(lead, both, strict=True))
            and not any((min(k, m), max(k, m)) in pairs for m in (i, j))
            for k, lead in enumerate(leads)
        )
        if not chained and sum(both) < sum(leads[i]) + sum(leads[j]):
            ring = basis[i].context()
            left, right = (
                basis[k] * ring.term(1, tuple(a - b for a, b in zip(both, leads[k], strict=True)))
                for k in (i, j)
            )
            add(left - right)
    return basis


def _eliminant(x: Any, basis: Sequence[Any]) -> Any:
    """The least polynomial in x alone that vanishes on the ideal: the first relation among its powers."""
    seen: list[tuple[Any, Any]] = []
    power, written = _remainder(x**0, basis), flint.fmpq_poly([1])
    while True:
        for row, meaning in seen:
            if share := power[row.monomial(0)]:
                charge(5 + len(row) * (1 + share.height_bits() // 200))
                power, written = power - share * row, written - share * meaning
        if not power:
            return written
        scale = power.leading_coefficient()
        seen.append((power / scale, written / scale))
        power, written = _remainder(seen[-1][0] * x, basis), seen[-1][1] * flint.fmpq_poly([0, 1])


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
