"""Where the eigenvalues of a matrix lie, as conditions on its entries.

Routh-Hurwitz (Gantmacher 1959): all roots of a real monic polynomial have negative real parts exactly
when its Hurwitz determinants are positive. Hermite (Basu, Pollack and Roy 2006): all are real exactly
when the Hankel matrix of their power sums is positive semidefinite.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from sympy import Add, S

from symcheck.algebra import matrices
from symcheck.algebra.expressions import Expr
from symcheck.algebra.matrices import Matrix
from symcheck.algebra.types import Array
from symcheck.algebra.writing import tidy
from symcheck.models.large_blocks import OnEigenvalues
from symcheck.solver.formula import (
    FALSE,
    Formula,
    all_of,
    any_of,
    denied,
    nonnegative,
    nonzero,
    positive,
    zero,
)

MOST_BY_FORMULA = 4
REAL = 1e-9  # an imaginary part, relative to the largest eigenvalue, that the search takes for zero


def conditions(a: Sequence[Expr], a0: Expr = S.One) -> dict[str, Expr]:
    """Liénard and Chipart's form of the Routh-Hurwitz conditions: all of these are positive."""
    n = len(a)
    determinants = {f"H{k}": matrices.hurwitz(a, k, a0) for k in range(n - 1, 1, -2)}
    return {**{f"a{k + 1}": a[k] for k in range(n) if k == 0 or (n - 1 - k) % 2 == 0}, **determinants}


def all_left(block: Matrix) -> Formula:
    """Every eigenvalue has a negative real part."""

    def formula() -> Formula:
        return positive(*conditions(matrices.characteristic(block)).values())

    if len(block) <= MOST_BY_FORMULA:
        return formula()
    return OnEigenvalues(
        block,
        lambda zs: positive(*(-z.re for z in zs)),
        lambda zs, _: -_scaled(zs).real.max(axis=-1),
        lambda a: positive(*_on_the_axis(a)),
        formula,
    )


def _scaled(zs: Array) -> Array:
    return zs / (abs(zs).max(axis=-1, keepdims=True) + 1e-300)


def _on_the_axis(a: Sequence[Expr]) -> tuple[Expr, Expr]:
    """By Orlando's formula, one of these vanishes wherever a root lies on the imaginary axis."""
    return a[-1], matrices.hurwitz(a, len(a) - 1)


def _crossing(a: Sequence[Expr]) -> Formula:
    """Roots that are always zero, as under a conservation law, would hide the others' crossings."""
    while len(a) > 1 and tidy(a[-1]) == 0:
        a = a[:-1]
    return nonzero(*_on_the_axis(a))


def _colliding(a: Sequence[Expr]) -> Formula:
    """Roots leave the real line where the discriminant vanishes, and are still real just there."""
    discriminant = matrices.determinant(_hermite(a))
    return all_of(nonzero(discriminant), nonnegative(discriminant))


def some_right(block: Matrix) -> Formula:
    """Some eigenvalue has a positive real part. Those on the axis do not count."""
    n = len(block)
    if n > MOST_BY_FORMULA:
        return OnEigenvalues(
            block,
            lambda zs: any_of(*(positive(z.re) for z in zs)),
            lambda zs, _: _scaled(zs).real.max(axis=-1),
            _crossing,
            lambda: denied(positive(*conditions(matrices.characteristic(block)).values())),
        )
    return root_to_the_right(matrices.characteristic(block))


def root_to_the_right(a: Sequence[Expr], a0: Expr = S.One) -> Formula:
    """For a polynomial of degree 4 at most that is positive somewhere on the positive axis."""
    n = len(a)
    negative = [positive(-c) for c in (a0, *a, *(matrices.hurwitz(a, k, a0) for k in range(2, n)))]
    # An even quartic has all its determinants zero, and may still have roots off the axis.
    return any_of(*negative, all_of(zero(a[0]), positive(4 * a0 * a[3] - a[1] ** 2)) if n == 4 else FALSE)


def all_real(block: Matrix) -> Formula:
    if len(block) > MOST_BY_FORMULA:
        return OnEigenvalues(
            block,
            lambda zs: zero(*(z.im for z in zs)),
            lambda zs, _: REAL - abs(_scaled(zs).imag).max(axis=-1),
            _colliding,
        )
    return nonnegative(*_hermite_minors(matrices.characteristic(block)))


def some_complex(block: Matrix) -> Formula:
    if len(block) > MOST_BY_FORMULA:
        return OnEigenvalues(
            block,
            lambda zs: any_of(*(positive(z.im) for z in zs)),
            lambda zs, _: _scaled(zs).imag.max(axis=-1) - REAL,
            _colliding,
        )
    return any_of(*(positive(-minor) for minor in _hermite_minors(matrices.characteristic(block))))


def _hermite_minors(a: Sequence[Expr]) -> list[Expr]:
    """All roots are real exactly when none of these is negative."""
    n = len(a)
    if n <= 2:
        return [a[0] ** 2 - 4 * a[1]] if n == 2 else []
    if n == 3:
        b, c, d = a
        return [b**2 * c**2 - 4 * c**3 - 4 * b**3 * d - 27 * d**2 + 18 * b * c * d]
    H = _hermite(a)
    return [
        matrices.determinant(matrices.submatrix(H, r, r))
        for k in range(2, n + 1)
        for r in combinations(range(n), k)
    ]


def _hermite(a: Sequence[Expr]) -> Matrix:
    n = len(a)
    p = [S(n)]  # Newton's power sums
    for k in range(1, 2 * n - 1):
        p.append(-Add(*(a[i - 1] * (p[k - i] if i < k else k) for i in range(1, min(k, n) + 1))))
    return tuple(tuple(p[i + j] for j in range(n)) for i in range(n))
