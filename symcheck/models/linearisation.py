"""What the linearisation at a steady state says of its stability."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.building import polynomial_at, times
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.expressions import Expr, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, flattened
from symcheck.algebra.writing import listed, readable, text, tidy, written
from symcheck.certificates.local_stability import never_attracts, never_escapes
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.models import hurwitz
from symcheck.models.eigenvalues import Complex, blocks_of, eigenvalues_at, spectrum_text
from symcheck.models.large_blocks import MOST_FOR_PROOFS
from symcheck.solver.formula import Formula, Note, Proof, all_of, any_of, denied, nonnegative, recorded, zero
from symcheck.solver.shortcuts import refutable
from symcheck.solver.truth import Truth, by_cases


class LeastDelay(NamedTuple):
    """The least delay at which a pair of roots is on the axis, or None."""

    at: Callable[[Case], Expr | None]
    formulas: list[tuple[Formula, Expr | None]]  # each with the condition under which it holds


@dataclass(frozen=True)
class Linearisation(ABC):
    """A Jacobian by its diagonal blocks. A `Truth` here passes over the edge of stability."""

    blocks: list[Matrix]
    on_the_edge: ClassVar[str] = "an eigenvalue on the imaginary axis"

    @property
    @abstractmethod
    def attracting(self) -> Formula: ...

    @property
    @abstractmethod
    def escaping(self) -> Formula: ...

    @property
    @abstractmethod
    def edge(self) -> Formula | None:
        """True wherever a root is on the edge; None if that is too long to write down."""

    @abstractmethod
    def note(self, where: str, case: Case) -> Note:
        """The roots at a case, and what they mean."""

    @abstractmethod
    def conditions(self, J: Matrix) -> Iterator[Step]:
        """What stability takes."""

    @property
    def stable(self) -> Truth:
        return Truth(self.attracting, self.escaping)

    @property
    def saddle(self) -> Truth:
        raise Unsupported("This kind of model has no saddles.")

    @property
    def source(self) -> Truth:
        raise Unsupported("This kind of model has no sources.")

    @property
    def patterned(self) -> Truth:
        """Stable if space is left out, and unstable with it."""
        raise Unsupported("This kind of model has no space.")

    @property
    def real(self) -> Truth:
        return Truth(
            all_of(*map(hurwitz.all_real, self.blocks)), any_of(*map(hurwitz.some_complex, self.blocks))
        )

    def characteristic(self, s: Expr) -> Expr:
        """The function whose roots decide."""
        return times(*(polynomial_at([*matrices.characteristic(b)[::-1], S.One], s) for b in self.blocks))

    def least_delay(self, tau: Expr) -> LeastDelay | None:
        """None unless algebra gives it."""
        return None

    def spectrum(self, case: Case) -> list[Complex]:
        found = (z for block in self.blocks for z in eigenvalues_at(block, case))
        return sorted(found, key=lambda z: (-case.approximately(z.re), -case.approximately(z.im)))

    def lemmas(self, x: Vector, point: Vector, J: Matrix) -> Proof:
        """For the certificate of a proof."""
        return Proof()

    def working(self, name: str, J: Matrix) -> Iterator[Step]:
        if name and len(J) <= 5 and (matrix := written(J)):
            yield Step(f"The Jacobian at {name} is", matrix)
        if symbols_in(flattened(J)) or len(J) <= 4:
            yield from self.conditions(J)


def coefficients_of(block: Matrix, J: Matrix) -> Step:
    n = len(block)
    if n == 1:
        return Step("One eigenvalue is", readable(block[0][0]))
    names = listed(f"a{k + 1}" for k in range(n))
    whole = "the matrix" if n == len(J) else f"a {n} by {n} diagonal block"
    return Step(
        f"The characteristic polynomial of {whole} has the coefficients {names}:",
        written(matrices.characteristic(block)),
    )


class HalfPlane(Linearisation):
    """The criterion of an ODE: every eigenvalue lies left of the imaginary axis."""

    @classmethod
    def of(cls, J: Matrix) -> HalfPlane:
        return cls(blocks_of(J))

    def __neg__(self) -> HalfPlane:
        return HalfPlane([matrices.scaled(S.NegativeOne, block) for block in self.blocks])

    @property
    def attracting(self) -> Formula:
        return all_of(*map(hurwitz.all_left, self.blocks))

    @property
    def escaping(self) -> Formula:
        return any_of(*map(hurwitz.some_right, self.blocks))

    @property
    def stable(self) -> Truth:
        left = (_with_shortcut(hurwitz.all_left(block), never_attracts, block) for block in self.blocks)
        right = (_with_shortcut(hurwitz.some_right(block), never_escapes, block) for block in self.blocks)
        return Truth(all_of(*left), any_of(*right))

    @property
    def saddle(self) -> Truth:
        return Truth(all_of(self.escaping, (-self).escaping), any_of(self.attracting, (-self).attracting))

    @property
    def source(self) -> Truth:
        return (-self).stable

    @property
    def edge(self) -> Formula | None:
        if any(len(block) > MOST_FOR_PROOFS for block in self.blocks):
            return None
        polynomials = map(matrices.characteristic, self.blocks)
        return any_of(*(zero(e) for a in polynomials for e in (a[-1], matrices.hurwitz(a, len(a) - 1))))

    def lemmas(self, x: Vector, point: Vector, J: Matrix) -> Proof:
        """Each block of J, with the states that it belongs to and its characteristic polynomial."""
        proof = Proof()
        for group, block in zip(matrices.block_indices(matrices.each(tidy, J)), self.blocks, strict=True):
            a = matrices.characteristic(block) if len(block) <= hurwitz.MOST_BY_FORMULA else ()
            states, matrix = [x[i] for i in group], flattened(block)
            proof += recorded(
                "block",
                point=point,
                states=states,
                matrix=matrix,
                coefficients=a if all(map(text, a)) else (),
            )
        return proof

    def note(self, where: str, case: Case) -> Note:
        spectrum = self.spectrum(case)
        found = f"The eigenvalues {where} are {spectrum_text(spectrum)}."
        try:
            sides = {case.sign(z.re) for z in spectrum}
        except Indistinct:
            return Note(found)
        shape = "node" if all(z.im == 0 for z in spectrum) else "focus"
        kinds = {
            (-1,): f" All have negative real part, so it is a stable {shape}.",
            (1,): f" All have positive real part, so it is an unstable {shape}.",
            (-1, 1): " Their real parts have both signs, so it is a saddle, and unstable.",
        }
        other = (
            " One has positive real part, so it is unstable." if 1 in sides else " One has real part zero."
        )
        return Note(found + kinds.get(tuple(sorted(sides)), other))

    def conditions(self, J: Matrix) -> Iterator[Step]:
        for block in (block for block in self.blocks if len(block) <= hurwitz.MOST_BY_FORMULA):
            yield coefficients_of(block, J)
            if (n := len(block)) > 1:
                yield Step("Its roots all lie left of the axis exactly when", _HURWITZ[n])
            a = matrices.characteristic(block)
            if n > 2 and 0 < len(value := readable(hurwitz.conditions(a)[f"H{n - 1}"])) < 600:
                yield Step("Here", f"{_DETERMINANT[n]} == {value}")


def is_cooperative(block: Matrix) -> Formula:
    """Then its rightmost eigenvalue is real, by Perron and Frobenius."""
    return nonnegative(*(a for i, row in enumerate(block) for j, a in enumerate(row) if i != j))


def as_ordinary(harmless: Formula, block: Matrix, otherwise: Truth) -> Truth:
    """The stability of a block, which is that of an ODE wherever the kind's own feature is harmless."""
    return by_cases(HalfPlane([block]).stable.where(harmless), otherwise.where(denied(harmless)))


def _with_shortcut(
    formula: Formula, refute: Callable[[Matrix, Formula], Proof | None], block: Matrix
) -> Formula:
    return (
        refutable(formula, partial(refute, block))
        if len(block) > 2 and symbols_in(flattened(block))
        else formula
    )


_DETERMINANT = {3: "a1*a2 - a3", 4: "a1*a2*a3 - a3^2 - a1^2*a4"}
_HURWITZ = {
    2: "a1 > 0 and a2 > 0",
    3: f"a1 > 0 and a3 > 0 and {_DETERMINANT[3]} > 0",
    4: f"a1 > 0 and a2 > 0 and a4 > 0 and {_DETERMINANT[4]} > 0",
}
