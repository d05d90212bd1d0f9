"""Proofs that subtract multiples of the hypotheses from the goal until its terms have one sign.

A linear Positivstellensatz certificate (compare Handelman 1988): if g and all h_i are nonnegative, so is
g + sum m_i h_i for monomials m_i >= 0. If that sum is negative term by term, no such point exists. Linear
programming guesses the multiples in floating point; the identity is then checked exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq

from symcheck.algebra.budget import charge
from symcheck.algebra.expressions import NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, ZERO, Poly
from symcheck.algebra.polynomials import power, times
from symcheck.algebra.semialgebraic import Cell, Condition
from symcheck.algebra.signs import by_coefficients
from symcheck.algebra.types import Array

MOST_ENTRIES = 40_000
MOST_TERMS = 2500
MOST_PIVOTS = 3000


class _Fact(NamedTuple):
    g: Poly  # g >= 0, or g > 0 if strict, or g = 0 if equation
    strict: bool
    equation: bool


def is_empty(cell: Cell) -> bool:
    facts = [_fact(c) for c in cell.conditions if c.signs != NONZERO and c.terms < MOST_TERMS]
    goals = sorted((f for f in facts if not f.equation), key=lambda f: (-len(f.g), -f.g.total_degree()))[:2]
    return any(_refuted(cell, goal, [f for f in facts if f is not goal]) for goal in goals)


def _fact(c: Condition) -> _Fact:
    g = reduce(times, (power(f, k) for f, k in c.powers))
    return _Fact(-g if -1 in c.signs else g, 0 not in c.signs, c.signs == ZERO)


def _refuted(cell: Cell, goal: _Fact, facts: Sequence[_Fact]) -> bool:
    """Whether goal + (a sum of multiples of facts) is negative term by term, though it cannot be."""
    signed = np.array([not signs <= NONNEGATIVE for signs in cell.known])

    def nonnegative(monomials: Array) -> Array:
        return (monomials[:, signed] % 2 == 0).all(axis=1)

    target, tables = _MonomialTable.of(goal.g), [_MonomialTable.of(fact.g) for fact in facts]
    shifts = [np.zeros((0, len(signed)), dtype=int) for _ in facts]
    troubling = target.monomials[(target.values > 0) | ~nonnegative(target.monomials)]
    for _ in range(3):
        before = sum(map(len, shifts))
        for j, (fact, table) in enumerate(zip(facts, tables, strict=True)):
            able = table.monomials[(table.values < 0) | fact.equation | signed.any()]
            if len(able) * len(troubling) < MOST_ENTRIES * 10:
                new = _quotients(troubling, able)
                new = new if fact.equation else new[nonnegative(new)]
                shifts[j] = _distinct(np.concatenate([shifts[j], new]))[0]
        entries = sum(len(s) * len(table.values) for s, table in zip(shifts, tables, strict=True))
        if sum(map(len, shifts)) == before or entries > MOST_ENTRIES:
            return False
        columns = [
            (fact, table, shift)
            for fact, table, some in zip(facts, tables, shifts, strict=True)
            for shift in some
        ]
        multiples = (
            (some[:, None] + table.monomials).reshape(-1, len(signed))
            for table, some in zip(tables, shifts, strict=True)
        )
        monomials, rows = _distinct(np.concatenate([*multiples, target.monomials]))
        parts = [*(table.values for _, table, _ in columns), target.values]
        weights = _weights(parts, rows, [fact.equation for fact, _, _ in columns], nonnegative(monomials))
        used = [(w, fact, shift) for w, (fact, _, shift) in zip(weights, columns, strict=False) if w]
        if used and _is_contradiction(cell, goal, used):
            return True
        troubling = monomials
    return False


def _is_contradiction(cell: Cell, goal: _Fact, multiples: Sequence[tuple[Poly, _Fact, Array]]) -> bool:
    total, strict = goal.g, goal.strict
    for weight, fact, shift in multiples:
        factor = cell.ring.context.term(weight, tuple(map(int, shift)))
        signs = by_coefficients(factor, cell.known)
        if -1 in signs and not fact.equation:
            return False
        total, strict = total + factor * fact.g, strict or (fact.strict and signs == POSITIVE)
    signs = by_coefficients(total, cell.known)
    return signs == NEGATIVE or (strict and 1 not in signs)


class _MonomialTable(NamedTuple):
    monomials: Array
    values: Array

    @classmethod
    def of(cls, p: Poly) -> _MonomialTable:
        exponents = np.array([[*map(int, monomial)] for monomial in p.monoms()])
        return cls(exponents, np.array([float(arb(c)) for c in p.coeffs()]))


def _quotients(above: Array, below: Array) -> Array:
    """Each monomial above, divided by each one below that divides it."""
    divides = np.ones((len(above), len(below)), dtype=bool)
    for v in np.flatnonzero(below.any(axis=0)):
        divides &= above[:, v, None] >= below[:, v]
    i, j = np.nonzero(divides)
    return above[i] - below[j]


def _distinct(monomials: Array) -> tuple[Array, Array]:
    """The distinct rows, and which of them each row is. A clash of hashes could only lose a proof."""
    hashes = monomials @ np.random.default_rng(0).integers(1 << 52, size=monomials.shape[1])
    _, first, which = np.unique(hashes, return_index=True, return_inverse=True)
    return monomials[first], which


def _weights(parts: Sequence[Array], rows: Array, free: Sequence[bool], loose: Array) -> list[Any]:
    """Weights that make each coefficient of the sum at most 0 where `loose`, and 0 elsewhere."""
    from scipy.optimize import linprog  # slow to import, and seldom needed
    from scipy.sparse import csr_array, hstack

    values = np.concatenate(parts)
    if not np.abs(values).max() < 1e12:
        return []
    table = csr_array((values, (rows, np.repeat(range(len(parts)), [*map(len, parts)]))))
    either = np.flatnonzero(free)
    A, b = hstack([table[:, :-1], -table[:, either]], format="csr"), -table[:, [-1]].toarray()[:, 0]
    charge(3000 + 4 * len(values))
    options = {"maxiter": MOST_PIVOTS}
    answer = linprog(np.ones(A.shape[1]), A[loose], b[loose], A[~loose], b[~loose], options=options)
    if not answer.success:
        return []
    x = answer.x[: len(free)]
    x[either] -= answer.x[len(free) :]
    return [fmpq(*Fraction(w).limit_denominator(10**6).as_integer_ratio()) if w else 0 for w in x]
