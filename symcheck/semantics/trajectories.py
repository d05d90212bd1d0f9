"""A statement about one trajectory: proved by a certificate, refuted at an equilibrium, or simulated."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import compress
from typing import Any, NamedTuple, cast

import numpy as np
from sympy import S

from symcheck import figures
from symcheck.algebra import matrices
from symcheck.algebra.budget import remembered
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import moving
from symcheck.algebra.expressions import ANY_SIGN, NONNEGATIVE, Expr, Substitution, rational, symbols_in
from symcheck.algebra.matrices import Vector, each, flattened
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.writing import listed, rounded
from symcheck.language.syntax import Node
from symcheck.models import FIGURE, SAMPLE, SURVEY, DynamicalSystem, Regime, Run, Theorems
from symcheck.models.linearisation import Linearisation
from symcheck.plot import Plot
from symcheck.semantics.hypotheses import face_of, follows_one_trajectory, is_fully_valued, ties_on_states
from symcheck.semantics.instances import shown
from symcheck.semantics.regions import Region
from symcheck.semantics.scope import Scope, at_start, formula
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Grade,
    Note,
    Oracle,
    Outcome,
    Proof,
    all_of,
    any_of,
    conjuncts,
    defined,
    denied,
    exists,
    explained,
    free_symbols,
    sign,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

RETRY = 5  # the patience for one of many that would leave the claim undecided
NEUTRAL = 1e-4  # the distance from the unit circle at which a Floquet multiplier is on it


@dataclass(frozen=True)
class Trajectory:
    """The trajectory from `initial`, on the face that the hypotheses put it on."""

    scope: Scope = field(compare=False)  # in which a state's name means its value along the way
    dynamics: DynamicalSystem
    initial: Vector
    patience: int

    @classmethod
    def of(cls, scope: Scope) -> Trajectory:
        x = tuple(map(moving, scope.states))
        started = scope.renamed({at_start(state): scope.fix(state) for state in scope.states})
        whole = started.system_in(x)
        face = whole.only(v for v, state in zip(x, scope.states, strict=True) if state not in face_of(scope))
        left = Substitution({v: S.Zero for v in x if v not in face.x})
        dynamics = face if all(left(whole.right_side(v)) == 0 for v in left.mapping) else whole
        kept = [(state, v if v in dynamics.x else S.Zero) for state, v in zip(scope.states, x, strict=True)]
        initial = scope.fix(tuple(state for state, v in kept if v != 0))
        valued = is_fully_valued(scope) and not scope.question.vary
        patience = FIGURE if valued and scope.question.starts else SURVEY if valued else SAMPLE
        return cls(started.renamed(dict(kept)), dynamics, initial, patience)

    @classmethod
    def within(cls, region: Region) -> Trajectory:
        """From a general point of the region."""
        scope = region.scope.renamed(region.scope.by_state(region.whole_point))
        trajectory = cls.of(scope)
        return replace(trajectory, patience=min(trajectory.patience, SURVEY))

    def observed(self, node: Node, entry: int = 0) -> Expr:
        """A formula, or one entry of it, as a function of the moving states."""
        return cast(Expr, self.scope.fix(flattened(formula(self.scope.but(), node))[entry]))

    @property
    def states(self) -> Vector:
        """The symbol of each state along the way, or zero if the face holds it there."""
        return tuple(self.scope.fix(self.scope.states))

    def on_face(self, point: Vector) -> Vector:
        """A point's coordinates for the moving states."""
        return tuple(c for c, x in zip(point, self.states, strict=True) if x != 0)

    def off_face(self, point: Vector) -> Vector:
        return tuple(c for c, x in zip(point, self.states, strict=True) if x == 0)

    def in_floats(self, point: Any) -> list[float]:
        """All coordinates of a simulated point."""
        values = dict(zip(self.dynamics.x, point, strict=True))
        return [float(values.get(x, 0.0)) for x in self.states]

    def in_full(self, point: Vector) -> Vector:
        return tuple(map(self.dynamics.at(point), self.states))

    def resting(self, point: Vector) -> Formula:
        at = self.dynamics.at(point)
        return all_of(defined(*map(at, self.dynamics.f)), zero(*map(at, self.dynamics.residual())))

    def linear(self, point: Vector) -> Linearisation:
        J = matrices.jacobian(self.dynamics.f, self.dynamics.x)
        return self.dynamics.linearise(each(self.dynamics.at(point), J), point)

    def repelled(self, point: Vector) -> Formula:
        """That almost no trajectory tends to the point."""
        return self.linear(point).escaping if self.dynamics.keeps_null_sets else FALSE

    def run(self, case: Case, symbols: frozenset[Expr]) -> Run:
        return self.dynamics.run(case, symbols, self.initial, self.patience)


@remembered
def repeated(run: Run) -> Run:
    return run.again()


class Observation(NamedTuple):
    """What a simulation says of a statement."""

    value: bool | None
    grade: Grade = Grade.NUMERICAL
    remark: str = ""
    derived: str = ""
    minor: bool | None = None
    run: Run | None = None  # to be told of, in place of the one that was asked about


def _no_proof(theorems: Theorems) -> Proof | None:
    return None


@dataclass(frozen=True)
class Behaviour:
    """What a word says of a trajectory, in each way that it can be told."""

    trajectory: Trajectory
    seen: Callable[[Run, Case], Observation]
    uses: frozenset[Expr] = frozenset()  # symbols besides those of the motion
    at_rest: Callable[[Vector], Truth] | None = None  # if it sits at this equilibrium
    asymptotic: bool = True  # then also if it only tends there
    generic: bool = False  # the word ignores a set of initial states of measure zero
    proves: Callable[[Theorems], Proof | None] = _no_proof
    refutes: Callable[[Theorems], Proof | None] = _no_proof
    known: Truth = field(default_factory=lambda: Truth(FALSE, FALSE))  # other exact ways to hold or fail
    stays_in: Formula = TRUE
    anywhere: bool | None = None  # whether any trajectory of the interior may stand for this one
    target: Vector = ()  # where it is said to end
    suspect: Formula = FALSE  # where it is likely to fail, and so is worth a sample
    watched: tuple[Expr, ...] = ()  # the functions worth plotting

    def truth(self, scope: Scope) -> Truth:
        return Truth(OnTrajectory(scope, self, True), OnTrajectory(scope, self, False))


class OnTrajectory(Oracle):
    """That a behaviour is, or unless `wanted` is not, that of the trajectory."""

    simulates = True
    repeats = True

    def __init__(self, scope: Scope, behaviour: Behaviour, wanted: bool) -> None:
        trajectory = behaviour.trajectory
        self.scope, self.behaviour, self.wanted = scope, behaviour, wanted
        self.parameters = (trajectory.dynamics.parameters | behaviour.uses) - set(trajectory.dynamics.x)
        self.symbols = (
            self.parameters
            | symbols_in(trajectory.initial)
            | free_symbols(any_of(behaviour.known.holds, behaviour.known.fails))
        )
        self.initial, self.region = trajectory.initial, behaviour.stays_in if wanted else TRUE
        self.equilibrium = scope.fresh(trajectory.dynamics.x)
        self.ignoring = behaviour.generic and not scope.question.starts

    def _exactly(self, wanted: bool) -> Formula:
        behaviour, trajectory = self.behaviour, self.behaviour.trajectory
        if behaviour.at_rest is None or self.ignoring:
            return behaviour.known.side(wanted)
        start = trajectory.in_full(trajectory.initial)
        sitting = all_of(
            trajectory.resting(trajectory.initial), behaviour.at_rest(trajectory.initial).side(wanted)
        )
        is_rival = bool(behaviour.target) and not wanted
        which = "a second" if is_rival else "an"
        consequence = (
            "so not every solution tends to the claimed one"
            if is_rival
            else "the solution that starts there stays there"
        )
        still = explained(
            sitting,
            lambda case: Note(f"There is {which} equilibrium at {shown(case, start)}, and {consequence}."),
        )
        return any_of(still, behaviour.known.side(wanted))

    @cached_property
    def _both(self) -> dict[bool, Formula]:
        return {wanted: self._exactly(wanted) for wanted in (True, False)}

    @cached_property
    def _attracted(self) -> Formula:
        """If any trajectory will do, then so will those near a stable equilibrium."""
        behaviour, trajectory, E = self.behaviour, self.behaviour.trajectory, self.equilibrium
        anywhere = follows_one_trajectory(self.scope) if behaviour.anywhere is None else behaviour.anywhere
        if not (behaviour.at_rest and behaviour.asymptotic and anywhere):
            return FALSE
        domain = (sign(c, ANY_SIGN if self.scope.real_states else NONNEGATIVE) for c in E)
        body = all_of(
            *domain,
            trajectory.resting(E),
            behaviour.at_rest(E).side(self.wanted),
            trajectory.linear(E).attracting,
        )

        def explain(case: Case) -> Note:
            point = trajectory.in_full(E)
            reason = f"The equilibrium {shown(case, point)} is the limit of all solutions near it."
            return Note(reason, witness=self.scope.by_state(point), draw=partial(self._approach, case))

        return exists(E, explained(body, explain))

    def necessary(self) -> Formula:
        other = self.behaviour.known.side(not self.wanted)
        return denied(other) if self.wanted else TRUE

    def sufficient(self) -> Formula:
        return any_of(self._both[self.wanted], self._attracted)

    def disprove(self, hypotheses: Formula) -> Proof | None:
        prove = self.behaviour.refutes if self.wanted else self.behaviour.proves
        others = (part for part in conjuncts(hypotheses) if isinstance(part, OnTrajectory))
        promised = all_of(*(other.region for other in others if other.initial == self.initial))
        try:
            theorems = self.behaviour.trajectory.dynamics.theorems(self.initial, hypotheses, promised)
            return prove(theorems) if theorems else None
        except (TooLarge, ZeroDivisionError):
            return None

    def provisional(self) -> Oracle:
        once = copy(self)
        once.repeats = False
        return once

    def test(self, case: Case) -> Outcome:
        for side in (self.wanted, not self.wanted):
            if (outcome := holds(self._both[side], case)).established:
                return outcome if side == self.wanted else Outcome(False, outcome.grade)
        trajectory = self.behaviour.trajectory
        run = trajectory.run(case, self.parameters)
        seen = self._seen(run, case)
        if (
            self.repeats
            and seen.value is None
            and trajectory.patience == SAMPLE
            and self._bodes_ill(run, case)
        ):
            run = replace(trajectory, patience=RETRY).run(case, self.parameters)
            seen = self._seen(run, case)
        case.memo.setdefault(Run, set()).add(run)
        # Whatever could end in an accusation is integrated a second time, in another way.
        if self.repeats and seen.value not in (None, self.scope.expected) and seen.grade > Grade.TENTATIVE:
            second = self._seen(repeated(run), case)
            if second.value != seen.value:
                return Outcome(None, doubt="two integrators disagreed", ominous=second.value is None)
            if trajectory.dynamics.is_artefact(run, case, self.parameters, self.initial):
                doubt = "the start lies so near a set that repels that rounding decides"
                return Outcome(None, doubt=doubt, ominous=not self.ignoring)
            seen = seen._replace(grade=min(seen.grade, second.grade))
        if seen.value is None:
            doubt = seen.remark or run.doubt or "the simulation was inconclusive"
            return Outcome(None, doubt=doubt, ominous=self._bodes_ill(run, case))
        return Outcome(seen.value == self.wanted, seen.grade, ((partial(self._note, run, seen), case),))

    def _note(self, run: Run, seen: Observation, case: Case) -> Note:
        run = seen.run or run
        return Note(
            " ".join(filter(None, [fate(self.behaviour.trajectory, run), seen.remark])),
            draw=partial(self._picture, run, case),
            derived=seen.derived,
            minor=seen.minor,
        )

    def _bodes_ill(self, run: Run, case: Case) -> bool:
        """Whether a run that has not settled broke down, or was on its way to where the claim fails."""
        if run.kind != Regime.UNSETTLED:
            return False
        if not (drifts := run.drifts).any():
            return run.broke_down
        behaviour, expected = self.behaviour, self.scope.expected
        x = behaviour.trajectory.dynamics.x
        rising = not symbols_in(behaviour.watched or x).isdisjoint(compress(x, drifts > 0))
        if rising or expected is None:
            return True
        if behaviour.at_rest is None:
            return run.broke_down or behaviour.generic  # states that sink may end a cycle, but break no bound
        end = np.where(drifts < 0, 0.0, np.nan_to_num(run.states[-1]))
        there = behaviour.at_rest(tuple(rational(Fraction(c)) for c in end))
        return not holds(there.side(expected), case).value

    def _picture(self, run: Run, case: Case) -> list[Plot]:
        trajectory, target = self.behaviour.trajectory, self.behaviour.target
        claimed = [case.approximately(c) for c in trajectory.on_face(target)] if target else None
        plots = figures.trajectory(trajectory.dynamics.x, run, claimed, self.behaviour.watched)
        # One sample of many that held needs no phase portrait.
        return plots[:1] if self.wanted == self.scope.expected and trajectory.patience == SAMPLE else plots

    def _approach(self, case: Case) -> list[Plot]:
        """From near the stable equilibrium that `_attracted` found."""
        near = tuple(1.05 * (c := case.approximately(e)) + 0.02 * (c == 0) for e in self.equilibrium)
        return self._picture(self.behaviour.trajectory.dynamics.run_from(case, self.parameters, near), case)

    def _seen(self, run: Run, case: Case) -> Observation:
        trajectory, seen = self.behaviour.trajectory, self.behaviour.seen(run, case)
        if run.kind == Regime.IRREGULAR and trajectory.patience < FIGURE:
            seen = seen._replace(grade=Grade.TENTATIVE)  # a long transient looks the same
        if run.cycle and (abs(abs(run.cycle.multipliers) - 1) < NEUTRAL).sum() > 3:
            seen = seen._replace(grade=Grade.TENTATIVE)  # and so does a slow beat of two oscillators
        exceptional = run.kind == Regime.REST and not run.attracting and _is_repelling(trajectory, run, case)
        on_a_null_set = bool((run.states == 0).all(axis=0).any())
        if run.confined:
            codimension = trajectory.dynamics.codimension(case, self.parameters, self.initial)
            on_a_null_set |= codimension > max(0, ties_on_states(self.scope))
        exceptional |= on_a_null_set and seen.value != self.scope.expected
        return (
            Observation(None, remark="the start was exceptional") if self.ignoring and exceptional else seen
        )


def runs_at(case: Case) -> set[Run]:
    """The runs that words have asked for there."""
    runs: set[Run] = case.memo.get(Run, set())
    return runs


def _is_repelling(trajectory: Trajectory, run: Run, case: Case) -> bool:
    """Whether the trajectory ends where almost none does: at an unstable point, or at its start."""
    start, end = [case.approximately(c) for c in trajectory.initial], limit_point(run)
    there = case.extended(
        {x: rational(Fraction(float(c))) for x, c in zip(trajectory.dynamics.x, end, strict=True)}
    )
    return end == start or bool(holds(trajectory.repelled(trajectory.dynamics.x), there).value)


def limit_point(run: Run) -> list[float]:
    return [] if run.point is None else [float(c) for c in run.point]


def point_text(trajectory: Trajectory, point: Any) -> str:
    return listed(rounded(c, 7) for c in trajectory.in_floats(point))


def fate(trajectory: Trajectory, run: Run) -> str:
    start = f"The solution from {point_text(trajectory, run.states[0])}"
    if run.kind == Regime.REST:
        return f"{start} tends to {point_text(trajectory, run.point)}."
    if run.kind == Regime.CYCLE and run.cycle:
        return f"{start} settles on {run.cycle_text(run.cycle)}."
    if run.kind == Regime.ESCAPE:
        if run.blow_up is None:
            return f"{start} grows without bound."
        return f"{start} blows up near t = {rounded(run.blow_up, 5)}."
    if run.sequels and run.sequels[-1].settled:
        return f"{start} is irregular at first."
    return f"{start} stays bounded and does not settle." if run.kind == Regime.IRREGULAR else ""
