"""Proofs that subtract multiples of the hypotheses from the goal until its terms have one sign.

Linear programming guesses the multiples in floating point; the identity is then checked exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import numpy as np
from flint import fmpq

from symcheck.algebra.cells import Cell, Condition
from symcheck.algebra.expressions import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, ZERO
from symcheck.algebra.polynomials import Poly, power, times
from symcheck.algebra.signs import by_coefficients

MOST_COLUMNS = 2500
MOST_TERMS = 4000
Monomial = tuple[int, ...]


class _Fact(NamedTuple):
    g: Poly  # g >= 0, or g > 0 if strict, or g = 0 if equation
    strict: bool
    equation: bool


def is_empty(cell: Cell) -> bool:
    facts = [_fact(c) for c in cell.conditions if c.signs != NONZERO and c.terms < MOST_TERMS]
    goals = sorted((f for f in facts if not f.equation), key=lambda f: -len(f.g))[:2]
    return any(_refuted(cell, goal, [f for f in facts if f is not goal]) for goal in goals)


def _fact(c: Condition) -> _Fact:
    g = reduce(times, (power(f, k) for f, k in c.powers))
    return _Fact(-g if -1 in c.signs else g, 0 not in c.signs, c.signs == ZERO)


def _refuted(cell: Cell, goal: _Fact, facts: Sequence[_Fact]) -> bool:
    """Whether goal + (a sum of multiples of facts) is negative term by term, though it cannot be."""
    signed = [v for v, signs in enumerate(cell.known) if not signs <= NONNEGATIVE]

    def nonnegative(monomial: Monomial) -> bool:
        return all(monomial[v] % 2 == 0 for v in signed)

    rows = {_key(m): i for i, m in enumerate(goal.g.monoms())}
    columns: dict[tuple[int, Monomial], Poly] = {}
    fresh = [_key(m) for m, c in goal.g.terms() if c > 0 or not nonnegative(_key(m))]
    seen = set(fresh)
    for _ in range(3):
        before = len(columns)
        for j, fact in enumerate(facts):
            able = np.array([_key(m) for m, c in fact.g.terms() if c < 0 or fact.equation or signed], dtype=int)
            for bad in fresh if len(able) else ():
                shifts = np.array(bad) - able
                for shift in map(_key, shifts[(shifts >= 0).all(axis=1)]):
                    if len(columns) < MOST_COLUMNS and (j, shift) not in columns and (fact.equation or nonnegative(shift)):
                        columns[j, shift] = fact.g * cell.ring.context.term(exp_vec=shift)
        if len(columns) == before:
            return False
        fresh = []
        for (j, _), column in list(columns.items())[before:]:
            for m, c in column.terms():
                rows.setdefault(key := _key(m), len(rows))
                if key not in seen and (c > 0 or facts[j].equation or not nonnegative(key)):
                    seen.add(key)
                    fresh.append(key)
        free = [facts[j].equation for j, _ in columns]
        weights = _weights(goal.g, list(columns.values()), free, rows, [nonnegative(m) for m in rows])
        if weights is not None and all(w >= 0 or is_free for w, is_free in zip(weights, free, strict=True)):
            total = sum((w * column for w, column in zip(weights, columns.values(), strict=True) if w), goal.g)
            signs = by_coefficients(total, cell.known)
            strict = goal.strict or any(
                w > 0 and facts[j].strict and all(cell.known[v] in (POSITIVE, NEGATIVE) for v, e in enumerate(shift) if e)
                for w, (j, shift) in zip(weights, columns, strict=True)
            )
            if signs == NEGATIVE or (strict and 1 not in signs):
                return True
    return False


def _key(monomial: Sequence[int]) -> Monomial:
    return tuple(map(int, monomial))


def _weights(
    goal: Poly, columns: Sequence[Poly], free: Sequence[bool], rows: dict[Monomial, int], loose: Sequence[bool]
) -> list[Poly] | None:
    """Weights that make each coefficient of the sum at most 0 where `loose`, and 0 elsewhere."""
    from scipy.optimize import linprog  # noqa: PLC0415 (slow to import, and seldom needed)
    from scipy.sparse import csr_array, hstack  # noqa: PLC0415

    entries = [(float(c), rows[_key(m)], j) for j, p in enumerate([*columns, goal]) for m, c in p.terms()]
    values, i, j = zip(*entries, strict=True)
    if max(map(abs, values)) > 1e12:
        return None
    table = csr_array((values, (i, j)), shape=(len(rows), len(columns) + 1))
    either = np.flatnonzero(free)
    A, b, mask = hstack([table[:, :-1], -table[:, either]], format="csr"), -table[:, [-1]].toarray()[:, 0], np.array(loose)
    answer = linprog(np.ones(A.shape[1]), A[mask], b[mask], A[~mask], b[~mask], options={"maxiter": 5000})
    if not answer.success:
        return None
    x = answer.x[: len(columns)]
    x[either] -= answer.x[len(columns) :]
    return [fmpq(*Fraction(w).limit_denominator(10**6).as_integer_ratio()) for w in x]
