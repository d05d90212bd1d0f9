"""What the kinds of model in continuous time share."""

from __future__ import annotations

from abc import ABC
from collections.abc import Mapping

from symcheck.algebra.expressions import Expr, Signs
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.models.centre_manifold import by_nonlinear_terms
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.system import DynamicalSystem
from symcheck.solver.formula import FALSE, Formula, all_of
from symcheck.solver.truth import Truth


class Differential(DynamicalSystem, ABC):
    """A steady state is a zero of the right sides."""

    @property
    def is_ordinary(self) -> Formula:
        """Where its stability is that of x' = f(x), as with no delay."""
        return all_of()

    def residual(self) -> Vector:
        return self.f

    def rate(self, V: Expr) -> Expr:
        return self.dot(V)

    def by_nonlinear_terms(
        self, point: Vector, levels: LevelSets, J: Matrix, domains: Mapping[Expr, Signs] | None
    ) -> tuple[Truth, Formula]:
        if (ordinary := self.is_ordinary) == FALSE:
            return Truth(FALSE, FALSE), FALSE
        found, neutral = by_nonlinear_terms(self, point, levels, J, domains)
        return found.where(ordinary), all_of(ordinary, neutral)
