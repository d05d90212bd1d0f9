"""The seam between the words and a kind of model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Self

from symcheck.algebra.budget import charge, remembered
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import Expr, Signs, ordered
from symcheck.algebra.matrices import Matrix, Vector
from symcheck.algebra.writing import equation
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.language.syntax import Node
from symcheck.models.bifurcation_conditions import Criterion
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.diagrams import Diagram
from symcheck.models.linearisation import Linearisation
from symcheck.models.normal_forms import Expansion
from symcheck.models.ode.doublings import Search
from symcheck.models.theorems import Theorems
from symcheck.numerics import Regime, Run
from symcheck.numerics.cascades import Cascade
from symcheck.numerics.separatrices import is_owed_to_rounding
from symcheck.paper import Model
from symcheck.plot import Plot
from symcheck.solver.formula import FALSE, TRUE, Formula
from symcheck.solver.truth import Truth

SAMPLE, SURVEY, FIGURE = 1, 3, 10  # the patience for one trajectory of many, of a few, and for the only one


Reader = Callable[[Node], Expr]


class Exit(NamedTuple):
    """A way out through a wall: for some values of `past`, the condition holds and the wall has this rate."""

    condition: Formula
    rate: Expr
    past: Mapping[Expr, str] = {}  # symbols of earlier states, with their names


class DynamicalSystem(Dynamics, ABC):
    """States and right sides, with what they mean. The methods that are not abstract conclude nothing."""

    @classmethod
    def of(cls, x: Vector, f: Vector, model: Model, read: Reader) -> Self:
        """`read` gives the value of any other formula of the model, with its states called x."""
        return cls(x, f)

    @abstractmethod
    def residual(self) -> Vector:
        """What is zero at a steady state."""

    @abstractmethod
    def rate(self, V: Expr) -> Expr:
        """How a function of the states changes."""

    @abstractmethod
    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        """What the Jacobian at a steady state, within these level sets, says of its stability."""

    def change(self, name: object) -> str:
        """What `rate` gives, as a reader knows it."""
        return f"d{name}/dt"

    def rate_step(self, name: str, rate: Expr) -> Step:
        return Step("Along the flow,", equation(f"dot({name})", rate))

    @property
    def keeps_null_sets(self) -> bool:
        """Whether the starts that end at an unstable point have measure zero."""
        return True

    def conserving(self, levels: LevelSets, face: Vector) -> LevelSets:
        """The laws of the residual on the face where these states are zero, if they are the system's too."""
        return levels

    def crossing(self, word: str, at: Expansion) -> Criterion:
        """The conditions of the bifurcation of this name."""
        raise Unsupported(f"symcheck has no meaning for {word} here.")

    def diagram(self, wanted: Diagram) -> list[Plot]:
        return []

    def run(self, case: Case, symbols: frozenset[Expr], start: Vector, patience: int) -> Run:
        """The trajectory from an exact start, with the case's values for the symbols."""
        values = tuple((p, case.approximately(p)) for p in ordered(symbols))
        return _simulated(self, values, tuple(map(case.approximately, start)), patience)

    def run_from(self, case: Case, symbols: frozenset[Expr], start: tuple[float, ...], side: int = 1) -> Run:
        """A short one from a rounded start; backward in time if `side` is -1, which only a flow can be."""
        return _simulated(self, tuple((p, case.approximately(p)) for p in ordered(symbols)), start, SAMPLE)

    def simulate(self, values: Mapping[Expr, float], start: Sequence[float], patience: int) -> Run:
        raise Unsupported("symcheck does not simulate this kind of model.")

    def doublings(self, search: Search) -> Cascade:
        """The period doublings in a window of one parameter."""
        raise Unsupported("symcheck does not follow the cycles of this kind of model.")

    def why_no_doubling(self) -> str:
        """The reason, if no cycle of such a system can double its period."""
        return ""

    def orbit_diagram(
        self,
        p: Expr,
        values: Mapping[Expr, float],
        span: tuple[float, float],
        start: Sequence[float],
        claimed: Sequence[float],
        computed: Sequence[float],
    ) -> list[Plot]:
        """The attractor that the start reaches against p, with claimed and computed values of p marked."""
        return []

    def is_artefact(self, run: Run, case: Case, symbols: frozenset[Expr], start: Vector) -> bool:
        """Whether rounding may have carried the run off an invariant set."""
        return is_owed_to_rounding(run)

    def codimension(self, case: Case, symbols: frozenset[Expr], start: Vector) -> int:
        """Of the invariant subspace on which a trajectory starts."""
        return 0

    def theorems(self, start: Vector, hypotheses: Formula, promised: Formula = TRUE) -> Theorems | None:
        """The certificates for the solutions from `start`. `promised` holds on them for all time."""
        return None

    def by_nonlinear_terms(
        self, point: Vector, levels: LevelSets, J: Matrix, domains: Mapping[Expr, Signs] | None
    ) -> tuple[Truth, Formula]:
        """Stability on its edge: where it holds and fails, and where it is at least not asymptotic.

        `domains` are those of the parameters, and None if the states may take either sign.
        """
        return Truth(FALSE, FALSE), FALSE

    def leaves(self, g: Expr, point: Vector, past: Formula, *, at_once: bool) -> Exit:
        """That the point is on the wall g = 0, and a solution through it goes on to g < 0.

        `past` is a condition on the states at earlier times.
        """
        return Exit(FALSE, g)

    def successors(self, point: Vector) -> list[Vector]:
        """The next few states, where they have formulas."""
        return []

    def runs_away(self, x: Expr, start: Expr, u: Expr) -> Formula:
        """That a state which depends on no other grows without bound. `u` is a fresh symbol."""
        return FALSE


@remembered
def _simulated(
    system: DynamicalSystem, values: tuple[tuple[Expr, float], ...], start: tuple[float, ...], patience: int
) -> Run:
    charge(50_000 * patience)
    run = system.simulate(dict(values), start, patience)
    is_worth_more = run.kind == Regime.UNSETTLED and patience == SURVEY
    return system.simulate(dict(values), start, FIGURE) if is_worth_more else run
