"""The system x' = f(x)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import ctx

from symcheck import figures
from symcheck.algebra.budget import charge, remembered, unmetered
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.evaluation import Balls
from symcheck.algebra.expressions import Expr, Substitution, ordered
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.certificates.invariance import solutions_of
from symcheck.models import codimension_two
from symcheck.models.bifurcation_conditions import CONDITIONS, Criterion
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.diagrams import Diagram
from symcheck.models.differential import Differential
from symcheck.models.linearisation import HalfPlane, Linearisation
from symcheck.models.normal_forms import Expansion
from symcheck.models.ode.doublings import Search, cascade
from symcheck.models.ode.theorems import FlowTheorems
from symcheck.models.system import FIGURE, SAMPLE, SURVEY, Exit
from symcheck.models.theorems import Theorems
from symcheck.numerics import Flow, Regime, Run
from symcheck.numerics.cascades import Cascade
from symcheck.numerics.separatrices import is_owed_to_rounding
from symcheck.numerics.subspaces import PRECISION, Subspace, invariant_subspace
from symcheck.plot import Plot
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    defined,
    denied,
    none_such,
    nonnegative,
    positive,
    zero,
)


class ODE(Differential):
    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        return HalfPlane.of(J)

    def diagram(self, wanted: Diagram) -> list[Plot]:
        p, values, span, claimed, computed, nonnegative, through = wanted
        return figures.branches(
            self.x, self.f, p, values, span, None, claimed, computed, nonnegative, through
        )

    def crossing(self, word: str, at: Expansion) -> Criterion:
        return (CONDITIONS | codimension_two.CONDITIONS)[word](at)

    def doublings(self, search: Search) -> Cascade:
        return cascade(self, search)

    def why_no_doubling(self) -> str:
        reason = "With fewer than three states, a Floquet multiplier is positive, by Liouville's formula."
        return reason if len(self.x) < 3 else ""

    def orbit_diagram(
        self,
        p: Expr,
        values: Mapping[Expr, float],
        span: tuple[float, float],
        start: Sequence[float],
        claimed: Sequence[float],
        computed: Sequence[float],
    ) -> list[Plot]:
        return figures.cascade(self.x, self.f, p, values, span, start, claimed, computed)

    def theorems(self, start: Vector, hypotheses: Formula, promised: Formula = TRUE) -> Theorems:
        return FlowTheorems(solutions_of(self, start, hypotheses, promised))

    def leaves(self, g: Expr, point: Vector, past: Formula, *, at_once: bool) -> Exit:
        """g' < 0; or, unless `at_once`, g' = 0 and g'' < 0."""
        at, rate = self.at(point), self.dot(g)
        bending = FALSE if at_once else all_of(zero(at(rate)), positive(-at(self.dot(rate))))
        outward = all_of(zero(at(g)), defined(*map(at, self.f)), any_of(positive(-at(rate)), bending))
        return Exit(outward, at(rate))

    def runs_away(self, x: Expr, start: Expr, u: Expr) -> Formula:
        """It meets no equilibrium on its way."""
        rate = Substitution({x: u})(self.right_side(x))
        ahead = (all_of(nonnegative(side * (u - start)), denied(positive(side * rate))) for side in (1, -1))
        return any_of(*(none_such([u], halt) for halt in ahead))

    def run(self, case: Case, symbols: frozenset[Expr], start: Vector, patience: int) -> Run:
        flow, rounded = self._flow(case, symbols), tuple(map(case.approximately, start))
        run, subspace = _run(flow, rounded, patience), self._subspace(case, symbols, start)
        if subspace and run.leaves(subspace):
            return _run(_kept_to(flow, subspace, rounded), rounded, patience)
        return run

    def run_from(self, case: Case, symbols: frozenset[Expr], start: tuple[float, ...], side: int = 1) -> Run:
        flow = self._flow(case, symbols)
        return (flow if side > 0 else flow.reversed()).run(start, SAMPLE)

    def is_artefact(self, run: Run, case: Case, symbols: frozenset[Expr], start: Vector) -> bool:
        subspace = self._subspace(case, symbols, start)
        return run.leaves(subspace) if subspace else _is_owed_to_rounding(run)

    def codimension(self, case: Case, symbols: frozenset[Expr], start: Vector) -> int:
        return len(subspace.normals) if (subspace := self._subspace(case, symbols, start)) else 0

    def _flow(self, case: Case, symbols: frozenset[Expr]) -> Flow:
        return _flow(self, tuple((p, case.approximately(p)) for p in ordered(symbols)))

    def _subspace(self, case: Case, symbols: frozenset[Expr], start: Vector) -> Subspace | None:
        """The invariant one on which the trajectory starts. That is told from the exact values."""
        if (self, start) not in case.memo:
            at = Balls(case.values)
            with ctx.workprec(PRECISION):
                balls, values = [*map(at, start)], {p: at(p) for p in self.parameters}
            case.memo[self, start] = unmetered(
                lambda: invariant_subspace(self._flow(case, symbols).system, balls, values)
            )
        found: Subspace | None = case.memo[self, start]
        return found


_kept_to, _is_owed_to_rounding = remembered(Flow.kept_to), remembered(is_owed_to_rounding)


@remembered
def _flow(dynamics: Dynamics, values: tuple[tuple[Expr, float], ...]) -> Flow:
    return Flow(dynamics.x, dynamics.f, dict(values))


@remembered
def _run(flow: Flow, start: tuple[float, ...], patience: int) -> Run:
    charge(50_000 * patience)
    run = flow.run(start, patience)
    return flow.run(start, FIGURE) if run.kind == Regime.UNSETTLED and patience == SURVEY else run
