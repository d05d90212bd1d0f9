"""Expressions as text in the claim language, in the shortest form that is quick to find."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import sympy
from flint import ctx, fmpq_mat, fmpz
from sympy import Add, Mul, S

from symcheck.algebra import denominators
from symcheck.algebra.budget import shared
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import NAMELESS, Algebraic, Enclosed, Root, real_roots
from symcheck.algebra.evaluation import Balls, NumberField, OutOfField, Undefined
from symcheck.algebra.expressions import (
    Expr,
    Poly,
    Signs,
    is_not_real,
    plain_name,
    size,
    square_root,
    subterms,
    symbols_of,
    word_of,
)
from symcheck.algebra.matrices import Value, is_matrix
from symcheck.algebra.polynomials import Ring, TooLarge, monic_factors, variables
from symcheck.algebra.purification import Purifier

LONGEST = 1500  # leaves; a longer formula helps no reader


def tidy(expr: Expr, known: Mapping[Expr, Signs] | None = None) -> Expr:
    """The expression or its factored form, whichever is shorter."""
    return expr if expr.is_Atom else _tidy(expr, tuple(known.items()) if known else ())


@shared
def _tidy(expr: Expr, known: tuple[tuple[Expr, Signs], ...]) -> Expr:
    if denominators.has_too_many(expr):
        return denominators.cancelled(expr)
    try:
        purify = Purifier(dict(known))
        pure = purify(expr)
        ring = Ring.of(pure)
        top, bottom = ring.ratio(pure)
        if len(top) + len(bottom) > 600 or (not purify.generators and _leaves(top, bottom) > size(expr)):
            return expr
        factored = purify.restored(ring.factored(top, bottom))
    except (TooLarge, Undefined, ZeroDivisionError):
        return expr
    return factored if size(factored) <= size(expr) else expr


def _leaves(*polynomials: Poly) -> int:
    """The fewest that their factors can be written with. Counting is much quicker than writing."""
    # A derivative keeps the terms that hold its variable, and a constant term is the last.
    return sum(
        sum(len(f.derivative(v)) for v in variables(f)) + (not any(f.monomial(len(f) - 1)))
        for p in polynomials
        for f, _ in monic_factors(p)[1]
    )


def closed_form(constant: Expr) -> Expr:
    """An algebraic number as a fraction, a square root or one root of its own minimal polynomial.

    That is a factor of the characteristic polynomial of multiplication by the number.
    """
    if not any(isinstance(term, Root | Algebraic) for term in subterms(constant)):
        return tidy(constant)
    field = NumberField({})
    try:
        element = field(constant)
    except (OutOfField, Undefined):
        return constant
    n = field.modulus.degree()
    columns = [element.left_shift(k) % field.modulus for k in range(n)]
    candidates = real_roots(fmpq_mat([[column[i] for i in range(n)] for column in columns]).charpoly())
    with ctx.workprec(2048):
        root = min(candidates, key=lambda candidate: abs(Balls({})(candidate - constant)).mid())
    if isinstance(root, Root) and len(root.coefficients) == 3:
        c, b, a = map(sympy.Integer, root.coefficients)
        if (b * b - 4 * a * c) < 10**30:
            return (-b + (2 * root.index - 1) * square_root(b * b - 4 * a * c)) / (2 * a)
    return root


def decimal(constant: Expr, digits: int = 9) -> str:
    case = Case({})
    value = case.approximately(constant)
    if 1e-300 < abs(value) < 1e300:
        return rounded(value, digits)
    ball = case.ball(constant, 1024)
    if not ball.is_finite() or ball.contains(0):
        return rounded(value, digits)
    return str(ball.str(digits, radius=False)).replace("e+", "e")  # beyond the range of floats


def brief(constant: Expr) -> str:
    """A number for a sentence: exact if that is short."""
    exact = text(constant) if constant.is_Rational else ""
    return exact if 0 < len(exact) <= 6 else decimal(constant, 6)


def rounded(value: float, digits: int = 9) -> str:
    return f"{value + 0.0:.{digits}g}".replace("e+", "e").replace("e0", "e").replace("e-0", "e-")


def readable(expr: Expr, known: Mapping[Expr, Signs] | None = None) -> str:
    """For a reader: a constant that is long or has no closed form becomes a decimal."""
    if symbols_of(expr):
        return text(tidy(expr, known))
    if expr.is_Rational and expr.q > 1000 and 10**12 % expr.q == 0 and abs(expr) < 1000:
        return decimal(expr, 15)  # it was a decimal to begin with, and no digit is lost
    nameless = any(isinstance(term, NAMELESS) for term in subterms(expr))
    exact = "" if nameless or size(expr) > 200 else text(tidy(expr))
    return exact if 0 < len(exact) <= 32 else decimal(expr)


def listed(entries: Iterable[str]) -> str:
    return f"({', '.join(entries)})"


def text(expr: Expr) -> str:
    """The expression as it stands; empty if it is too long to print."""
    return _sum(expr) if size(expr) <= LONGEST else ""


@lru_cache(maxsize=1 << 12)
def _sum(expr: Expr) -> str:
    if expr.is_Rational:
        return _whole(expr.p) if expr.q == 1 else f"{_whole(expr.p)}/{_whole(expr.q)}"
    terms = sorted(
        Add.make_args(expr), key=lambda term: (term.as_coeff_Mul(rational=True)[0].p < 0, size(term))
    )
    written = [_product(term) for term in terms]
    return written[0] + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in written[1:])


def _product(term: Expr) -> str:
    c, rest = term.as_coeff_Mul(rational=True)
    parts = sorted(Mul.make_args(rest), key=size) if rest != 1 else []
    falling = [p for p in parts if p.is_Pow and p.exp.is_Rational and p.exp < 0]
    above = [_power(p) for p in parts if p not in falling]
    below = [_power(p.base if p.exp == -1 else sympy.Pow(p.base, -p.exp, evaluate=False)) for p in falling]
    above = [_whole(abs(c.p)), *above] if abs(c.p) != 1 or not above else above
    below = [_whole(c.q), *below] if c.q != 1 else below
    denominator = "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
    return ("-" if c < 0 else "") + "*".join(above) + denominator


def _power(factor: Expr) -> str:
    if not factor.is_Pow:
        return _atom(factor)
    base, exponent = factor.args
    if exponent == S.Half:
        return f"sqrt({_sum(base)})"
    return f"{_atom(base)}^{_atom(exponent)}"


def _atom(expr: Expr) -> str:
    if expr.is_Symbol:
        return plain_name(expr)
    if expr.is_Integer and expr >= 0:
        return _whole(expr.p)
    if isinstance(expr, Root):
        return f"polyroot({listed(map(_whole, reversed(expr.coefficients)))}, {expr.index + 1})"
    if isinstance(expr, Algebraic):
        return f"({_sum(expr.expanded)})"
    if isinstance(expr, Enclosed):
        digits = decimal(expr, 15)
        return f"({digits})" if digits[0] == "-" else digits
    if expr.is_Function:
        return f"{word_of(expr)}({', '.join(map(_sum, expr.args))})"
    if is_not_real(expr):
        return "sqrt(-1)" if expr is S.ImaginaryUnit else "(1/0)"
    return {S.Pi: "pi", S.Exp1: "exp(1)"}.get(expr) or f"({_sum(expr)})"


def _whole(number: Any) -> str:
    # FLINT prints integers of any length; Python stops at 4300 digits.
    return str(fmpz(number))


def equation(left: str, right: Expr, how: str = "==") -> str:
    """The text of a relation; empty if its right side is too long to show."""
    text = readable(right)
    return f"{left} {how} {text}" if 0 < len(text) < 900 else ""


def written(value: Value) -> str:
    """A number, vector or matrix as text; empty if some entry is too long."""
    if not isinstance(value, tuple):
        return readable(value)
    parts = [written(entry) for entry in value]
    if "" in parts:
        return ""
    return f"[{', '.join(f'[{part[1:-1]}]' for part in parts)}]" if is_matrix(value) else listed(parts)
