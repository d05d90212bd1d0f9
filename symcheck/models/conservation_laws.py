"""Linear conservation laws, and the model within their level sets.

If c.f = 0 identically, then c.x is constant on each solution. Row reduction of the coefficients of f
finds these c, as it does for a stoichiometric matrix (Sauro and Ingalls 2004).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.budget import shared
from symcheck.algebra.evaluation import Floats, Undefined
from symcheck.algebra.expressions import Expr, Poly, Substitution, ordered, quotient, symbols_in, symbols_of
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.polynomials import Ring, TooLarge, times
from symcheck.algebra.purification import Purifier
from symcheck.algebra.writing import tidy

CLEARLY_REGULAR = 1e-9  # the least singular value of a scaled matrix that rounding cannot explain


@dataclass(frozen=True)
class LevelSets:
    """Each law c makes c.x constant. Its own state has the coefficient 1, and is eliminated by it."""

    kept: tuple[int, ...]
    laws: tuple[tuple[int, Vector], ...] = ()

    @classmethod
    def whole(cls, n: int) -> LevelSets:
        return cls(tuple(range(n)))

    def totals(self, point: Sequence[Expr]) -> Vector:
        return tuple(tidy(matrices.inner(c, point)) for _, c in self.laws)

    def point(self, kept: Sequence[Expr], totals: Sequence[Expr]) -> Vector:
        """The whole point with these kept coordinates and these totals."""
        known = dict(zip(self.kept, kept, strict=True))
        for (k, c), total in zip(self.laws, totals, strict=True):
            known[k] = total - matrices.inner([c[j] for j in self.kept], kept)
        return tuple(known[i] for i in sorted(known))

    def direction(self, kept: Sequence[Expr]) -> Vector:
        return self.point(kept, [S.Zero] * len(self.laws))

    def jacobian(self, J: Matrix) -> Matrix:
        if not self.laws:
            return J
        basis = [self.direction(e) for e in matrices.identity(len(self.kept))]
        return tuple(tuple(matrices.inner(J[i], e) for e in basis) for i in self.kept)

    def system(self, f: Vector, x: Vector, totals: Sequence[Expr]) -> tuple[Vector, Vector]:
        """The right sides and the states of the model on one level set."""
        kept = tuple(x[i] for i in self.kept)
        put = Substitution({u: c for u, c in zip(x, self.point(kept, totals), strict=True) if u != c})
        return tuple(put(f[i]) for i in self.kept), kept


@shared
def level_sets(f: Vector, x: Vector) -> LevelSets:
    """The laws of x' = f that hold for all values of its parameters."""
    whole = LevelSets.whole(len(x))
    if _are_independent(f, x):
        return whole
    try:
        rows = _echelon(_coefficients(f, x))
    except (TooLarge, Undefined, ZeroDivisionError):
        return whole
    laws = tuple(
        (k, tuple(-rows[j][k] if j in rows else S(int(j == k)) for j in range(len(x))))
        for k in range(len(x))
        if k not in rows
    )
    return LevelSets(tuple(sorted(rows)), laws) if rows else whole


def _are_independent(f: Vector, x: Vector) -> bool:
    """Whether the right sides are linearly independent at a few states, which settles most models."""
    random = np.random.default_rng(0)
    values = {u: random.uniform(0.2, 2, 2 * len(x) if u in x else None) for u in ordered(symbols_in(f))}
    with np.errstate(all="ignore"):
        at = Floats({u: np.float64(value) for u, value in values.items()})
        table = np.array([at(rate) + np.zeros(2 * len(x)) for rate in f])
        table /= np.abs(table).max(axis=1, keepdims=True)
    return bool(np.isfinite(table).all() and np.linalg.svd(table, compute_uv=False)[-1] > CLEARLY_REGULAR)


def _coefficients(f: Vector, x: Vector) -> list[list[Expr]]:
    """Over a common denominator, a row for each monomial in the states, and a column for each equation."""
    purify = Purifier()
    pure = [purify(rate) for rate in f]
    ring = Ring.of(*pure, *x)
    varying = [not symbols_of(purify.restored(u)).isdisjoint(x) for u in ring.symbols]
    ratios, common = [ring.ratio(rate) for rate in pure], ring.one
    for _, bottom in ratios:
        common = times(common, bottom / common.gcd(bottom))
    rows: dict[tuple[int, ...], list[Poly]] = defaultdict(lambda: [0 * ring.one] * len(f))
    for i, (top, bottom) in enumerate(ratios):
        for monomial, c in times(top, common / bottom).terms():
            states, others = (
                tuple(e * (m == side) for e, m in zip(monomial, varying, strict=True))
                for side in (True, False)
            )
            rows[states][i] += ring.context.term(c, others)
    return [[purify.restored(ring.factored(p)) if p else S.Zero for p in row] for row in rows.values()]


def _echelon(rows: list[list[Expr]]) -> dict[int, list[Expr]]:
    """The reduced row echelon form, by the columns of its pivots. Numbers are preferred as pivots."""
    done: dict[int, list[Expr]] = {}

    def less(row: list[Expr], j: int, pivot: list[Expr]) -> list[Expr]:
        return [tidy(a - row[j] * b) for a, b in zip(row, pivot, strict=True)] if row[j] != 0 else row

    for row in rows:
        for j, pivot in done.items():
            row = less(row, j, pivot)
        if columns := [j for j, a in enumerate(row) if a != 0]:
            j = min(columns, key=lambda j: not row[j].is_Rational)
            row = [tidy(quotient(a, row[j])) for a in row]
            done = {k: less(other, j, row) for k, other in done.items()} | {j: row}
    return done
