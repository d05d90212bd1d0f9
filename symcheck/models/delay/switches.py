"""Stability switches of P(s) + Q(s) exp(-s lag), by algebra (Cooke and van den Driessche 1986).

As the lag grows, roots cross the axis only at s = i w, where z = w^2 is a root of F = |P|^2 - |Q|^2. They
cross to the right if F rises there, and do so at lags 2 pi/w apart.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx
from sympy import S, Symbol, atan, pi

from symcheck.algebra import matrices
from symcheck.algebra.building import plus, polynomial_at, times
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.expressions import Expr, apply, quotient, square_root
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.writing import tidy
from symcheck.models import hurwitz
from symcheck.models.eigenvalues import eigenvalues_at
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.solver.formula import (
    FALSE,
    Formula,
    all_of,
    any_of,
    denied,
    exists,
    nonnegative,
    positive,
    zero,
)

PRECISION = 300
Z = Symbol("'frequency")  # squared


class Switch(NamedTuple):
    """Roots cross at the lags (angle + 2 pi k)/frequency. The numbers are balls."""

    frequency: Any
    angle: Any  # between 0 and 2 pi
    direction: int  # 0 at a multiple root of F


def _squared_modulus(row: Sequence[Expr]) -> list[Expr]:
    """Of a polynomial at i w, in falling powers of w^2."""
    n, c = len(row) - 1, row[::-1]
    return [
        plus(
            *(times((-1) ** (j + k), c[j], c[2 * k - j]) for j in range(max(0, 2 * k - n), min(n, 2 * k) + 1))
        )
        for k in range(n, -1, -1)
    ]


def _parts(row: Sequence[Expr], z: Expr) -> tuple[Expr, Expr]:
    """At i w the polynomial is the first plus i w times the second."""
    return polynomial_at(row[::-1][::2], -z), polynomial_at(row[::-1][1::2], -z)


@dataclass(frozen=True)
class Switches:
    block: QuasiPolynomial  # with one lag
    undelayed: Matrix

    @property
    def lag(self) -> Expr:
        return self.block.lags[1]

    @cached_property
    def F(self) -> Vector:
        """Its coefficients after the leading 1."""
        P, Q = map(_squared_modulus, self.block.rows)
        return tuple(tidy(p - q) for p, q in zip(P[1:], Q[1:], strict=True))

    def first_lag(self, z: Expr) -> Expr:
        """At which the root z gives a crossing. It is undefined if that is at the lag 0."""
        (Pr, Pi), (Qr, Qi) = (_parts(row, z) for row in self.block.rows)
        slope = tidy(quotient(Pi * Qr - Pr * Qi, Qr**2 + z * Qi**2 + Pr * Qr + z * Pi * Qi))
        return quotient(pi - 2 * apply(atan, square_root(z) * slope), square_root(z))

    @cached_property
    def first_lags(self) -> list[tuple[Formula, Expr]] | None:
        """Up to degree 2: where each root of F is positive, and its first lag. The larger root is first."""
        if len(self.F) == 1:
            return [(positive(-self.F[0]), self.first_lag(-self.F[0]))]
        if len(self.F) > 2:
            return None
        b, c = self.F
        real, root = nonnegative(b**2 - 4 * c), square_root(tidy(b**2 - 4 * c))
        larger = any_of(positive(-c), all_of(positive(-b), real))
        return [
            (larger, self.first_lag((root - b) / 2)),
            (all_of(positive(-b, c), real), self.first_lag((-root - b) / 2)),
        ]

    @cached_property
    def crosses(self) -> Formula:
        """At some lag."""
        if self.first_lags:
            return self.first_lags[0][0]
        descartes = any_of(*(positive(-c) for c in self.F))
        return all_of(
            descartes, exists([Z], all_of(positive(Z), zero(polynomial_at([*self.F[::-1], S.One], Z))))
        )

    @cached_property
    def is_one_way(self) -> Formula:
        """F has just one positive root, by Descartes' rule, so that all crossings are to the right."""
        F = self.F
        return any_of(
            *(all_of(nonnegative(*F[:k], *(-c for c in F[k + 1 :])), positive(-F[k])) for k in range(len(F)))
        )

    def _beyond(self, first: Expr, *, strictly: bool) -> Formula:
        return (positive if strictly else nonnegative)(self.lag - first)

    @property
    def calm(self) -> Formula:
        """It suffices for having no root to the right."""
        early = [
            any_of(denied(there), nonnegative(first - self.lag)) for there, first in self.first_lags or ()
        ]
        return all_of(hurwitz.all_left(self.undelayed), all_of(*early) if early else denied(self.crosses))

    def restless(self, *, strictly: bool) -> Formula:
        """It suffices for a root to the right; unless `strictly`, for one that is not to the left."""
        at_zero, M = self.block.at_zero, self.undelayed
        right = hurwitz.some_right(M) if strictly else denied(hurwitz.all_left(M))
        past = self._beyond(self.first_lags[0][1], strictly=strictly) if self.first_lags else FALSE
        if self.first_lags and self.first_lags[1:]:
            # Until the first crossing of the lower frequency, no root goes back.
            both, back = self.first_lags[1]
            past_the_first = all_of(both, hurwitz.all_left(M), past, positive(back - self.lag))
        else:
            past_the_first = FALSE
        for_good = any_of(all_of(right, denied(self.crosses)), all_of(self.is_one_way, any_of(right, past)))
        return any_of(
            (positive if strictly else nonnegative)(-at_zero),
            all_of(positive(at_zero), any_of(for_good, past_the_first)),
        )

    def at(self, case: Case) -> list[Switch]:
        """Raises Indistinct if a crossing may be at the lag 0."""
        roots = [z.re for z in eigenvalues_at(matrices.companion(self.F), case) if z.im == 0]
        found = []
        with ctx.workprec(PRECISION):
            P, Q, F = (
                acb_poly([case.ball(c, 1024) for c in row[::-1]])
                for row in (*self.block.rows, (S.One, *self.F))
            )
            for z in (case.ball(z, 1024) for z in roots if case.sign(z) > 0):
                s, slope = acb(0, z.sqrt()), F.derivative()(z).real
                angle = arb.pi() + (Q(s) / P(s)).arg()
                if not 0 < angle < 2 * arb.pi():
                    raise Indistinct(tiny=False)
                found.append(Switch(z.sqrt(), angle, int(slope > 0) - int(slope < 0)))
        return found

    def unstable_at(self, case: Case) -> int:
        """The number of roots to the right. Raises Indistinct if one may be on the axis."""
        sides = [case.sign(z.re) for z in eigenvalues_at(self.undelayed, case)]
        count = sides.count(1)
        for frequency, angle, direction in self.at(case):
            with ctx.workprec(PRECISION):
                turns = (
                    ((case.ball(self.lag, 1024) * frequency - angle) / (2 * arb.pi())).floor().unique_fmpz()
                )
            if turns is None or not direction:
                raise Indistinct(tiny=False)
            count += 2 * direction * (int(turns) + 1)
        if 0 in sides:
            raise Indistinct(tiny=False)
        return count
