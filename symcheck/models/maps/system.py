"""The map x -> F(x)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Self

from symcheck.algebra.building import minus
from symcheck.algebra.dynamics import TIME
from symcheck.algebra.expressions import Expr, Greatest, Least, Magnitude, size, subterms
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.writing import equation
from symcheck.certificates.lemmas import Lemmas
from symcheck.figures.orbit_diagrams import orbit_diagram
from symcheck.finding import Step
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.diagrams import Diagram
from symcheck.models.eigenvalues import blocks_of
from symcheck.models.linearisation import Linearisation
from symcheck.models.maps.bifurcations import CONDITIONS
from symcheck.models.maps.doublings import cascade
from symcheck.models.maps.jury import UnitDisc
from symcheck.models.maps.theorems import MapTheorems
from symcheck.models.normal_forms import Expansion
from symcheck.models.ode.doublings import Search
from symcheck.models.system import DynamicalSystem
from symcheck.models.theorems import Theorems
from symcheck.numerics import Run
from symcheck.numerics.cascades import Cascade
from symcheck.numerics.maps import Orbit
from symcheck.plot import Plot
from symcheck.solver.formula import TRUE, Formula

LONGEST = 400  # leaves of an iterate that is still written down


class Map(DynamicalSystem):
    def residual(self) -> Vector:
        return tuple(map(minus, self.f, self.x))

    def rate(self, V: Expr) -> Expr:
        return minus(self.at(self.f)(V), V)

    def change(self, name: object) -> str:
        return f"next({name}) - {name}"

    def rate_step(self, name: str, rate: Expr) -> Step:
        return Step("In one step,", equation(self.change(name), rate))

    @property
    def keeps_null_sets(self) -> bool:
        """A map that is cut off by a maximum may send an open set to one point."""
        return not any(isinstance(term, Least | Greatest | Magnitude) for term in subterms(*self.f))

    @property
    def clocked(self) -> Self:
        return replace(self, x=(*self.x, TIME), f=(*self.f, TIME + 1))

    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        return UnitDisc(blocks_of(J))

    def crossing(self, word: str, at: Expansion) -> Criterion:
        return CONDITIONS[word](at)

    def successors(self, point: Vector) -> list[Vector]:
        first = tuple(map(self.at(point), self.f))
        second = tuple(map(self.at(first), self.f))
        return [first, second] if sum(map(size, second)) <= LONGEST else [first]

    def theorems(self, start: Vector, hypotheses: Formula, promised: Formula = TRUE) -> Theorems:
        return MapTheorems(self, start, Lemmas.plain(hypotheses))

    def simulate(self, values: Mapping[Expr, float], start: Sequence[float], patience: int) -> Run:
        return Orbit(self.x, self.f, values, start, patience)

    def doublings(self, search: Search) -> Cascade:
        return cascade(self, search)

    def orbit_diagram(
        self,
        p: Expr,
        values: Mapping[Expr, float],
        span: tuple[float, float],
        start: Sequence[float] | None,
        claimed: Sequence[float],
        computed: Sequence[float],
    ) -> list[Plot]:
        return orbit_diagram(self.x, self.f, p, values, span, start, claimed, computed)

    def diagram(self, wanted: Diagram) -> list[Plot]:
        near = wanted.through and [1.01 * c or 0.01 for c in wanted.through]
        return self.orbit_diagram(wanted.p, wanted.values, wanted.span, near, wanted.claimed, wanted.computed)
