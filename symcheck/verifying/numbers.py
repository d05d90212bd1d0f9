"""The value of an expression at a case: a fraction where it can be, else 200 digits."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import mpmath
import sympy

DIGITS = 200
mp = mpmath.mp.clone()
mp.dps = DIGITS
_CANCELLED = mp.mpf(10) ** -120  # a sum this far below its terms is zero
_BLURRED = mp.mpf(10) ** -30  # a repeated eigenvalue keeps only a share of the digits
_FUNCTIONS = {
    getattr(sympy, name): getattr(mp, name)
    for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")
}


class Undefined(Exception):
    """The language passes over this case."""


class Beyond(Exception):
    """This evaluator cannot tell."""


class Absent(Exception):
    """A solved point has no instance here."""


def inexact(value: Any) -> Any:
    return mp.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value


def total(terms: Sequence[Any]) -> Any:
    if all(isinstance(term, Fraction) for term in terms):
        return sum(terms, Fraction(0))
    terms = [inexact(term) for term in terms]
    result = mp.fsum(terms)
    return Fraction(0) if abs(result) <= _CANCELLED * max(map(abs, terms)) else result


def sign(left: Any, right: Any = Fraction(0)) -> int:
    gap = total([left, -right])
    return int(gap > 0) - int(gap < 0)


def shown(value: Any) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < 10**9:
        return str(value)
    return str(mp.nstr(inexact(value), 10))


def as_term(value: Any) -> Any:
    if isinstance(value, Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    return sympy.Float(mp.nstr(value, DIGITS), DIGITS)


def evaluate(term: Any, values: Mapping[Any, Any], *, real: bool = True) -> Any:
    known = dict(values)

    def visit(part: Any) -> Any:
        if part not in known:
            value = _apply(part, [visit(below) for below in part.args])
            if real and isinstance(value, mp.mpc):
                raise Undefined("a value is not real")
            known[part] = value
        return known[part]

    return visit(term)


def _apply(term: Any, below: list[Any]) -> Any:
    if term.is_Rational:
        return Fraction(int(term.p), int(term.q))
    if term.is_Float:
        return mp.mpf(term._mpf_)
    if term.is_Add:
        return total(below)
    if term.is_Mul:
        if any(factor == 0 for factor in below):
            return Fraction(0)
        if all(isinstance(factor, Fraction) for factor in below):
            return math.prod(below)
        return mp.fprod(map(inexact, below))
    if term.is_Pow:
        return _power(*below)
    if term.func is sympy.log:
        if below[0] == 0:
            raise Undefined("the logarithm of zero")
        return Fraction(0) if total([below[0], Fraction(-1)]) == 0 else mp.log(inexact(below[0]))
    if term.func in _FUNCTIONS:
        argument = inexact(below[0])
        if abs(argument) > 10**12:
            raise Beyond("a number is too large")
        value = _FUNCTIONS[term.func](argument)
        return (
            Fraction(0) if term.func is not sympy.exp and abs(value) <= _CANCELLED * abs(argument) else value
        )
    if term.func is sympy.Abs:
        return abs(below[0])
    if term.func in (sympy.Min, sympy.Max):
        return (min if term.func is sympy.Min else max)(below, key=inexact)
    if term.func in (sympy.sign, sympy.Heaviside):
        if not (side := sign(below[0])):
            raise Beyond("a derivative is taken at a corner")
        return Fraction(side if term.func is sympy.sign else side > 0)
    if term in (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise Undefined("a denominator is zero")
    if (constant := {sympy.pi: +mp.pi, sympy.E: +mp.e, sympy.I: mp.j}.get(term)) is not None:
        return constant
    raise Beyond(f"there is no value for {term if term.is_Symbol else term.func}")


def _power(base: Any, exponent: Any) -> Any:
    if base == 0:
        if sign(exponent) < 0:
            raise Undefined("a denominator is zero")
        return Fraction(exponent == 0)
    if abs(exponent) > 10**6:
        raise Beyond("a number is too large")
    if isinstance(exponent, Fraction) and exponent.denominator == 1:
        small = (
            isinstance(base, Fraction)
            and abs(exponent) * (base.numerator * base.denominator).bit_length() < 10**6
        )
        return (base if small else inexact(base)) ** int(exponent)
    return mp.power(inexact(base), inexact(exponent))


def newton(equations: Any, unknowns: Sequence[Any], values: dict[Any, Any]) -> list[Any] | None:
    """A zero of a column of equations, from the unknowns' values."""
    jacobian = equations.jacobian(unknowns)
    here = mp.matrix([inexact(values[u]) for u in unknowns])
    for _ in range(40):
        values = {**values, **dict(zip(unknowns, here, strict=True))}
        residual = mp.matrix([inexact(evaluate(f, values)) for f in equations])
        if not any(residual):
            return list(here)
        slopes = mp.matrix([[inexact(evaluate(d, values)) for d in row] for row in jacobian.tolist()])
        try:
            here -= mp.lu_solve(slopes, residual)
        except (ZeroDivisionError, TypeError, ValueError):
            return None
        here = here.apply(lambda v: v if abs(v) > 1e-150 else mp.mpf(0))
    return None


def spectrum(rows: Sequence[Sequence[Any]]) -> list[Any]:
    """The eigenvalues, with a part that is only rounding error set to zero."""
    matrix = mp.matrix([[inexact(entry) for entry in row] for row in rows])
    values = [matrix[0, 0]] if len(rows) == 1 else mp.eig(matrix, right=False)
    noise = _BLURRED * mp.mnorm(matrix, 1)
    return [mp.mpc(*(part if abs(part) > noise else 0 for part in (mp.re(v), mp.im(v)))) for v in values]


def same_eigenvalue(left: Any, right: Any) -> bool:
    left, right = inexact(left), inexact(right)
    return bool(abs(left - right) <= _BLURRED * max(abs(left), abs(right)))
