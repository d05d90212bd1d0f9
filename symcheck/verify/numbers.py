"""Arithmetic that gives a fraction where it can, and else 200 digits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath
import sympy

from symcheck.verify.work import doubt

DIGITS = 200
mp = mpmath.mp.clone()
mp.dps = DIGITS
_CANCELLED = mp.mpf(10) ** -120  # a sum this far below its terms is zero
SUSPECT = mp.mpf(10) ** -60  # and one this far below may be
ROUNDING = "rounding could decide it"
Side: Any = sympy.Function("side")  # the sign of a number that must not be zero
Corner: Any = sympy.Function("corner")  # its derivative
ELEMENTARY = ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")
_FUNCTIONS = {getattr(sympy, name): getattr(mp, name) for name in ELEMENTARY}


class NoValue(Exception):
    """The language passes over this case."""


class Beyond(Exception):
    """This evaluator cannot tell."""


class Absent(Exception):
    """A solved point has no instance here."""


def inexact(value: Any) -> Any:
    if type(value) is not Fraction:
        return value
    return mp.make_mpf(mpmath.libmp.from_rational(*value.as_integer_ratio(), mp.prec, "n"))


def total(terms: Sequence[Any]) -> Any:
    if all(type(term) is Fraction for term in terms):
        common = math.lcm(*(term.denominator for term in terms))
        return Fraction(sum(term.numerator * (common // term.denominator) for term in terms), common)
    terms = [inexact(term) for term in terms]
    return _unless_lost(mp.fsum(terms), max(map(abs, terms)))


def _unless_lost(value: Any, scale: Any) -> Any:
    if abs(value) > SUSPECT * scale:
        return value
    if scale:
        doubt(ROUNDING)
    return Fraction(0) if abs(value) <= _CANCELLED * scale else value


def times(*factors: Any) -> Any:
    if not all(factors):
        return Fraction(0)
    if all(type(factor) is Fraction for factor in factors):
        return Fraction(math.prod(f.numerator for f in factors), math.prod(f.denominator for f in factors))
    return mp.fprod(map(inexact, factors))


def over(top: Any, bottom: Any) -> Any:
    return times(top, 1 / bottom)


def sign(left: Any, right: Any = Fraction(0)) -> int:
    if type(left) is Fraction and type(right) is Fraction:
        gap = left.numerator * right.denominator - right.numerator * left.denominator
    else:
        gap = total([left, -right]) if right else left
    return int(gap > 0) - int(gap < 0)


def shown(value: Any) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < 10**9:
        return str(value)
    return str(mp.nstr(inexact(value), 10))


def as_term(value: Any) -> Any:
    if isinstance(value, Fraction):
        return sympy.Rational(value.numerator, value.denominator)
    return sympy.Float(value, DIGITS)


def applied(term: Any, below: list[Any]) -> Any:
    """The value of an expression whose operands have these values."""
    if term.is_Rational:
        return Fraction(int(term.p), int(term.q))
    if term.is_Float:
        return mp.mpf(term)
    if term.is_Add:
        return total(below)
    if term.is_Mul:
        return times(*below)
    if term.is_Pow:
        return _power(*below)
    if term.func is sympy.log:
        if below[0] == 0:
            raise NoValue("the logarithm of zero")
        return Fraction(0) if total([below[0], Fraction(-1)]) == 0 else mp.log(inexact(below[0]))
    if term.func in _FUNCTIONS:
        argument = inexact(below[0])
        if abs(argument) > 10**12:
            raise Beyond("a number is too large")
        value = _FUNCTIONS[term.func](argument)
        if not argument:
            return Fraction(int(value))
        return value if term.func is sympy.exp else _unless_lost(value, abs(argument))
    if term.func is sympy.Abs:
        return abs(below[0])
    if term.func in (sympy.Min, sympy.Max):
        best = below[0]
        for value in below[1:]:
            best = value if sign(value, best) == (1 if term.func is sympy.Max else -1) else best
        return best
    if term.func in (Side, Corner):
        if not (side := sign(below[0])):
            raise Beyond("a derivative is taken at a corner")
        return Fraction(side if term.func is Side else 0)
    if term in (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise NoValue("a denominator is zero")
    if (constant := {sympy.pi: +mp.pi, sympy.E: +mp.e, sympy.I: mp.j}.get(term)) is not None:
        return constant
    raise Beyond(f"there is no value for {term if term.is_Symbol else term.func}")


def _power(base: Any, exponent: Any) -> Any:
    if base == 0:
        if sign(exponent) < 0:
            raise NoValue("a denominator is zero")
        if exponent == 0:
            doubt("zero is raised to the power zero")
        return Fraction(exponent == 0)
    if base == 1 and isinstance(base, Fraction):
        return base
    if abs(exponent) > 10**6:
        raise Beyond("a number is too large")
    if isinstance(exponent, Fraction) and exponent.denominator == 1:
        small = (
            isinstance(base, Fraction)
            and abs(exponent) * (base.numerator * base.denominator).bit_length() < 10**5
        )
        return (base if small else inexact(base)) ** int(exponent)
    if not isinstance(base, mp.mpc) and base < 0 and not isinstance(exponent, Fraction):
        doubt(ROUNDING)  # the exponent may be a whole number
    value = mp.power(inexact(base), inexact(exponent))
    if isinstance(base, Fraction) and base > 0 and exponent in (Fraction(1, 2), Fraction(-1, 2)):
        root = Fraction(math.isqrt(base.numerator), math.isqrt(base.denominator))
        return root ** int(2 * exponent) if root**2 == base else value
    return value
