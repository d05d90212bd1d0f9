"""Linear algebra and polynomial roots on numbers: exact where they are fractions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import flint

from symcheck.verify.evaluation import from_flint
from symcheck.verify.numbers import DIGITS, ROUNDING, Beyond, inexact, mp, over, times, total
from symcheck.verify.work import charge, doubt, shared

Rows = Sequence[Sequence[Any]]
BLURRED = mp.mpf(10) ** -30  # a repeated eigenvalue keeps only a share of the digits


def inner(left: Iterable[Any], right: Iterable[Any]) -> Any:
    return total([times(a, b) for a, b in zip(left, right, strict=True)])


def transposed(rows: Rows) -> list[list[Any]]:
    return [list(each) for each in zip(*rows, strict=True)]


def shifted(rows: Rows, by: Any) -> list[list[Any]]:
    """The matrix less this multiple of the identity."""
    return [[total([v, -by]) if i == j else v for j, v in enumerate(row)] for i, row in enumerate(rows)]


def kernel(rows: Rows) -> list[list[Any]]:
    """A basis of the null space. Each vector has a 1 at a column that depends on those before it."""
    rest, width = [list(row) for row in rows], len(rows[0])
    charge(10 * len(rest) * width**2)
    pivots: dict[int, list[Any]] = {}
    for j in range(width):
        if not (usable := [i for i, row in enumerate(rest) if row[j]]):
            continue
        top = rest.pop(max(usable, key=lambda i: abs(inexact(rest[i][j]))))
        top = [over(v, top[j]) for v in top]
        for row in (*rest, *pivots.values()):
            row[:] = [total([v, -times(row[j], t)]) for v, t in zip(row, top, strict=True)]
        pivots[j] = top
    return [
        [-pivots[j][k] if j in pivots else Fraction(j == k) for j in range(width)]
        for k in range(width)
        if k not in pivots
    ]


def solved(rows: Rows, right: Sequence[Any], *, only: bool = True) -> list[Any]:
    """The solution of a linear system; without `only`, any one of them."""
    basis = kernel([[*row, -b] for row, b in zip(rows, right, strict=True)])
    if not basis or not basis[-1][-1] or (only and len(basis) > 1):
        raise Beyond("a linear system is singular here")
    return basis[-1][:-1]


def rational(value: Any) -> Any:
    if isinstance(value, Fraction):
        return flint.fmpq(value.numerator, value.denominator)
    mantissa, exponent = abs(value.man), value.exp
    if abs(exponent) > 10**4:
        raise Beyond("a number is too large or too small")
    return flint.fmpq(-int(mantissa) if value < 0 else int(mantissa)) * flint.fmpq(2) ** int(exponent)


def irreducible(polynomial: Any) -> Any:
    """The factors, with their multiplicities. It pays for their roots too."""
    whole = polynomial.numer()
    charge(whole.degree() ** 2 * (40 + whole.height_bits() // 20))
    return whole.factor()[1]


def zeros(polynomial: Any) -> list[Any]:
    """The complex roots of a rational polynomial, each as often as it counts."""
    return list(_zeros(tuple(polynomial.coeffs())))


@shared
def _zeros(coefficients: tuple[Any, ...]) -> list[Any]:
    found = []
    for factor, count in irreducible(flint.fmpq_poly(list(coefficients))):
        if factor.degree() == 1:
            found += [Fraction(-int(factor[0]), int(factor[1]))] * count
            continue
        is_even = not any(factor.coeffs()[1::2])
        with flint.ctx.workprec(4 * DIGITS):
            for root, _ in factor.complex_roots():
                real = from_flint(root.real)
                if root.real.contains(0):
                    real = mp.zero
                    if not is_even:
                        doubt(ROUNDING)
                found += [real if root.imag.is_zero() else mp.mpc(real, from_flint(root.imag))] * count
    return found


def real_zeros(polynomial: Any) -> list[Any]:
    """The distinct real roots, in order."""
    found = (at_real_zeros(f, [flint.fmpq_poly([0, 1]) % f]) for f, _ in irreducible(polynomial))
    return sorted((root for roots in found for (root,) in roots), key=inexact)


def at_real_zeros(factor: Any, polynomials: Sequence[Any]) -> list[list[Any]]:
    """Their values at each real root of an irreducible polynomial, whose degree is above theirs."""
    if factor.degree() == 1:
        return [[from_flint(f[0]) for f in polynomials]]
    bits = 4 * DIGITS
    while True:
        with flint.ctx.workprec(2 * bits):
            values = [
                [f.numer()(root) / f.denom() if f.degree() > 0 else f[0] for f in polynomials]
                for root in _real_balls(factor, bits + bits // 2)
            ]
            balls = (v for row in values for v in row if isinstance(v, flint.arb))
            if all(ball.rel_accuracy_bits() >= 4 * DIGITS for ball in balls):
                return [[*map(from_flint, row)] for row in values]
        bits *= 2
        charge(factor.degree() ** 2 * bits // 10)


def _real_balls(factor: Any, bits: int) -> list[Any]:
    """Only the real roots are narrowed, by the interval Newton method."""

    def isolated(bits: int) -> list[Any]:
        with flint.ctx.workprec(bits):
            return [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]

    balls, slope = isolated(53), factor.derivative()
    for _ in range((bits // 30).bit_length()):
        balls = [ball.mid() - factor(ball.mid()) / slope(ball) for ball in balls]
    is_narrow = all(ball.is_finite() and ball.rel_accuracy_bits() >= bits for ball in balls)
    return balls if is_narrow else isolated(bits)


def spectrum(rows: Rows) -> list[Any]:
    """The eigenvalues, with a part that may be only rounding error set to zero."""
    charge(5 * len(rows) ** 3)
    values = zeros(flint.fmpq_mat([[rational(v) for v in row] for row in rows]).charpoly())
    if all(isinstance(v, Fraction) for row in rows for v in row):
        return values
    noise = BLURRED * max(abs(inexact(v)) for row in rows for v in row)
    halves = [(mp.re(v), mp.im(v)) for v in map(inexact, values)]
    if any(abs(real) <= noise or 0 < abs(imaginary) <= noise for real, imaginary in halves):
        doubt(ROUNDING)
    return [mp.mpc(*(part if abs(part) > noise else 0 for part in pair)) for pair in halves]


def same_eigenvalue(left: Any, right: Any) -> bool:
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return left == right
    left, right = inexact(left), inexact(right)
    gap, size = abs(left - right), max(abs(left), abs(right))
    if gap <= 10**10 * BLURRED * size:
        doubt(ROUNDING)
    return bool(gap <= BLURRED * size)
