"""Where the multipliers of a fixed point lie.

The roots z of a polynomial lie inside the unit circle exactly when, with z = (1 + s)/(1 - s), the roots s
lie left of the axis. So Jury's conditions are Hurwitz's for the transformed polynomial.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import comb

import numpy as np
from sympy import S

from symcheck import figures
from symcheck.algebra import matrices
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.expressions import Expr, square_root
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.writing import decimal, listed
from symcheck.finding import Step
from symcheck.models import hurwitz
from symcheck.models.eigenvalues import Complex, spectrum_text
from symcheck.models.large_blocks import MOST_FOR_PROOFS, OnEigenvalues
from symcheck.models.linearisation import Linearisation, coefficients_of
from symcheck.solver.formula import Formula, Note, all_of, any_of, denied, nonzero, positive, zero
from symcheck.solver.truth import Truth

_JURY = {
    2: "1 + a1 + a2 > 0 and 1 - a1 + a2 > 0 and a2 < 1",
    3: "1 + a1 + a2 + a3 > 0 and 1 - a1 + a2 - a3 > 0 and abs(a3) < 1 and 1 - a2 + a1*a3 - a3^2 > 0",
}


def transformed(p: Sequence[Expr]) -> Vector:
    """The coefficients of (1 - s)^n p((1 + s)/(1 - s)), highest first. They run from +-p(-1) to p(1)."""
    n = len(p) - 1

    def weight(j: int, power: int) -> Expr:
        return S(sum((-1) ** i * comb(j, i) * comb(n - j, power - i) for i in range(power + 1)))

    return tuple(matrices.inner([weight(j, n - k) for j in range(n + 1)], p) for k in range(n + 1))


def _polynomial(block: Matrix) -> Vector:
    return (S.One, *matrices.characteristic(block))


def _all_inside(p: Sequence[Expr]) -> Formula:
    """Of the roots of a polynomial whose leading coefficient is positive."""
    c0, *c = transformed(p)
    return positive(c0, *hurwitz.conditions(c, c0).values())


def _some_outside(p: Sequence[Expr]) -> Formula:
    c0, *c = transformed(p)
    return hurwitz.root_to_the_right(c, c0)


def _on_the_circle(a: Sequence[Expr]) -> Vector:
    """One of these vanishes wherever a root lies there."""
    c0, *c = transformed((S.One, *a))
    return c0, c[-1], matrices.hurwitz(c, len(c) - 1, c0)


def _gap(z: Complex) -> Expr:
    return z.re**2 + z.im**2 - 1


def lie(block: Matrix, side: int, *, every: bool) -> Formula:
    """That every multiplier, or else some, lies inside (-1) or outside (1)."""
    p = _polynomial(block)

    def formula() -> Formula:
        condition = _all_inside if every else _some_outside
        if (side < 0) == every:
            return condition(p)
        # The reversed polynomial has the reciprocal roots.
        ways = (all_of(positive(k * p[-1]), condition([k * a for a in p[::-1]])) for k in (1, -1))
        return any_of(*ways, *[zero(p[-1])] * (not every))

    if len(block) <= hurwitz.MOST_BY_FORMULA:
        return formula()
    return OnEigenvalues(
        block,
        lambda zs: (all_of if every else any_of)(*(positive(side * _gap(z)) for z in zs)),
        lambda zs, _: (np.min if every else np.max)(side * (abs(zs) - 1) / (abs(zs) + 1), axis=-1),
        lambda a: nonzero(*_on_the_circle(a)),
        formula if every else (lambda: denied(_all_inside(p))) if side > 0 else all_of,
    )


class UnitDisc(Linearisation):
    on_the_edge = "a multiplier on the unit circle"

    def _all(self, side: int) -> Formula:
        return all_of(*(lie(block, side, every=True) for block in self.blocks))

    def _some(self, side: int) -> Formula:
        return any_of(*(lie(block, side, every=False) for block in self.blocks))

    @property
    def attracting(self) -> Formula:
        return self._all(-1)

    @property
    def escaping(self) -> Formula:
        return self._some(1)

    @property
    def saddle(self) -> Truth:
        return Truth(all_of(self._some(1), self._some(-1)), any_of(self._all(-1), self._all(1)))

    @property
    def source(self) -> Truth:
        return Truth(self._all(1), self._some(-1))

    @property
    def edge(self) -> Formula | None:
        if any(len(block) > MOST_FOR_PROOFS for block in self.blocks):
            return None
        return any_of(*(zero(e) for block in self.blocks for e in _on_the_circle(_polynomial(block)[1:])))

    def note(self, where: str, case: Case) -> Note:
        spectrum = self.spectrum(case)
        moduli = listed(decimal(square_root(_gap(z) + 1), 7) for z in spectrum)
        found = f"The multipliers {where} are {spectrum_text(spectrum)}"
        found += "." if all(z.im == 0 for z in spectrum) else f", with the moduli {moduli}."
        try:
            sides = tuple(sorted({case.sign(_gap(z)) for z in spectrum}))
        except Indistinct:
            return Note(found)
        kinds = {
            (-1,): "All lie inside the unit circle, so it is stable.",
            (1,): "All lie outside the unit circle, so it is a source, and unstable.",
            (-1, 1): "They lie on both sides of the unit circle, so it is a saddle, and unstable.",
        }
        other = "One lies outside the unit circle, so it is unstable." if 1 in sides else "One has modulus 1."
        circle = np.exp(2j * np.pi * np.linspace(0, 1, 120))
        roots = [z.approximately(case) for z in spectrum]
        draw = partial(figures.root_plane, "multipliers", roots, lambda _: circle, "the unit circle")
        return Note(f"{found} {kinds.get(sides, other)}", draw=draw)

    def conditions(self, J: Matrix) -> Iterator[Step]:
        for block in (block for block in self.blocks if len(block) <= hurwitz.MOST_BY_FORMULA):
            yield coefficients_of(block, J)
            if len(block) in _JURY:
                yield Step(
                    "By Jury, its roots all lie inside the unit circle exactly when", _JURY[len(block)]
                )
