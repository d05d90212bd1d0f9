"""The characteristic function of a block of a linear system with lags."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sympy import S, Symbol, exp

from symcheck.algebra import matrices
from symcheck.algebra.building import plus, polynomial_at, times
from symcheck.algebra.dynamics import terms_of
from symcheck.algebra.expressions import Expr, apply
from symcheck.algebra.matrices import Matrix, Vector, flattened
from symcheck.algebra.writing import tidy


@dataclass(frozen=True)
class QuasiPolynomial:
    """The sum of p_k(s) exp(-s lag_k). A row holds the coefficients of a p, from s^n down."""

    rows: Matrix
    lags: Vector  # the first is 0

    @classmethod
    def of(cls, present: Matrix, past: Sequence[tuple[Expr, Matrix]] = ()) -> QuasiPolynomial:
        """det(sI - present - the sum of J exp(-s lag))."""
        marks = {Symbol(f"'lag{k}"): lag for k, (lag, _) in enumerate(past)}
        for mark, (_, J) in zip(marks, past, strict=True):
            present = matrices.added(present, mark, J)
        n = len(present)
        rows: dict[Expr, list[Expr]] = defaultdict(lambda: [S.Zero] * (n + 1))
        rows[S.Zero][0] = S.One
        for k, a in enumerate(matrices.characteristic(present), 1):
            for monomial, c in terms_of(a, frozenset(marks)).items():
                powers = monomial.as_powers_dict()
                rows[plus(*(powers.get(mark, 0) * lag for mark, lag in marks.items()))][k] += c
        neat = {lag: tuple(map(tidy, row)) for lag, row in rows.items()}
        kept = {lag: row for lag, row in neat.items() if any(c != 0 for c in row)}
        return cls(tuple(kept.values()), tuple(kept))

    @property
    def numbers(self) -> Vector:
        return (*flattened(self.rows), *self.lags)

    @property
    def at_zero(self) -> Expr:
        return plus(*(row[-1] for row in self.rows))

    def at(self, s: Expr) -> Expr:
        terms = zip(self.rows, self.lags, strict=True)
        return plus(*(times(polynomial_at(row[::-1], s), apply(exp, -s * lag)) for row, lag in terms))
