"""Sums, products and whole powers, exactly as sympy would build them, and several times as fast.

sympy asks of each factor whether it might be infinite, which for a long formula takes longer than all
the rest. Whatever is not plain rational arithmetic is still left to it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cmp_to_key, lru_cache
from typing import cast

from sympy import Add, Basic, Integer, Mul, Pow, Rational, S

from symcheck.algebra.types import Expr

_IN_ORDER = cmp_to_key(Basic.compare)
_ROOM = 1 << 15  # equal results are then one object, which is quick to compare


def _is_plain(base: Expr) -> bool:
    """Whether sympy knows no rule for its whole powers but to add their exponents."""
    return bool(not base.is_number and (base.is_Atom or base.is_Add))


@lru_cache(maxsize=1 << 12)
def _number(p: int, q: int) -> Expr:
    return Integer(p) if q == 1 else Rational(p, q)


@lru_cache(maxsize=_ROOM)
def plus(*terms: Expr) -> Expr:
    p, q = 0, 1
    alike: dict[tuple[Expr, ...], Expr] = {}
    for term in (inner for outer in terms for inner in Add.make_args(outer)):
        if term.is_Rational:
            p, q = p * term.q + q * term.p, q * term.q
            continue
        c, rest = _split(term)
        if c is None:
            return Add(*terms)
        if rest in alike:
            term = _joined(cast(Expr, _split(alike.pop(rest))[0]) + c, rest)
        if term is not S.Zero:
            alike[rest] = term
    parts = sorted(alike.values(), key=_IN_ORDER)
    return Add(*([_number(p, q), *parts] if p else parts), evaluate=False)


def _split(term: Expr) -> tuple[Expr | None, tuple[Expr, ...]]:
    """The coefficient and the other factors; no coefficient if the term is not plain."""
    c, rest = S.One, term.args if term.is_Mul else (term,)
    if rest[0].is_Rational:
        c, rest = rest[0], rest[1:]
    first = rest[0]
    odd = (first.is_Atom and first.is_number) or (len(rest) == 1 and first.is_Add)
    return None if odd else c, rest


def _joined(c: Expr, factors: tuple[Expr, ...]) -> Expr:
    return c if c is S.Zero else Mul(*(factors if c is S.One else (c, *factors)), evaluate=False)


@lru_cache(maxsize=_ROOM)
def times(*factors: Expr | int) -> Expr:
    p, q = 1, 1
    powers: dict[Expr, tuple[int, Expr]] = {}
    for factor in (inner for outer in factors for inner in Mul.make_args(outer)):
        if factor.is_Rational:
            p, q = p * factor.p, q * factor.q
            continue
        base, k = _as_power(factor)
        if not _is_plain(base):
            return Mul(*factors)
        if base in powers:
            k += powers[base][0]
            factor = raised(base, k)
        powers[base] = k, factor
    c, parts = _number(p, q), sorted((factor for k, factor in powers.values() if k), key=_IN_ORDER)
    if p and p != q and len(parts) == 1 and parts[0].is_Add:
        return plus(*(times(c, term) for term in parts[0].args))
    return _joined(c, tuple(parts))


@lru_cache(maxsize=_ROOM)
def raised(base: Expr, k: int) -> Expr:
    if base.is_Rational and base.p:
        return _number(base.p**k, base.q**k) if k >= 0 else Rational(base.q**-k, base.p**-k)
    if base.is_Mul and all(factor.is_Rational or _is_plain(_as_power(factor)[0]) for factor in base.args):
        return times(*(raised(factor, k) for factor in base.args))
    inner, j = _as_power(base)
    if not _is_plain(inner):
        return Pow(base, Integer(k))
    return S.One if k == 0 else inner if j * k == 1 else Pow(inner, Integer(j * k), evaluate=False)


def _as_power(factor: Expr) -> tuple[Expr, int]:
    return (factor.base, factor.exp.p) if factor.is_Pow and factor.exp.is_Integer else (factor, 1)


def negated(expr: Expr) -> Expr:
    return times(S.NegativeOne, expr)


def minus(left: Expr, right: Expr) -> Expr:
    return plus(left, negated(right))


def polynomial_at(coefficients: Iterable[Expr | int], x: Expr) -> Expr:
    """Constant term first."""
    return plus(*(times(c, raised(x, k)) for k, c in enumerate(coefficients)))
