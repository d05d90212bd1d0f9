"""The Itô equation dx = f(x) dt + G(x) dW. Its steady states and their stability are those of the drift."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from symcheck.algebra import matrices
from symcheck.algebra.building import plus
from symcheck.algebra.expressions import Expr, derivative
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.differential import Differential
from symcheck.models.linearisation import HalfPlane, Linearisation
from symcheck.models.system import Reader
from symcheck.paper import Model


@dataclass(frozen=True)
class Noise(Differential):
    G: Matrix

    @classmethod
    def of(cls, x: Vector, f: Vector, model: Model, read: Reader) -> Self:
        return cls(x, f, tuple(tuple(map(read, row)) for row in model.noise))

    def only(self, states: Iterable[Expr]) -> Self:
        return self

    def rate(self, V: Expr) -> Expr:
        """Itô's formula: the gradient times f, and g.Hg/2 for each column g of G and the Hessian H."""
        H = matrices.jacobian([derivative(V, x) for x in self.x], self.x)
        spread = (matrices.inner(g, matrices.applied(H, g)) / 2 for g in matrices.transposed(self.G))
        return plus(self.dot(V), *spread)

    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        return HalfPlane.of(J)
