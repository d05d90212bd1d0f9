"""One assignment of exact values, at which signs are decided rigorously."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, cast

from flint import arb, ctx
from sympy import S, Symbol

from symcheck.algebra.constants import Enclosed, from_fmpq
from symcheck.algebra.evaluation import Balls, NumberField, OutOfField, Rationals, Surds, Undefined
from symcheck.algebra.expressions import (
    Ball,
    Expr,
    Substitution,
    ordered,
    requirements,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, TooLarge, degree, pseudo_remainder, univariate
from symcheck.algebra.purification import Purifier
from symcheck.algebra.signs import sign_of_number

PRECISIONS = (128, 1024, 8192)
MOST_DEGREE = 400  # of the field in which a zero is sought


class Indistinct(ArithmeticError):
    """Intervals cannot tell the value from zero, and no exact argument does."""

    def __init__(self, tiny: bool) -> None:
        self.tiny = tiny  # the interval is so narrow that the value is very probably zero


class Case:
    """Exact values for symbols. `vanishing` lists expressions that are zero here by construction."""

    def __init__(self, values: Mapping[Expr, Expr], vanishing: Iterable[Expr] = ()) -> None:
        self.values = values
        self.vanishing = frozenset(vanishing)
        self.put = Substitution(values)
        self.memo: dict[object, Any] = {}  # for whoever computes something costly at this case
        self._rationals = Rationals(values)
        self._fields = NumberField(values), Surds(values)
        self._balls = {precision: Balls(values) for precision in PRECISIONS}
        self._signs: dict[Expr, int] = {}
        self._defined: set[Expr] = set()

    def extended(self, values: Mapping[Expr, Expr], vanishing: Iterable[Expr] = ()) -> Case:
        changed = {x for x, value in values.items() if self.values.get(x, value) != value}
        still = (expr for expr in self.vanishing if symbols_of(expr).isdisjoint(changed))
        return Case({**self.values, **values}, [*still, *vanishing])

    def padded(self, symbols: Iterable[Expr]) -> Case:
        """With the value 1 for each of these symbols that has none, and so plays no part."""
        idle = {x: S.One for x in symbols if x not in self.values}
        if not idle:
            return self
        wider = self.extended(idle)
        wider.memo = {key: value for key, value in self.memo.items() if not isinstance(value, Case)}
        return wider

    def rational(self, expr: Expr) -> Expr | None:
        """The value, if plain rational arithmetic gives it."""
        try:
            return from_fmpq(self._rationals(expr))
        except OutOfField:
            return None

    def value(self, expr: Expr) -> Expr:
        found = self.rational(expr)
        return self.put(expr) if found is None else found

    def ball(self, expr: Expr, precision: int = PRECISIONS[0]) -> Ball:
        with ctx.workprec(precision):
            return cast(Ball, self._balls[precision](expr))

    def approximately(self, expr: Expr) -> float:
        value = self.values.get(expr, expr)
        if value.is_Rational and abs(value.p.bit_length() - value.q.bit_length()) < 1000:
            return int(value.p) / int(value.q)
        for precision in PRECISIONS[:2]:
            ball = self.ball(expr, precision)
            if ball.rel_accuracy_bits() > 53:
                return float(ball)
        return 0.0 if ball.is_finite() and ball.contains(0) else float(ball)

    def sign(self, expr: Expr) -> int:
        """The exact sign, by rationals or balls of rising precision. Raises Undefined or Indistinct."""
        found = self._signs.get(expr)
        if found is None:
            found = self._signs[expr] = self._sign(expr)
        return found

    def _sign(self, expr: Expr) -> int:
        try:
            top = int(self._rationals(expr).p)
            return (top > 0) - (top < 0)
        except OutOfField:
            self.check_defined(expr)
        if expr in self.vanishing:
            return 0
        for precision in PRECISIONS:
            ball = self.ball(expr, precision)
            if ball > 0 or ball < 0 or ball.is_zero():
                return sign_of_number(ball)
            if precision == PRECISIONS[0] and self._is_zero(expr):
                return 0
        raise Indistinct(tiny=bool(ball.is_finite() and ball.rad() < 1e-40))

    def check_defined(self, expr: Expr) -> None:
        """Raises Undefined if the expression has no value here, and Indistinct if that cannot be told."""
        if expr in self._defined:
            return
        for argument, signs in requirements(*(self.values[x] for x in ordered(symbols_of(expr))), expr):
            self._defined.add(argument)  # its own requirements came earlier in the list
            try:
                if self.sign(argument) not in signs:
                    raise Undefined
            except Indistinct:
                raise Indistinct(tiny=False) from None

    def _is_zero(self, expr: Expr) -> bool:
        for field in self._fields:
            with suppress(OutOfField):
                return bool(field(expr).is_zero())
        try:
            return _is_zero(self.put(expr))
        except (TooLarge, Undefined):
            return False


def _is_zero(constant: Expr) -> bool:
    """A zero test by reduction modulo a tower of relations, then resultants and Cauchy's root bound.

    True only if the constant is zero; for algebraic numbers of modest degree, exactly then.
    """
    if any(isinstance(term, Enclosed) for term in subterms(constant)):
        return False
    purify = Purifier()
    pure = purify(constant)
    relations = [
        (g.symbol, g.relation) for g in reversed(purify.generators.values()) if g.relation is not None
    ]
    t = Symbol("t")
    ring = Ring([*ordered(symbols_in([pure, *(relation for _, relation in relations)])), t])
    tower = [(ring.position[s], ring.ratio(relation).top) for s, relation in relations]
    numerator = reduced = ring.ratio(pure).top
    for v, relation in tower:
        reduced = pseudo_remainder(reduced, relation, v)[0]
    if reduced.is_zero():
        return True
    algebraic = all(g.algebraic for g in purify.generators.values())
    if not algebraic or math.prod(degree(relation, v) for v, relation in tower) > MOST_DEGREE:
        return False
    # The numerator is a root of its norm, and no non-zero root of that is smaller than Cauchy's bound.
    norm = ring.ratio(t).top - numerator
    for v, relation in tower:
        norm = norm.resultant(relation, v) if degree(norm, v) > 0 else norm
    sizes = [abs(c) for c in univariate(norm, ring.position[t]).coeffs() if c != 0]
    if not sizes:
        return False
    smallest = sizes[0] / (sizes[0] + max(sizes))
    with ctx.workprec(256 + 2 * max(0, smallest.q.bit_length() - smallest.p.bit_length())):
        return bool(abs(Balls({})(purify.restored(ring.expanded(numerator)))) < arb(smallest))
