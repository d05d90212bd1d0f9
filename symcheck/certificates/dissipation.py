"""Proofs that a function of the states is never negative, with the equations that hold at its zeros.

It is split into factors, faces and squares, in an order of our own.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from sympy import Mul, S

from symcheck.algebra.expressions import (
    Expr,
    is_rational_function,
    size,
    substitute,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, coefficients, factors
from symcheck.algebra.writing import tidy
from symcheck.certificates.lemmas import Lemmas
from symcheck.solver.formula import nonnegative, positive


class Mean(NamedTuple):
    """weight (G(ratio) - G(nearer)), where G(r) = r - 1 - log r and `nearer` lies between 1 and the ratio."""

    weight: Expr
    ratio: Expr
    nearer: Expr = S.One


@dataclass(frozen=True)
class Dissipation:
    """A function as the sum of its terms and means, none of which is ever negative."""

    zeros: tuple[Expr, ...]  # where the function is zero, so are all of these
    ways: tuple[str, ...] = ()
    terms: tuple[Expr, ...] = ()
    means: tuple[Mean, ...] = ()

    def after(self, way: str, zero: Expr, term: Expr) -> Dissipation:
        return Dissipation((zero, *self.zeros), tuple(dict.fromkeys((way, *self.ways))), (term, *self.terms))

    def scaled(self, factor: Expr) -> Dissipation:
        return replace(self, terms=tuple(factor * term for term in self.terms))


def never_negative(h: Expr, x: Vector, P: Vector, lemmas: Lemmas, depth: int = 0) -> Dissipation | None:
    """A proof that h >= 0. P is where h is expected to vanish."""
    if (h := tidy(h)) == 0:
        return Dissipation(())
    if not is_rational_function(h):
        return Dissipation((h,), ("a sign argument",), (h,)) if lemmas.show(nonnegative(h)) else None
    ring = Ring.of(h)
    (above, rising), (below, falling) = map(factors, ring.ratio(h))
    side, vanishing, doubtful = (1 if above * below > 0 else -1), [], []
    for f, k in [(ring.expanded(f), k) for f, k in rising + falling]:
        if lemmas.plainly(positive(f)) or lemmas.plainly(positive(-f)):
            side *= 1 if lemmas.plainly(positive(f)) else (-1) ** k
        elif k % 2 == 0 or lemmas.plainly(nonnegative(f)):
            vanishing.append(f)
        else:
            doubtful.append(f)
    if not doubtful:
        return Dissipation((Mul(*vanishing),), ("its factors",), (h,)) if side > 0 else None
    m = side * Mul(*doubtful)
    found = None
    if len(doubtful) == 1 and depth <= len(x) + 1 and size(m) < 4000:
        found = _by_faces(m, x, P, lemmas, depth) or _by_squares(m, x, P, lemmas, depth)
    if found is None and depth < 2 and lemmas.show(nonnegative(m)):
        found = Dissipation((m,), ("a sign argument",), (m,))
    if found is None:
        return None
    unit = ring.factored(*ring.ratio(h).times(ring.ratio(m).power(-1)))
    return replace(found.scaled(unit), zeros=tuple(Mul(*vanishing) * z for z in found.zeros))


def _by_faces(m: Expr, x: Vector, P: Vector, lemmas: Lemmas, depth: int) -> Dissipation | None:
    """m = m(z = 0) + z*rest, for a state z that is absent at P."""
    for z in (z for z, c in zip(x, P, strict=True) if c == 0 and z in symbols_of(m)):
        on_face = substitute(m, {z: S.Zero})
        rest = tidy((m - on_face) / z)
        if lemmas.plainly(nonnegative(z)) and lemmas.show(nonnegative(rest)):
            inner = never_negative(on_face, x, P, lemmas, depth + 1)
            return inner and inner.after("the signs of the absent species' terms", z * rest, z * rest)
    return None


def _by_squares(m: Expr, x: Vector, P: Vector, lemmas: Lemmas, depth: int) -> Dissipation | None:
    """4a(a v^2 + b v + c) = (2a v + b)^2 + (4ac - b^2)."""
    ring = Ring.of(m)
    for v in (v for v in x if v in ring.position):
        terms = coefficients(ring.ratio(m).top, ring.position[v])
        if len(terms) == 3 and len(terms[1]) < 200 and lemmas.plainly(positive(ring.expanded(terms[2]))):
            c, b, a = terms
            if inner := never_negative(ring.factored(4 * a * c - b * b), x, P, lemmas, depth + 1):
                root, share = 2 * ring.expanded(a) * v + ring.expanded(b), 1 / (4 * ring.expanded(a))
                return inner.scaled(share).after("completing squares", root, share * root**2)
            return None
    return None
