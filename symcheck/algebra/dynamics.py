"""States with the right sides of their equations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Self

from sympy import Add, Mul, S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.expressions import Expr, Substitution, derivative, plain_name, symbols_in, symbols_of
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.writing import tidy

TIME = Symbol("t'time")


def moving(state: Expr) -> Expr:
    """The symbol for a state along a trajectory, as opposed to its initial value."""
    return Symbol(f"{plain_name(state)}'t")


@dataclass(frozen=True)
class Dynamics:
    x: Vector
    f: Vector

    @property
    def parameters(self) -> frozenset[Expr]:
        return symbols_in(self.f) - set(self.x)

    def dot(self, g: Expr) -> Expr:
        return matrices.inner([derivative(g, x) for x in self.x], self.f)

    def at(self, point: Iterable[Expr]) -> Substitution:
        return Substitution.of(self.x, point)

    def right_side(self, x: Expr) -> Expr:
        return self.f[self.x.index(x)]

    def growth(self, x: Expr) -> Expr | None:
        """The rate per head, if the state is a factor of its own equation."""
        return per_capita(self.right_side(x), x)

    def driving(self, states: Iterable[Expr]) -> Self:
        """The smallest closed subsystem that holds these states."""
        kept = set(states) & set(self.x)
        while more := symbols_in(map(self.right_side, kept)) & set(self.x) - kept:
            kept |= more
        return self.only([x for x in self.x if x in kept])

    def only(self, states: Iterable[Expr]) -> Self:
        """With every other state set to zero."""
        kept = tuple(states)
        put = Substitution({x: S.Zero for x in self.x if x not in kept})
        return replace(self, x=kept, f=tuple(put(self.right_side(x)) for x in kept))

    @property
    def clocked(self) -> Self:
        """With the time as one more state."""
        return replace(self, x=(*self.x, TIME), f=(*self.f, S.One))

    def divergence(self, B: Expr) -> Expr:
        return tidy(Add(*(derivative(B * f, x) for x, f in zip(self.x, self.f, strict=True))))

    @cached_property
    def terms(self) -> dict[Expr, Mapping[Expr, Expr]]:
        """For each state, its equation as {what depends on the states: its coefficient}."""
        return {x: terms_of(f, frozenset(self.x)) for x, f in zip(self.x, self.f, strict=True)}


@lru_cache(maxsize=1 << 12)
def per_capita(rate: Expr, x: Expr) -> Expr | None:
    """rate/x, if x is plainly a factor of the rate."""
    if rate == 0 or rate == x:
        return rate / x
    if (
        rate.is_Pow
        and rate.exp.is_Integer
        and rate.exp > 0
        and (once := per_capita(rate.base, x)) is not None
    ):
        return once * rate.base ** (rate.exp - 1)
    if not (rate.is_Add or rate.is_Mul):
        return None
    parts = [per_capita(part, x) for part in rate.args]
    if rate.is_Add:
        return None if None in parts else Add(*parts)
    i = next((i for i, part in enumerate(parts) if part is not None), None)
    return None if i is None else Mul(*rate.args[:i], parts[i], *rate.args[i + 1 :])


@lru_cache(maxsize=1 << 13)
def terms_of(expr: Expr, states: frozenset[Expr]) -> Mapping[Expr, Expr]:
    """Multiplied out, but for denominators and the arguments of functions."""
    if symbols_of(expr).isdisjoint(states):
        return {S.One: expr} if expr != 0 else {}
    if expr.is_Add:
        pairs = [pair for part in expr.args for pair in terms_of(part, states).items()]
    elif expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and 1 < expr.exp < 5 and expr.base.is_Add):
        parts = expr.args if expr.is_Mul else [expr.base] * int(expr.exp)
        picks = product(*(terms_of(part, states).items() for part in parts))
        pairs = [(Mul(*(part for part, _ in pick)), Mul(*(c for _, c in pick))) for pick in picks]
    else:
        return {expr: S.One}
    if len(pairs) > 400:
        raise TooLarge
    found: dict[Expr, Expr] = {}
    for part, c in pairs:
        found[part] = found.get(part, S.Zero) + c
    return {part: c for part, c in found.items() if c != 0}
