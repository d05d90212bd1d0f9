"""One walk that evaluates an expression, in any of several arithmetics."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import lru_cache, reduce
from typing import Any
from weakref import WeakValueDictionary

import mpmath
import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly
from sympy import S

from symcheck.algebra.budget import charge
from symcheck.algebra.constants import NAMELESS, Algebraic, Root, exact_end, to_fmpq
from symcheck.algebra.expressions import Expr, is_not_real, word_of
from symcheck.language.elementary import ON_FLOATS, PIECEWISE, Functions

_IN_NUMPY = {"ln": "log", "atan": "arctan", "min": "minimum", "max": "maximum"}
ON_ARRAYS: Functions = {word: getattr(np, _IN_NUMPY.get(word, word)) for word in ON_FLOATS}
NODE_WORK = 6


class Undefined(ArithmeticError):
    """The expression has no real value here."""


class OutOfField(ArithmeticError):
    """The value is not in the field in which it was to be computed."""


class Term:
    """An expression with its parts at hand. Equal expressions have one term, which is quick to look up."""

    __slots__ = ("__weakref__", "exponent", "expr", "has_sum", "parts")

    def __init__(self, expr: Expr) -> None:
        self.expr = expr
        self.parts = tuple(map(term_of, expr.args))
        self.has_sum = expr.is_Add or (expr.is_Mul and any(factor.is_Add for factor in expr.args))
        self.exponent = int(expr.exp) if expr.is_Pow and expr.exp.is_Integer else None


_terms: WeakValueDictionary[Expr, Term] = WeakValueDictionary()


@lru_cache(maxsize=1 << 15)
def term_of(expr: Expr) -> Term:
    return _terms.get(expr) or _terms.setdefault(expr, Term(expr))


class Arithmetic(dict[Term, Any]):
    """Evaluates expressions at one assignment, whose values are constant expressions."""

    def __init__(self, values: Mapping[Expr, Any]) -> None:
        self._values = values

    def __call__(self, expr: Expr) -> Any:
        return self[term_of(expr)]

    def __missing__(self, term: Term) -> Any:
        value = self[term] = self._compute(term)
        return value

    def _compute(self, term: Term) -> Any:
        charge(NODE_WORK)
        expr, parts = term.expr, map(self.__getitem__, term.parts)
        if expr.is_Mul:
            return reduce(self.times, parts)
        if expr.is_Add:
            return reduce(operator.add, parts)
        if expr.is_Symbol:
            return self.variable(self._values[expr])
        if expr.is_Rational:
            return self.number(expr)
        if expr.is_Pow:
            return self.root(*expr.args) if term.exponent is None else self.power(next(parts), term.exponent)
        if term.parts:
            return self.function(word_of(expr), *parts)
        if is_not_real(expr):
            return self.undefined()
        return self.function("exp", self(S.One)) if expr is S.Exp1 else self.constant(expr)

    def variable(self, value: Any) -> Any:
        return self.number(value) if value.is_Rational else self(value)

    times: Any = operator.mul

    def power(self, base: Any, exponent: int) -> Any:
        try:
            return base**exponent
        except ZeroDivisionError:
            raise Undefined from None

    def undefined(self) -> Any:
        raise Undefined

    def number(self, number: Expr) -> Any:
        raise NotImplementedError

    def root(self, base: Expr, exponent: Expr) -> Any:
        raise OutOfField

    def function(self, name: str, *arguments: Any) -> Any:
        raise OutOfField

    def constant(self, atom: Expr) -> Any:
        raise OutOfField


class Rationals(Arithmetic):
    def number(self, number: Expr) -> Any:
        return to_fmpq(number)

    def function(self, name: str, *arguments: Any) -> Any:
        if name not in PIECEWISE:
            raise OutOfField
        return PIECEWISE[name](*arguments)


class NumberField(Arithmetic):
    """Polynomials in the first algebraic number that is met, modulo its minimal polynomial."""

    generator: Root | None = None
    modulus: Any = fmpq_poly([0, 1])

    def number(self, number: Expr) -> Any:
        return fmpq_poly([to_fmpq(number)])

    def times(self, u: Any, v: Any) -> Any:
        return u * v % self.modulus

    def power(self, base: Any, exponent: int) -> Any:
        if exponent < 0:
            if base.is_zero():
                raise Undefined
            base = base.xgcd(self.modulus)[1]
        return reduce(self.times, [base] * abs(exponent))

    def constant(self, atom: Expr) -> Any:
        if isinstance(atom, Algebraic):
            self(atom.root)
            return atom.polynomial
        if self.generator is not None or not isinstance(atom, Root):
            raise OutOfField
        self.generator, self.modulus = atom, atom.polynomial
        return fmpq_poly([0, 1])


class Surds(NumberField):
    """The field of the first irrational square root of a fraction that is met."""

    def root(self, base: Expr, exponent: Expr) -> Any:
        if not (exponent.is_Rational and exponent.q == 2) or (inside := self(base)).degree() or inside[0] < 0:
            raise OutOfField
        if (root := _square_root(inside[0])) is not None:
            return self.power(fmpq_poly([root]), exponent.p)
        if self.modulus.degree() == 1:
            self.modulus = fmpq_poly([-inside[0], 0, 1])
        if (root := _square_root(inside[0] / -self.modulus[0])) is None:
            raise OutOfField
        return self.power(fmpq_poly([0, root]), exponent.p)

    def constant(self, atom: Expr) -> Any:
        raise OutOfField


def _square_root(fraction: Any) -> Any:
    """None if it is irrational."""
    root, rest = (fraction.p * fraction.q).sqrtrem()
    return None if rest else fmpq(root, fraction.q)


class Balls(Arithmetic):
    """Rigorous intervals at FLINT's current precision. The caller has checked definedness."""

    def variable(self, value: Any) -> Any:
        return value if isinstance(value, arb) else super().variable(value)

    def number(self, number: Expr) -> Any:
        return arb(to_fmpq(number))

    def power(self, base: Any, exponent: int) -> Any:
        if base.contains(0) and exponent > 0:  # arb's power has no value on a ball around 0
            return reduce(operator.mul, [base] * exponent)
        return base**exponent

    def root(self, base: Expr, exponent: Expr) -> Any:
        ball, power = self(base), self(exponent)
        if ball.is_finite() and ball.contains(0) and power > 0:
            return ball if ball.is_zero() else arb(0).union(arb(ball.abs_upper()) ** power)
        return ball**power

    def function(self, name: str, *arguments: Any) -> Any:
        return abs(arguments[0]) if name == "abs" else getattr(arb, name)(*arguments)

    def constant(self, atom: Expr) -> Any:
        return arb.pi() if atom is S.Pi else atom.ball()


def real_power(base: Any, exponent: Any) -> Any:
    return np.where(base < 0, np.nan, np.abs(base) ** exponent)


class Floats(Arithmetic):
    """numpy floats or arrays, with NaN where undefined. Good for guessing, never for judging."""

    def variable(self, value: Any) -> Any:
        return value

    def number(self, number: Expr) -> Any:
        return np.float64(float(arb(to_fmpq(number))))

    def root(self, base: Expr, exponent: Expr) -> Any:
        return real_power(self(base), self(exponent))

    def function(self, name: str, *arguments: Any) -> Any:
        return ON_ARRAYS[name](*arguments)

    def undefined(self) -> Any:
        return np.float64("nan")

    def constant(self, atom: Expr) -> Any:
        with ctx.workprec(128):
            return np.float64(float(Balls({})(atom)))


class Decimals(Arithmetic):
    """mpmath numbers at its current precision: the second opinion on a witness."""

    def number(self, number: Expr) -> Any:
        return mpmath.mpf(number.p) / number.q

    def root(self, base: Expr, exponent: Expr) -> Any:
        value = self(base)
        if value < -mpmath.sqrt(mpmath.eps) or (value == 0 and self(exponent) < 0):
            raise Undefined
        return max(value, mpmath.mpf(0)) ** self(exponent)

    def function(self, name: str, *arguments: Any) -> Any:
        if name == "log" and arguments[0] <= 0:
            raise Undefined
        return (PIECEWISE.get(name) or getattr(mpmath, name))(*arguments)

    def constant(self, atom: Expr) -> Any:
        if not isinstance(atom, NAMELESS):
            return +mpmath.pi
        with ctx.workprec(mpmath.mp.prec + 64):
            middle = exact_end(atom.ball().mid())
        return mpmath.mpf(int(middle.p)) / int(middle.q)
