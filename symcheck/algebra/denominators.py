"""Formulas that divide by so many sums that a common denominator is out of reach."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from sympy import Symbol

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.expressions import (
    Expr,
    is_rational_operation,
    ordered,
    quotient,
    size,
    substitute,
    subterms,
    symbols_of,
)
from symcheck.algebra.polynomials import Ring, TooLarge

MOST = 8  # each sum with a symbol of its own doubles the terms of the common denominator
FEW = 4  # terms


def _sums(expr: Expr) -> list[Expr]:
    powers = (t for t in subterms(expr) if t.is_Pow and t.exp.is_Integer and t.exp.p < 0)
    return list(dict.fromkeys(t.base for t in powers if t.base.is_Add))


def has_too_many(expr: Expr) -> bool:
    if size(expr) <= 2 * MOST or len(symbols_of(expr)) <= MOST:
        return False
    sums = [symbols_of(each) for each in _sums(expr)]
    uses = Counter(x for symbols in sums for x in symbols)
    return sum(any(uses[x] == 1 for x in symbols) for symbols in sums) > MOST


def cancelled(expr: Expr) -> Expr:
    """What is left if nearly all terms cancel while those sums, and any functions, are kept whole."""
    whole = [*_sums(expr), *(t for t in subterms(expr) if not is_rational_operation(t))]
    names = [Symbol(f"whole'{k}") for k in range(len(whole))]
    ring = Ring([*ordered(symbols_of(expr)), *names])
    for term, name in zip(whole, names, strict=True):
        ring.define(term, ring.ratio(name))
    with suppress(TooLarge, ZeroDivisionError):
        ratio = within(MILLION / 4, lambda: ring.ratio(expr))
        if ratio is not None and len(ratio.top) <= FEW and len(ratio.bottom) == 1:
            left = quotient(ring.expanded(ratio.top), ring.expanded(ratio.bottom))
            return min(expr, substitute(left, dict(zip(names, whole, strict=True))), key=size)
    return expr
