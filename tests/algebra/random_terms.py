"""Random expressions, and their values by mpmath alone."""

import mpmath
import sympy
from sympy import Pow, Rational, S

from symcheck.algebra.expressions import Greatest, Least, Magnitude, apply, quotient

FUNCTIONS = [getattr(sympy, name) for name in ("exp", "log", "sin", "cos", "tan", "tanh", "sinh", "atan")]
EXPONENTS = [Rational(e) for e in ("1/2", "1/2", "-1/2", "3/2", "1/3", "2/3", "2", "2", "-1", "3/17")]
DIGITS = 60


def fraction(random):
    return Rational(random.randint(-4, 4), random.choice([1, 1, 2, 3]))


def polynomial(random, symbols, terms=3, degree=2):
    return sum(
        random.choice([-3, -2, -1, 1, 2, 3])
        * sympy.Mul(*random.choices(symbols, k=random.randint(0, degree)))
        for _ in range(terms)
    )


def term(random, symbols, depth):
    if depth == 0:
        return random.choice([*symbols, *symbols, fraction(random), polynomial(random, symbols, 2)])
    u, v = (term(random, symbols, random.randrange(depth) if k else depth - 1) for k in range(2))
    return random.choice(
        [
            lambda: u + v,
            lambda: u - v,
            lambda: u * v,
            lambda: quotient(u, v),
            lambda: apply(Pow, u, random.choice(EXPONENTS)),
            lambda: apply(Pow, u, random.choice([*EXPONENTS, *symbols])),
            lambda: apply(random.choice(FUNCTIONS), u),
            lambda: apply(random.choice(FUNCTIONS[:2]), u),
            lambda: apply(Magnitude, u),
            lambda: apply(random.choice([Least, Greatest]), u, v),
        ]
    )()


def value(expr, point):
    """None where the expression is undefined, or so extreme that rounding could matter."""
    try:
        with mpmath.workdps(DIGITS):
            return _value(expr, point)
    except ArithmeticError:
        return None


def _value(expr, point):
    if expr.is_Symbol:
        return _value(point[expr], {}) if isinstance(point[expr], sympy.Basic) else point[expr]
    if expr.is_Rational:
        return mpmath.mpf(expr.p) / expr.q
    if expr in (S.Pi, S.Exp1):
        return +(mpmath.pi if expr is S.Pi else mpmath.e)
    if not expr.args:
        raise ArithmeticError
    parts = [_value(argument, point) for argument in expr.args]
    if expr.is_Pow and not expr.exp.is_Integer and (parts[0] < 0 or parts == [0, 0]):
        raise ArithmeticError
    operations = {
        "Add": lambda *terms: mpmath.fsum(terms),
        "Mul": lambda *terms: mpmath.fprod(terms),
        "Pow": mpmath.power,
        "Magnitude": abs,
        "Least": min,
        "Greatest": max,
    }
    name = type(expr).__name__
    result = (operations.get(name) or getattr(mpmath, name))(*parts)
    if not isinstance(result, mpmath.mpf) or not (result == 0 or 1e-8 < abs(result) < 1e8):
        raise ArithmeticError
    return result
