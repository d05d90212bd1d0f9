"""Guesses at a Lyapunov function: sums of squares or of Volterra's terms.

The choice of weights is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sympy import S, log

from symcheck.algebra import matrices
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import (
    ANY_SIGN,
    Expr,
    derivative,
    quotient,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.writing import tidy
from symcheck.certificates.invariance import Solutions
from symcheck.certificates.lemmas import Lemmas
from symcheck.solver.formula import (
    positive,
)


def templates(dynamics: Dynamics, P: Vector, flow: Solutions) -> Iterator[Expr]:
    """Volterra terms for the species present and linear ones for the rest, or else squares."""
    x = dynamics.x
    shapes = [
        (v - c) ** 2 if flow.signs[v] == ANY_SIGN else v if c == 0 else v - c - c * log(quotient(v, c))
        for v, c in zip(x, P, strict=True)
    ]
    shared = sorted(
        {part for terms in dynamics.terms.values() for part in terms} - {S.One},
        key=lambda part: (part in x, str(part)),
    )
    by_terms = [
        (i, j, dynamics.terms[x[i]].get(part, S.Zero), dynamics.terms[x[j]].get(part, S.Zero))
        for part in shared
        for i, j in combinations(range(len(x)), 2)
    ]
    rates = [
        f if flow.signs[v] == ANY_SIGN else dynamics.growth(v) or quotient(f, v)
        for v, f in zip(x, dynamics.f, strict=True)
    ]
    at = dynamics.at(P)
    by_slopes = [
        (i, j, tidy(at(derivative(rates[i], x[j]))), tidy(at(derivative(rates[j], x[i]))))
        for i, j in combinations(range(len(x)), 2)
    ]
    options = [_balancing(links, len(x), flow.lemmas) for links in (by_terms, by_slopes, [])]
    for weights in dict.fromkeys(options):
        yield matrices.inner(weights, shapes)


def _balancing(links: list[tuple[int, int, Expr, Expr]], n: int, lemmas: Lemmas) -> Vector:
    """Positive weights with c_i |a| = c_j |b| along a spanning tree of the links (i, j, a, b)."""
    weights: dict[int, Expr] = {}
    ratios = [
        (i, j, r)
        for side in (-1, 1)  # terms of opposite signs come first, since they can cancel
        for i, j, a, b in links
        if a != 0 and b != 0 and lemmas.plainly(positive(r := tidy(quotient(side * a, b))))
    ]
    while len(weights) < n:
        link = next(((i, j, r) for i, j, r in ratios if (i in weights) != (j in weights)), None)
        if link is None:
            weights[next(i for i in range(n) if i not in weights)] = S.One
        elif link[0] in weights:
            weights[link[1]] = tidy(weights[link[0]] * link[2])
        else:
            weights[link[0]] = tidy(weights[link[1]] / link[2])
    return tuple(weights[i] for i in range(n))
