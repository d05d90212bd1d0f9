"""That a trajectory, or every trajectory, tends to a point."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from sympy import S

from symcheck.algebra.cases import Case
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import ZERO, Expr, symbols_in
from symcheck.algebra.matrices import Vector
from symcheck.language.printing import to_text
from symcheck.language.syntax import Node
from symcheck.models import Regime, Run, Theorems
from symcheck.semantics.comparisons import MINOR
from symcheck.semantics.hypotheses import follows_one_trajectory, is_fully_valued
from symcheck.semantics.instances import instance, solutions
from symcheck.semantics.mentions import counted
from symcheck.semantics.points import agreeing, allowances, locate, margin_of, within
from symcheck.semantics.scope import Scope
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory, limit_point, point_text
from symcheck.solver import formula as logic
from symcheck.solver.formula import (
    FALSE,
    Formula,
    Grade,
    Oracle,
    Outcome,
    Proof,
    all_of,
    any_of,
    because,
    defined,
    denied,
    explained,
    free_symbols,
    plain_facts,
    zero,
)
from symcheck.solver.margins import shortfall
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

NEAR, APART = 1e-6, 1e-3  # relative distances at which a computed limit is a point, and is not
WHOLE = S.One / 20  # the share of a whole number by which a limit may miss it, and surely be meant


def _limits(trajectory: Trajectory, run: Run) -> tuple[np.ndarray, np.ndarray] | None:
    """The limit in all coordinates, and its uncertainty."""
    found = [(run.liminf(x), run.limsup(x)) for x in trajectory.states]
    ends = np.array([(low.low, high.high) for low, high in found if low and high])
    return (ends.mean(axis=1), np.ptp(ends, axis=1) / 2) if len(ends) == len(found) else None


def _equilibria(
    unknowns: Vector, condition: Formula, P: Vector, case: Case
) -> list[tuple[Case, Vector]] | None:
    found = solutions(unknowns, condition, case)
    return None if found is None else [(c, P) for c in found.cases]


def _tends_to(
    trajectory: Trajectory, targets: Callable[[Case], list[tuple[Case, Vector]] | None], run: Run, case: Case
) -> Observation:
    """Whether the run ends at one of the equilibria that `targets` gives."""
    if run.kind in (Regime.CYCLE, Regime.ESCAPE):
        return Observation(False)
    points = targets(case)
    if points is None or run.kind == Regime.UNSETTLED:
        return Observation(None)
    if run.kind == Regime.IRREGULAR:
        repelling = all(
            holds(trajectory.linear(trajectory.on_face(P)).escaping, at).value for at, P in points
        )
        return Observation(False, remark="The point is unstable.") if repelling else Observation(None)
    if (limit := _limits(trajectory, run)) is None:
        return Observation(None)
    middle, error = limit
    exact = [np.array([at.approximately(c) for c in P]) for at, P in points]
    if any(
        (abs(middle - P) <= error + NEAR * abs(P)).all() and error.max() <= APART * (1 + abs(P).max())
        for P in exact
    ):
        return Observation(True)
    apart = all((abs(middle - P) > 2 * error + APART * np.maximum(abs(P), abs(middle))).any() for P in exact)
    return Observation(False if apart else None)


def to_point(
    trajectory: Trajectory, P: Vector, offered: Expr | None = None, *, stably: bool = False
) -> Behaviour:
    inside, off_face = trajectory.on_face(P), trajectory.off_face(P)

    def at_rest(E: Vector) -> Truth:
        return Truth.vanishing(*(e - c for e, c in zip(E, inside, strict=True)), *off_face)

    def proves(theorems: Theorems) -> Proof | None:
        return theorems.converges(
            inside, off_face, offered, trajectory.linear(inside).attracting if stably else None
        )

    seen = partial(_tends_to, trajectory, lambda case: [(case, P)])
    return Behaviour(trajectory, seen, symbols_in(P), at_rest, generic=not stably, proves=proves, target=P)


def unstable_at(trajectory: Trajectory, name: str, P: Vector) -> Formula:
    linear = trajectory.linear(trajectory.on_face(P))

    return explained(linear.escaping, partial(linear.note, f"at {name}"))


def to_an_instance(scope: Scope, trajectory: Trajectory, name: str, point: Node) -> Truth:
    one = instance(scope, [name])
    P = one.scope.fix(locate(one.scope.but(), point).coordinates)
    present = logic.exists(one.unknowns, one.condition)
    targets = partial(_equilibria, one.unknowns, one.condition, P)

    def seen(run: Run, case: Case) -> Observation:
        if run.kind != Regime.REST or (
            (found := solutions(one.unknowns, one.condition, case)) and found.complete
        ):
            return _tends_to(trajectory, targets, run, case)
        # The instances are not all known, but the limit is an equilibrium: it only has to be of their shape.
        limit = dict(zip(P, np.array(end := trajectory.in_floats(limit_point(run))), strict=True))
        fixed = {p: np.float64(case.approximately(p)) for p in free_symbols(present)}
        at = Floats(fixed | {u: limit[u] for u in one.unknowns})
        shape = all(abs(at(c) - value) <= NEAR * abs(value) for c, value in zip(P, end, strict=True))
        inequalities = all_of(*(f for f in plain_facts(one.condition) if f.signs != ZERO))
        return Observation(bool(shape and shortfall(inequalities, at) == 0))

    def at_rest(E: Vector) -> Truth:
        there = zero(*(e - c for e, c in zip(trajectory.in_full(E), P, strict=True)))
        return Truth.of(logic.exists(one.unknowns, all_of(one.condition, there)))

    def proves(theorems: Theorems) -> Proof | None:
        if is_fully_valued(scope) and not theorems.follows(present):
            return None
        return to_point(trajectory, P).proves(theorems.assuming(one.condition))

    behaviour = Behaviour(trajectory, seen, free_symbols(present), at_rest, generic=True, proves=proves)
    missing = because(f"There is no equilibrium {name}.", denied(present))
    if is_fully_valued(scope):
        return replace(behaviour, known=Truth(FALSE, missing)).truth(scope)
    found = behaviour.truth(scope)
    if name in counted(scope.question):
        return Truth(all_of(present, found.holds), any_of(missing, all_of(present, found.fails)))
    return found.assuming(present, f"{name} does not exist")


def to_printed_numbers(scope: Scope, trajectory: Trajectory, point: Node) -> Truth:
    printed, allowed = scope.but().vector(point), allowances(scope, point)
    unknowns, near, agrees = agreeing(scope, point)
    targets = partial(_equilibria, unknowns, agrees, near)
    # A whole number may be rounded, or be meant exactly.
    surely = [
        min(a, WHOLE * abs(c)) if a == S.Half and not scope.tolerated else a
        for a, c in zip(allowed, printed, strict=True)
    ]
    values, units, near_enough = (np.array(row, dtype=float) for row in (printed, allowed, surely))
    closed = np.array([0 in margin_of(a, tolerated=scope.tolerated) for a in allowed])

    def seen(run: Run, case: Case) -> Observation:
        if run.kind != Regime.REST or (limit := _limits(trajectory, run)) is None:
            return _tends_to(trajectory, targets, run, case)
        miss, error = abs(limit[0] - values), limit[1] + 1e-9 * abs(limit[0])
        derived = point_text(trajectory, run.point)
        if (wrong := miss - error > units).any():
            return Observation(
                False, derived=derived, minor=bool((miss < MINOR * abs(limit[0]))[wrong].all())
            )
        inside = (miss + error < near_enough) | (miss + error == 0)
        at_the_end = closed & (miss - error <= near_enough) & (error < 1e-5 * near_enough)
        if (inside | at_the_end).all():
            return Observation(True, Grade.NUMERICAL if inside.all() else Grade.TENTATIVE, derived=derived)
        if (miss - error > near_enough).any():
            return Observation(
                None, remark=f"the limit is {derived}, which agrees only if whole numbers are rounded"
            )
        return Observation(None, remark="the limit lies on the edge of the printed digits")

    def at_rest(E: Vector) -> Truth:
        gaps = [e - c for e, c in zip(trajectory.in_full(E), printed, strict=True)]
        close, allowable = (within(gaps, a, tolerated=scope.tolerated) for a in (surely, allowed))
        return Truth(close, denied(allowable))

    behaviour = Behaviour(trajectory, seen, frozenset(), at_rest, generic=True, target=printed)
    found = behaviour.truth(scope)
    # A limit is an equilibrium, so one must have these digits, unless the field is singular there.
    regular = defined(*map(trajectory.dynamics.at(trajectory.on_face(printed)), trajectory.dynamics.f))
    none = because(
        f"No equilibrium agrees with {to_text(point)}.", all_of(regular, logic.none_such(unknowns, agrees))
    )
    # With a start, the simulation comes first, since it also says where the solution goes instead.
    unsettled = _Fallback(found.fails, none) if scope.question.starts else any_of(none, found.fails)
    repelling = trajectory.repelled(trajectory.on_face(near)) if follows_one_trajectory(scope) else FALSE
    some = logic.exists(unknowns, all_of(agrees, denied(repelling)))
    return Truth(all_of(any_of(denied(regular), some), found.holds), unsettled)


class _Fallback(Oracle):
    """Either of two conditions, the second being asked only if the first gives no answer."""

    simulates = True

    def __init__(self, first: Formula, second: Formula) -> None:
        self.first, self.second, self.symbols = first, second, free_symbols(any_of(first, second))

    def test(self, case: Case) -> Outcome:
        outcome = holds(self.first, case)
        return (
            second if outcome.value is None and (second := holds(self.second, case)).established else outcome
        )
