"""Invariant regions, bounds and limits."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np
from sympy import Add, S

from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import TIME
from symcheck.algebra.expressions import Expr, plain_name, symbols_in
from symcheck.algebra.matrices import Value, Vector, each
from symcheck.algebra.writing import tidy
from symcheck.language.syntax import Node
from symcheck.models import Regime, Run
from symcheck.semantics.invariance import (
    ALLOWED_ERROR,
    DOUBLINGS_AHEAD,
    failure_ahead,
    first_exit,
    is_reliable,
    outside,
    region_of,
    states_in,
    staying,
    staying_within,
)
from symcheck.semantics.measures import ESTIMATES, Measure
from symcheck.semantics.points import evaluated_at
from symcheck.semantics.regions import Region
from symcheck.semantics.scope import VALUES, Scope, at_start, formula, statement_word, value_word
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory
from symcheck.solver import formula as logic
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Grade,
    any_of,
    because,
    defined,
    free_symbols,
    substituted,
)
from symcheck.solver.truth import Truth


@value_word
def time(scope: Scope) -> Expr:
    return TIME


@value_word
def initial(scope: Scope, f: Node) -> Value:
    start = scope.by_state(map(at_start, scope.states))
    return evaluated_at(scope, lambda: formula(scope, f), {**start, TIME: S.Zero})


@statement_word
def always(scope: Scope, region: Node) -> Truth:
    trajectory = Trajectory.of(scope)
    return staying(trajectory, region_of(scope, trajectory, region)).truth(scope)


@statement_word
def eventually(scope: Scope, region: Node) -> Truth:
    trajectory = Trajectory.of(scope)
    dynamics, R = trajectory.dynamics, region_of(scope, trajectory, region)
    timed = TIME in free_symbols(R.holds)

    def seen(run: Run, case: Case) -> Observation:
        if run.kind not in (Regime.REST, Regime.CYCLE, Regime.IRREGULAR):
            return Observation(None)
        if run.kind == Regime.REST and not timed:
            times, states = run.times[-1:], np.array([run.point])
        elif run.cycle:
            times, states = run.cycle.times + run.times[-1], run.cycle.states
        else:
            half = run.times > run.times[-1] / 2
            times, states = run.times[half], run.states[half]
        reliable = is_reliable(R, dynamics, times, states, case)
        if not reliable.any():
            return as_last_seen(run, case)
        times, states = times[reliable], states[reliable]
        if outside(R.holds, dynamics, times, states, case).any():
            grade = Grade.TENTATIVE if timed or run.kind == Regime.IRREGULAR else Grade.NUMERICAL
            return Observation(False, grade, "The condition fails there.")
        if run.cycle and not timed and first_exit(R, dynamics, run, case, run.cycle):
            return Observation(False, remark="The condition fails there.")
        if timed and failure_ahead(R, dynamics, run, case, DOUBLINGS_AHEAD[-1:]) is not None:
            return Observation(False, Grade.TENTATIVE, "The condition fails there much later.")
        if not outside(R.holds, dynamics, times, states, case, -ALLOWED_ERROR).any():
            return Observation(True)
        # The limit is on the edge, so what matters is the side from which it was last clearly approached.
        return as_last_seen(run, case)

    def as_last_seen(run: Run, case: Case) -> Observation:
        clearly_out = outside(R.holds, dynamics, run.times, run.states, case)
        clear = clearly_out | ~outside(R.holds, dynamics, run.times, run.states, case, -ALLOWED_ERROR)
        clear &= is_reliable(R, dynamics, run.times, run.states, case)
        return Observation(not (clear.any() and clearly_out[clear][-1]), Grade.TENTATIVE)

    def at_rest(E: Vector) -> Truth:
        return Truth(*(FALSE if timed else substituted(side, dynamics.at(E)) for side in (R.holds, R.fails)))

    uses = (free_symbols(R.holds) | free_symbols(R.fails)) - {TIME}
    return Behaviour(
        trajectory,
        seen,
        uses,
        at_rest,
        False,
        proves=lambda theorems: theorems.eventually(R.holds),
        watched=states_in(R, dynamics),
    ).truth(scope)


@statement_word
def invariant(scope: Scope, condition: Node) -> Truth:
    region = Region.of(scope, closed=True)
    trajectory = Trajectory.within(region)
    return staying_within(scope, region, trajectory, region_of(scope, trajectory, condition))


@statement_word
def nonnegative_(scope: Scope) -> Truth:
    region = Region.of(scope, orthant=True)
    trajectory = Trajectory.within(region)
    return staying_within(scope, region, trajectory, Truth.of(logic.nonnegative(*trajectory.dynamics.x)))


def boundedness_of(trajectory: Trajectory, g: Expr | None) -> Behaviour:
    dynamics = trajectory.dynamics
    watched = dynamics.x if g is None else (g,)

    def at_rest(E: Vector) -> Truth:
        return Truth(defined(*map(dynamics.at(E), watched)), FALSE)

    runaway = any_of(*(_runaway(trajectory, x) for x in watched if x in dynamics.x))
    return Behaviour(
        trajectory,
        lambda run, _: Observation(run.is_bounded(g)),
        symbols_in(watched),
        at_rest,
        proves=lambda theorems: theorems.bounded(g),
        known=Truth(FALSE, runaway),
        watched=watched,
    )


def _runaway(trajectory: Trajectory, x: Expr) -> Formula:
    dynamics, name = trajectory.dynamics, plain_name(x)
    if len(dynamics.driving([x]).x) > 1:
        return FALSE
    return because(
        f"From its initial value on, the rate of {name} keeps one sign, so {name} grows without bound.",
        dynamics.runs_away(x, trajectory.initial[dynamics.x.index(x)], *trajectory.scope.fresh([x])),
    )


@statement_word
def bounded(scope: Scope, f: Node | None = None) -> Truth:
    trajectory = Trajectory.of(scope)
    return boundedness_of(trajectory, None if f is None else trajectory.observed(f)).truth(scope)


FURTHER = 30  # times as far out as the last trajectory started or ended
ROUNDS = 3  # of going further out, since a distant attractor may yet be the last


@statement_word
def uniformly_bounded(scope: Scope) -> Truth:
    if scope.question.starts:
        return boundedness_of(Trajectory.of(scope), None).truth(scope)
    region = Region.of(scope)
    trajectory = Trajectory.within(region)
    x, each = trajectory.dynamics.x, boundedness_of(trajectory, None)
    inside = region.around(trajectory.initial, x)

    def seen(run: Run, case: Case) -> Observation:
        if not (bounded := run.is_bounded()):
            return Observation(bounded)
        if _returns(trajectory, inside, run, case):
            return Observation(True)
        return Observation(None, remark="trajectories from far out were not seen to come back")

    conserved = region.is_whole and not scope.real_states and tidy(trajectory.dynamics.rate(Add(*x))) == 0
    reason = "The sum of the states is conserved, and may start as large as one likes."
    known = Truth(FALSE, because(reason, TRUE) if conserved else each.known.fails)
    uniform = replace(
        each,
        seen=seen,
        uses=free_symbols(inside),
        proves=lambda theorems: theorems.uniformly_bounded(),
        at_rest=None,
        known=known,
    )
    return region.everywhere(uniform.truth(scope))


def _returns(trajectory: Trajectory, inside: Formula, run: Run, case: Case) -> bool:
    """Whether trajectories from much nearer the region's edge end no further out than the others."""
    dynamics = trajectory.dynamics
    directions = np.vstack([np.ones(len(dynamics.x)), np.eye(len(dynamics.x))])
    for _ in range(ROUNDS):
        start, end = run.states[0], _final_size(run)
        factor = FURTHER * max(1.0, end / (np.abs(start).max() or 1.0))
        starts = start * factor ** np.vstack([directions, -directions])
        starts = starts[~outside(inside, dynamics, np.zeros(len(starts)), starts, case)]
        if not len(starts):
            return True
        run = dynamics.run_from(case, dynamics.parameters, tuple(starts[0]))
        if not (run.attracting or (run.kind == Regime.IRREGULAR and run.is_bounded())):
            return False
        if _final_size(run) <= 2 * max(end, np.abs(start).max()):
            return True
    return False


def _final_size(run: Run) -> float:
    if run.kind == Regime.REST and run.point is not None:
        return float(np.abs(run.point).max())
    late = run.cycle.states if run.cycle else run.states[run.times >= run.times[-1] / 2]
    return float(np.abs(late).max())


def _entry_by_entry(word: str, scope: Scope, f: Node, *more: Node) -> Value:
    measures = (Measure(word, (f, *more), entry=k) for k in count())
    return each(lambda _: scope.symbol_for(next(measures)), formula(scope.but(), f))


for _word in ESTIMATES:
    VALUES[_word] = partial(_entry_by_entry, _word)
