"""Real solutions of equations: all of them by a Groebner basis, or a near one by Newton's method."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import flint
import sympy
from flint import fmpq

from symcheck.verify.evaluation import evaluated, tape_of
from symcheck.verify.ideals import Ideal, ring_of
from symcheck.verify.numbers import Beyond, NoValue, inexact, mp, sign
from symcheck.verify.walks import column, entries, jacobian, parts, substituted
from symcheck.verify.work import charge, doubt, doubts, shared

Ratios = tuple[tuple[Any, tuple[int, int]], ...]  # names with their values, which hash faster than fractions

_NOT_RATIONAL = "the equations are not rational, or have irrational coefficients"
_CORNERED = (sympy.Abs, sympy.Min, sympy.Max)


def quotient(term: Any, names: Sequence[Any]) -> tuple[Any, Any]:
    """The numerator and denominator of a rational function, in lowest terms."""
    return _quotients((term,), names, ())[0]


def _quotients(terms: tuple[Any, ...], names: Sequence[Any], given: Ratios) -> list[tuple[Any, Any]]:
    ring, tape = ring_of(len(names)), tape_of(terms)
    one = ring.constant(1)
    values = {x: fmpq(*ratio) for x, ratio in given} | dict(zip(names, ring.gens(), strict=False))
    charge(tape.cost)
    known = tape.constants.copy()
    for place, name in tape.names:
        if name not in values:
            raise Beyond(_NOT_RATIONAL)
        known[place] = (values[name], one) if name in names else values[name]
    for place, part, _, operands in tape.steps:
        below = operands(known)
        if part.is_Pow and part.exp.is_Integer:
            base = below[0] if part.exp.p > 0 else _reciprocal(below[0])
            size = base.height_bits() if type(base) is fmpq else 0
            charge(abs(part.exp.p) + (size * part.exp.p // 500) ** 2)
            below = [base] * abs(part.exp.p)
        elif not (part.is_Add or part.is_Mul):
            raise Beyond(_NOT_RATIONAL)
        known[place] = _combined(below, is_sum=part.is_Add)
    results = (known[place] for place in tape.results)
    return [(one * each.p, one * each.q) if type(each) is fmpq else each for each in results]


def _reciprocal(value: Any) -> Any:
    if not (value if type(value) is fmpq else value[0]):
        raise NoValue("a denominator is zero")
    return 1 / value if type(value) is fmpq else value[::-1]


def _combined(operands: Sequence[Any], *, is_sum: bool) -> Any:
    """The sum or product of numbers and of pairs of polynomials."""
    numbers = [each for each in operands if type(each) is fmpq]
    number = sum(numbers, fmpq(0)) if is_sum else math.prod(numbers, start=fmpq(1))
    charge((number.height_bits() // 500) ** 2)
    if len(numbers) == len(operands):
        return number
    top, bottom = number.p, number.q
    size = 2
    for a, b in (each for each in operands if type(each) is not fmpq):
        charge(10 + size * (8 + len(a) + len(b)) // 4)
        top, bottom = top * b + a * bottom if is_sum else top * a, bottom * b
        size = len(top) + len(bottom)
        if not (bottom.is_one() or (common := top.gcd(bottom)).is_one()):
            top, bottom = top / common, bottom / common
    return top, bottom


def factors(polynomial: Any) -> list[Any]:
    """The distinct irreducible ones, each primitive and with a positive leading coefficient."""
    if polynomial.total_degree() < 2:
        plain = polynomial.primitive()[1]
        return [] if plain.is_constant() else [plain if plain.leading_coefficient() > 0 else -plain]
    charge(50 + 20 * len(polynomial))
    # Over the integers, python-flint 0.9 overflows as it sorts factors with long coefficients.
    ring = polynomial.context()
    found = flint.fmpq_mpoly(polynomial, flint.fmpq_mpoly_ctx.from_context(ring)).factor()[1]
    return [ring.from_dict({powers: c.p for powers, c in factor.terms()}) for factor, _ in found]


def in_one_name(polynomial: Any) -> Any:
    coefficients = {int(sum(powers)): c for powers, c in polynomial.terms()}
    return flint.fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients, default=0) + 1)])


def solutions(
    equations: Sequence[Any], unknowns: Sequence[Any], *, positive: Sequence[Any] = ()
) -> list[dict[Any, Any]]:
    """Those at which the `positive` unknowns are so. Poles are left out."""
    if (corner := next((part for part in parts(equations) if part.func in _CORNERED), None)) is None:
        return rational_solutions(equations, unknowns, positive, {})
    found: list[dict[Any, Any]] = []
    for piece in (corner.args[0], -corner.args[0]) if corner.func is sympy.Abs else corner.args:
        smooth = entries(substituted(column(equations), {corner: piece}))
        for each in solutions(smooth, unknowns, positive=positive):
            is_new = all(any(sign(each[u], other[u]) for u in unknowns) for other in found)
            with doubts():
                found += [each] if is_new and not evaluated([corner - piece], each)[0] else []
    return found


def rational_solutions(
    equations: Sequence[Any], unknowns: Sequence[Any], positive: Sequence[Any], given: Mapping[Any, Any]
) -> list[dict[Any, Any]]:
    """Of rational equations, whose other names are given as fractions."""
    ratios = tuple((name, value.as_integer_ratio()) for name, value in given.items())
    return [*map(dict, _rational_solutions(tuple(equations), tuple(unknowns), tuple(positive), ratios))]


@shared
def _rational_solutions(
    equations: tuple[Any, ...], unknowns: Sequence[Any], positive: Sequence[Any], given: Ratios
) -> list[dict[Any, Any]]:
    ring = ring_of(len(unknowns))
    *variables, spare, _ = ring.gens()
    pairs = _quotients(equations, unknowns, given)
    excluded = [x for u, x in zip(unknowns, variables, strict=True) if u in positive]
    for _, bottom in pairs:
        excluded += [f for f in factors(bottom) if f not in excluded]
    one = ring.constant(1)
    tops = [math.prod((f for f in factors(top) if f not in excluded), start=one) for top, _ in pairs if top]
    ideal = Ideal(len(unknowns), tops)
    for f in excluded:  # saturating is dear, and needed only where an excluded set is full of solutions
        if ideal.is_finite:
            break
        one *= f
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
