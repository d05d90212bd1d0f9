"""The Caputo system D^alpha x = f(x), with 0 < alpha <= 1.

Matignon's theorem (1996): a steady state is stable if every eigenvalue has |arg| > alpha pi/2, and unstable
if one that is not zero has less.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from sympy import S, Symbol, atan, cos, pi

from symcheck import figures
from symcheck.algebra import matrices
from symcheck.algebra.building import polynomial_at
from symcheck.algebra.cases import Case
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, apply, quotient, symbols_of
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.types import Array
from symcheck.algebra.writing import decimal, text
from symcheck.certificates.lemmas import Lemmas
from symcheck.finding import Step
from symcheck.models import hurwitz
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.diagrams import Diagram
from symcheck.models.differential import Differential
from symcheck.models.eigenvalues import Complex, blocks_of, spectrum_text
from symcheck.models.large_blocks import OnEigenvalues
from symcheck.models.linearisation import Linearisation, as_ordinary, coefficients_of, is_cooperative
from symcheck.models.normal_forms import Expansion
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.models.quasi_positivity import QuasiPositive
from symcheck.models.system import Exit, Reader
from symcheck.models.theorems import Theorems
from symcheck.models.watch import Watch
from symcheck.models.watched_crossings import watched
from symcheck.numerics import Run
from symcheck.numerics.caputo import CaputoRun
from symcheck.paper import Model
from symcheck.plot import Plot
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Note,
    all_of,
    any_of,
    defined,
    exists,
    nonnegative,
    positive,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth, every

EDGE = "the edge of Matignon's sector"


def critical_order(spectrum: Sequence[Complex], case: Case) -> Expr:
    """(2/pi) min |arg|, of eigenvalues that are not zero."""
    orders = (
        S(1 - case.sign(z.re)) if z.im == 0 else 1 - 2 * apply(atan, quotient(z.re, z.im)) / pi
        for z in spectrum
        if case.sign(z.im) >= 0
    )
    return min(orders, key=case.approximately)


def _quadratic(a1: Expr, a2: Expr, c: Expr) -> Truth:
    """Both roots of s^2 + a1 s + a2 lie outside the sector whose half angle has the cosine c >= 0."""
    room = 4 * c**2 * a2 - a1**2
    return Truth(
        all_of(positive(a2), any_of(positive(a1), positive(room))),
        any_of(positive(-a2), positive(-a1, -room)),
    )


@dataclass(frozen=True)
class Sector(Linearisation):
    order: Expr
    on_the_edge = f"an eigenvalue on {EDGE}"

    @property
    def c(self) -> Expr:
        return apply(cos, pi * self.order / 2)

    def _one(self, z: Complex) -> Truth:
        return (
            _quadratic(-2 * z.re, z.re**2 + z.im**2, self.c)
            if z.im != 0
            else Truth(positive(-z.re), positive(z.re))
        )

    def _implied(self, block: Matrix, stable: bool) -> Formula:
        a = matrices.characteristic(block)
        n, r = len(a), Symbol("'root")
        if stable:
            found = positive(a[-1])
        else:
            # With no negative coefficient, no root lies within the angle pi/n of the positive axis.
            wide = any_of(positive(n * self.order - 2), *(positive(-c) for c in a))
            found = all_of(wide, hurwitz.some_right(block))
        if n != 3:
            return found
        # A cubic has a real root -r, which leaves a quadratic.
        rest = _quadratic(a[0] - r, a[1] - r * (a[0] - r), self.c).side(stable)
        factored = exists([r], all_of(nonnegative(r), zero(polynomial_at([*a[::-1], S.One], -r)), rest))
        return all_of(found, factored if stable else any_of(positive(-a[2]), factored))

    def _block(self, block: Matrix) -> Truth:
        if len(block) == 2:
            a1, a2 = matrices.characteristic(block)
            own = _quadratic(a1, a2, self.c)
            return own if self.order != 1 else as_ordinary(TRUE, block, own)

        oracles = Truth(self._oracle(block, stable=True), self._oracle(block, stable=False))
        return as_ordinary(any_of(zero(self.order - 1), is_cooperative(block)), block, oracles)

    def _oracle(self, block: Matrix, *, stable: bool) -> Formula:
        def room(zs: Array, at: Floats) -> Array:
            return (np.abs(np.angle(zs)).min(axis=-1) / np.pi - at(self.order) / 2) * (1 if stable else -1)

        def exactly(spectrum: list[Complex]) -> Formula:
            return every(*map(self._one, spectrum)).side(stable)

        return OnEigenvalues(block, exactly, room, None, partial(self._implied, block, stable), (self.order,))

    @property
    def stable(self) -> Truth:
        return every(*map(self._block, self.blocks))

    @property
    def attracting(self) -> Formula:
        return self.stable.holds

    @property
    def escaping(self) -> Formula:
        return self.stable.fails

    @property
    def edge(self) -> Formula | None:
        return None

    def note(self, where: str, case: Case) -> Note:
        spectrum, angle = self.spectrum(case), np.pi / 2 * case.approximately(self.order)
        reason = f"The eigenvalues {where} are {spectrum_text(spectrum)}."
        if any(holds(zero(*z), case).value for z in spectrum):
            return Note(reason)
        critical = critical_order(spectrum, case)
        is_below = case.approximately(critical - self.order) > 0
        limit, order = decimal(critical, 7), decimal(case.put(self.order), 7)
        reason += f" The critical order is {limit}, so at {order} it is {'' if is_below else 'not '}stable."
        roots, rays = (
            [z.approximately(case) for z in spectrum],
            np.exp(1j * angle * np.array([1, 0, -1])) * [1, 0, 1],
        )
        return Note(reason, draw=partial(figures.root_plane, "eigenvalues", roots, lambda r: r * rays, EDGE))

    def conditions(self, J: Matrix) -> Iterator[Step]:
        yield Step(
            "By Matignon's theorem, it is stable if every eigenvalue has an angle beyond the order times π/2."
        )
        for block in (block for block in self.blocks if len(block) <= hurwitz.MOST_BY_FORMULA):
            yield coefficients_of(block, J)
            if len(block) == 2 and (c := text(self.c)):
                yield Step(
                    "Both roots have such an angle exactly when", f"a2 > 0 and a1 + 2*sqrt(a2)*({c}) > 0"
                )


@dataclass(frozen=True)
class Fractional(Differential):
    order: Expr

    @classmethod
    def of(cls, x: Vector, f: Vector, model: Model, read: Reader) -> Self:
        return cls(x, f, S.One if model.order is None else read(model.order))

    @property
    def parameters(self) -> frozenset[Expr]:
        return super().parameters | symbols_of(self.order)

    @property
    def is_ordinary(self) -> Formula:
        return TRUE if self.order == 1 else FALSE

    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        return Sector(blocks_of(J), self.order)

    def _watch(self, x: Vector, f: Vector, p: Expr) -> Watch:
        blocks = map(QuasiPolynomial.of, matrices.diagonal_blocks(matrices.jacobian(f, x)))
        return Watch(x, f, p, tuple(blocks), pi * self.order / 2, EDGE)

    def crossing(self, word: str, at: Expansion) -> Criterion:
        return watched(self._watch(at.x, at.f, at.p), at)

    def diagram(self, wanted: Diagram) -> list[Plot]:
        return self._watch(self.x, self.f, wanted.p).picture(wanted)

    def leaves(self, g: Expr, point: Vector, past: Formula, *, at_once: bool) -> Exit:
        """From its start, a solution moves in the direction of f."""
        at = self.at(point)
        rate = at(self.dot(g))
        return Exit(all_of(zero(at(g)), defined(*map(at, self.f)), positive(-rate)), rate)

    def theorems(self, start: Vector, hypotheses: Formula, promised: Formula = TRUE) -> Theorems:
        return QuasiPositive(self, Lemmas.plain(hypotheses), TRUE)

    def simulate(self, values: Mapping[Expr, float], start: Sequence[float], patience: int) -> Run:
        order = float(Floats({p: np.float64(value) for p, value in values.items()})(self.order))
        return CaputoRun(self.x, self.f, order, values, start, patience)
