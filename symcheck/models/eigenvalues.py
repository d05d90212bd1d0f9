"""The eigenvalues of a matrix at one case."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import acb, acb_mat, arb, ctx, fmpq_poly
from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.constants import Enclosed, from_fmpq, to_fmpq
from symcheck.algebra.expressions import Expr, quotient, square_root
from symcheck.algebra.matrices import Matrix, each, flattened
from symcheck.algebra.writing import decimal, listed, tidy


class Complex(NamedTuple):
    re: Expr
    im: Expr = S.Zero

    def plus(self, other: Complex) -> Complex:
        return Complex(self.re + other.re, self.im + other.im)

    def times(self, other: Complex) -> Complex:
        return Complex(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)

    def approximately(self, case: Case) -> complex:
        return complex(case.approximately(self.re), case.approximately(self.im))

    def power(self, k: int) -> Complex:
        if k < 0:
            norm = self.re**2 + self.im**2
            return Complex(quotient(self.re, norm), quotient(-self.im, norm)).power(-k)
        return Complex(S.One) if k == 0 else self.times(self.power(k - 1))


def blocks_of(J: Matrix) -> list[Matrix]:
    """The diagonal blocks, once entries that are zero in disguise are found."""
    return matrices.diagonal_blocks(each(tidy, J))


def eigenvalues_at(J: Matrix, case: Case) -> list[Complex]:
    """With multiplicities; exact where there is a formula, and otherwise certified intervals."""
    found: list[Complex] = []
    for block in matrices.diagonal_blocks(each(case.value, J)):
        exact = all(e.is_Rational for e in flattened(block))
        if len(block) <= 2:
            found += _by_formula(matrices.characteristic(block), case)
        elif exact:
            found += _of_rationals(block)
        else:
            found += _by_balls(block, case)
    return sorted(found, key=lambda z: (-case.approximately(z.re), -case.approximately(z.im)))


@lru_cache(maxsize=64)
def _of_rationals(block: Matrix) -> tuple[Complex, ...]:
    """Kept, since the verdict, its reason and its picture each ask."""
    found: list[Complex] = []
    for f, k in fmpq_poly([*map(to_fmpq, reversed(matrices.characteristic(block))), 1]).factor()[1]:
        monic = [from_fmpq(c / f.leading_coefficient()) for c in reversed(f.coeffs()[:-1])]
        with ctx.workprec(256):
            roots = (
                _by_formula(monic, Case({}))
                if len(monic) <= 2
                else [_enclosed(z) for z, _ in f.complex_roots()]
            )
        found += roots * int(k)
    return tuple(found)


def _by_formula(a: Sequence[Expr], case: Case) -> list[Complex]:
    if len(a) == 1:
        return [Complex(-a[0])]
    D = a[0] ** 2 / 4 - a[1]
    side = case.sign(D)
    root = square_root(side * D)
    return [Complex(-a[0] / 2 + k * root) if side >= 0 else Complex(-a[0] / 2, k * root) for k in (1, -1)]


def _by_balls(block: Matrix, case: Case) -> list[Complex]:
    with ctx.workprec(400):
        try:
            roots = acb_mat([[acb(case.ball(e, 1024)) for e in row] for row in block]).eig(multiple=True)
        except ValueError:
            raise Indistinct(tiny=False) from None
        # A real matrix's simple eigenvalue is real if its mirror image meets no other.
        alone = [sum(z.conjugate().overlaps(w) for w in roots) == 1 and z.imag.contains(0) for z in roots]
        return [_enclosed(acb(z.real, arb(0)) if real else z) for z, real in zip(roots, alone, strict=True)]


def _enclosed(z: acb) -> Complex:
    return Complex(*(S.Zero if part.is_zero() else Enclosed(part) for part in (z.real, z.imag)))


def spectrum_text(spectrum: Sequence[Complex]) -> str:
    def one(z: Complex) -> str:
        re, im = decimal(z.re, 7), decimal(z.im, 7)
        return re if im == "0" else f"{re} - {im[1:]}i" if im[0] == "-" else f"{re} + {im}i"

    return listed(map(one, spectrum))
