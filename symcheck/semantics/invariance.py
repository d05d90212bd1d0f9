"""Words about one trajectory: whether it stays in a region, which may move with the time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, compress

import numpy as np
from flint import arb
from sympy import S

from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Enclosed
from symcheck.algebra.dynamics import TIME, Dynamics
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import (
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Substitution,
    rational,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.types import Array
from symcheck.algebra.writing import readable, rounded
from symcheck.errors import Unsupported
from symcheck.language.prose import conjoined
from symcheck.language.syntax import Node
from symcheck.models import TINY, Cycle, DynamicalSystem, Regime, Run
from symcheck.semantics.instances import shown
from symcheck.semantics.regions import Region
from symcheck.semantics.scope import Scope
from symcheck.semantics.statements import truth
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory, point_text
from symcheck.solver import formula as logic
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Grade,
    Note,
    Sign,
    all_of,
    any_of,
    because,
    denied,
    explained,
    free_symbols,
    plain_facts,
    simulates,
    subformulas,
    substituted,
    unexplained,
    walls,
)
from symcheck.solver.margins import shortfall
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth

ALLOWED_ERROR = 1e-6  # relative, before a simulated state counts as outside a region
MOST_PEAKS = 4  # for each wall, around which the trajectory is integrated again
DOUBLINGS_AHEAD = range(1, 21)  # of the time, over which a condition on it is followed beyond the run


def region_of(scope: Scope, trajectory: Trajectory, node: Node) -> Truth:
    """A condition on the moving states."""
    R = truth(trajectory.scope.but(expected=None), node)
    if simulates(R.holds):
        raise Unsupported("A region cannot itself speak of trajectories.")
    return R


def _columns(R: Formula, dynamics: Dynamics, times: Array, states: Array, case: Case) -> dict[Expr, Array]:
    """The value of each symbol of R, row by row."""
    fixed = {p: np.float64(case.approximately(p)) for p in free_symbols(R) - {*dynamics.x, TIME}}
    return {**fixed, TIME: times, **dict(zip(dynamics.x, states.T, strict=True))}


def outside(
    R: Formula, dynamics: Dynamics, times: Array, states: Array, case: Case, slack: float = ALLOWED_ERROR
) -> Array:
    """Which of the states lie outside the region by more than the error of integration."""

    def is_short(states: Array) -> Array:
        return shortfall(R, Floats(_columns(R, dynamics, times, states, case)), slack) > 0

    finite = np.isfinite(states)
    found = finite.all(axis=1) & is_short(states)
    if slack > 0 and found.any():
        blur = 1e-10 * np.abs(states).max(axis=0, where=finite, initial=0)
        with np.errstate(over="ignore"):
            found &= is_short(states + blur) & is_short(states - blur)
    return found


def holds_around(R: Formula, dynamics: Dynamics, cycle: Cycle, case: Case) -> bool:
    """Whether the cycle lies in the region: at its samples, and with no wall passed between two."""
    at = Floats(_columns(R, dynamics, cycle.times, cycle.states, case))
    gaps = [g for g, signs in plain_facts(R) if signs == NONZERO]
    return not outside(R, dynamics, cycle.times, cycle.states, case, 0.0).any() and not any(
        np.ptp(np.sign(at(g))) for g in gaps
    )


def first_exit(
    R: Truth, dynamics: Dynamics, run: Run, case: Case, cycle: Cycle | None = None
) -> tuple[float, Array] | None:
    """A time and a state of the run, or of its cycle, outside R: at a sample, or else between two."""
    curve, slack = cycle or run, ALLOWED_ERROR
    if cycle:
        sizes = np.where(cycle.logarithmic, 1.0, np.abs(cycle.states).max(axis=0) + TINY)
        slack += float((cycle.uncertainty / sizes).max())
    pieces = (run.around(i, cycle) for i in _near_misses(R, dynamics, curve.times, curve.states, case))
    for times, states in chain([(curve.times, curve.states)], pieces):
        left = outside(R.holds, dynamics, times, states, case, slack)
        if left.any() and (left := left & is_reliable(R, dynamics, times, states, case)).any():
            return times[left][0], states[left][0]
    return None


def _near_misses(R: Truth, dynamics: Dynamics, times: Array, states: Array, case: Case) -> Iterator[int]:
    """The samples at which the trajectory turns back from a wall, by no more than it moves in a step."""
    values = _columns(R.holds, dynamics, times, states, case)
    for expr in _signed(R, values):
        with np.errstate(all="ignore"):
            distance = np.abs(Floats(values)(expr) + 0 * times)
            before, here, after = distance[:-2], distance[1:-1], distance[2:]
            room = here / (np.maximum(before, after) - here)
        turns = np.flatnonzero((here < before) & (here <= after) & (here > 0) & (room < 2))
        yield from (1 + turns[np.argsort(room[turns], kind="stable")[:MOST_PEAKS]]).tolist()


def _signed(R: Truth, values: Mapping[Expr, Array]) -> list[Expr]:
    """The expressions whose signs make the region, but for those that hold a bound variable."""
    signs = (part for part in subformulas(R.holds) if isinstance(part, Sign))
    return [expr for expr, _ in signs if symbols_of(expr) <= values.keys()]


def failure_ahead(
    R: Truth, dynamics: Dynamics, run: Run, case: Case, doublings: Sequence[int]
) -> Expr | None:
    """The first of these doublings of its time at which R fails in all of a box around where it settled."""
    if run.kind not in (Regime.REST, Regime.CYCLE):
        return None
    rests = np.array([run.point]) if run.cycle is None else run.cycle.states
    low, high = rests.min(axis=0), rests.max(axis=0)
    off = np.abs(run.states[-1] - run.states[-1].clip(low, high))
    radii = (high - low) / 2 + 10 * off + 1e-3 * np.abs(run.states).max(axis=0)
    if not np.isfinite(radii).all():
        return None
    balls = map(arb, (low + high) / 2, radii)
    box = {x: Enclosed(ball, x) for x, ball in zip(dynamics.x, balls, strict=True)}
    end, times = Fraction(f"{run.times[-1]:.3g}"), 2.0 ** np.array(doublings)
    # Intervals are dear, and cannot show a failure at a time at which part of the box is plainly inside.
    points = (low + high) / 2 + np.outer([-0.9, 0, 0.9], radii)
    rows = np.tile(float(end) * times, len(points)), points.repeat(len(times), axis=0)
    spared = outside(R.fails, dynamics, *rows, case) & is_reliable(R, dynamics, *rows, case)
    hopeful = ~spared.reshape(len(points), -1).any(axis=0)
    later = (rational(end * 2**k) for k in compress(doublings, hopeful))
    return next((t for t in later if holds(R.fails, case.extended({**box, TIME: t})).established), None)


def outward(
    trajectory: Trajectory, dynamics: DynamicalSystem, g: Expr, point: Vector, past: Formula, *, at_once: bool
) -> Formula:
    """On the wall g = 0, and moving out of it; unless `at_once`, perhaps only to second order."""
    state = trajectory.in_full(point[: len(trajectory.initial)])
    way = dynamics.leaves(g, point, past, at_once=at_once)

    def explain(case: Case) -> Note:
        speed = readable(case.put(way.rate))
        how = f"its rate of change is {speed}" if speed != "0" else "it is at a strict maximum in time"
        what = readable(g) if len(readable(g)) < 60 else "the distance to the bound"
        earlier = [
            f"{name} = {readable(case.put(u))}" for u, name in way.past.items() if u in symbols_of(way.rate)
        ]
        where = shown(case, state) + (f" with {conjoined(earlier)}" if earlier else "")
        reason = f"At {where}, {what} is zero and {how}, so it turns negative at once."
        return Note(reason, witness=trajectory.scope.by_state(state))

    return logic.exists(way.past, explained(way.condition, explain))


def _stepping_out(trajectory: Trajectory, R: Truth) -> Iterator[Formula]:
    """That the condition fails at one of the next few states."""
    dynamics = trajectory.dynamics

    def at(point: Vector, k: int, side: Formula) -> Formula:
        return unexplained(substituted(side, Substitution({**dynamics.at(point).mapping, TIME: S(k)})))

    def explain(k: int, point: Vector, case: Case) -> Note:
        start, there = (shown(case, trajectory.in_full(P)) for P in (trajectory.initial, point))
        return Note(f"From {start}, step {k} leads to {there}, where the condition fails.")

    before: Formula = TRUE
    last = trajectory.initial
    for k, point in enumerate(dynamics.successors(last), 1):
        before, last = all_of(before, denied(at(last, k - 1, R.fails)), logic.defined(*point)), point
        yield explained(all_of(before, at(point, k, R.fails)), partial(explain, k, point))


def staying(trajectory: Trajectory, R: Truth, past: Formula = TRUE) -> Behaviour:
    """`past` is a condition on the states before time 0."""
    dynamics = trajectory.dynamics
    timed = TIME in free_symbols(R.holds)
    clocked = dynamics.clocked if timed else dynamics
    initially = Substitution({**dynamics.at(trajectory.initial).mapping, TIME: S.Zero})

    def seen(run: Run, case: Case) -> Observation:
        if exit_ := first_exit(R, dynamics, run, case):
            when, where = rounded(exit_[0], 5), point_text(trajectory, exit_[1])
            return Observation(False, remark=f"The condition fails at t = {when}, at {where}.")
        if run.cycle and not timed and (exit_ := first_exit(R, dynamics, run, case, run.cycle)):
            return Observation(
                False, remark=f"The condition fails on that cycle, at {point_text(trajectory, exit_[1])}."
            )
        if timed and (t := failure_ahead(R, dynamics, run, case, DOUBLINGS_AHEAD)) is not None:
            return Observation(False, remark=f"The condition fails there at t = {rounded(float(t), 5)}.")
        if run.kind in (Regime.REST, Regime.CYCLE):
            # Towards a limit on the wall, the solution may still cross it after the run has ended.
            end = run.cycle.states if run.cycle else np.array([run.point])
            last = run.times[-1] + 0 * end[:, 0]
            if not (timed or outside(R.holds, dynamics, last, end, case, -ALLOWED_ERROR).any()):
                return Observation(True)
            beyond = not (timed or run.cycle) and outside(
                R.holds, dynamics, last, end, case, 1000 * ALLOWED_ERROR
            )
            if np.any(beyond) and is_reliable(R, dynamics, last, end, case).any():
                return Observation(False, remark="The condition fails near that limit.")
            return Observation(True, Grade.TENTATIVE)
        return Observation(True if run.kind == Regime.IRREGULAR or run.blow_up is not None else None)

    def at_rest(E: Vector) -> Truth:
        return Truth(FALSE if timed else substituted(R.holds, dynamics.at(E)), FALSE)

    at_once = because("It fails already at time 0.", substituted(R.fails, initially))
    edges = [
        side * g
        for g, signs in walls(R.holds, clocked.x) or ()
        if signs in (NONNEGATIVE, ZERO)
        for side in (1, -1)[: 1 + (signs == ZERO)]
    ]
    origin = tuple(map(initially, clocked.x))
    at_once = any_of(at_once, *(outward(trajectory, clocked, g, origin, past, at_once=False) for g in edges))
    at_once = any_of(at_once, *_stepping_out(trajectory, R))
    uses = (free_symbols(R.holds) | free_symbols(R.fails)) - {TIME}
    return Behaviour(
        trajectory,
        seen,
        uses,
        at_rest,
        False,
        proves=lambda theorems: theorems.always(R.holds),
        known=Truth(FALSE, at_once),
        stays_in=TRUE if timed else R.holds,
        watched=states_in(R, dynamics),
    )


def states_in(R: Truth, dynamics: Dynamics) -> tuple[Expr, ...]:
    return tuple(x for x in dynamics.x if x in free_symbols(R.holds))


def is_reliable(R: Truth, dynamics: Dynamics, times: Array, states: Array, case: Case) -> Array:
    """Not where floating point overflows, or where the size of a state that has underflowed matters."""
    values = _columns(R.holds, dynamics, times, states, case)
    exprs, at = _signed(R, values), Floats(values)
    with np.errstate(all="ignore"):
        reliable = np.isfinite(sum((at(expr) for expr in exprs), 0 * times))
        for x in dynamics.x:
            if (lost := np.abs(values[x]) == TINY).any():
                larger = Floats({**values, x: np.where(lost, 1e50, 1) * values[x]})
                for expr in (e for e in exprs if e != x):
                    reliable &= np.isclose(at(expr), larger(expr), rtol=1e-9, atol=0)
    return reliable


def staying_within(scope: Scope, region: Region, trajectory: Trajectory, R: Truth) -> Truth:
    dynamics, start = trajectory.dynamics, trajectory.dynamics.at(trajectory.initial)
    domain = region.around(trajectory.initial, dynamics.x)
    behaviour = replace(
        staying(trajectory, R, domain), proves=lambda theorems: theorems.invariant(R.holds, domain)
    )
    found = region.everywhere(behaviour.truth(scope), substituted(R.holds, start))
    return replace(found, fails=any_of(_crossing(scope, trajectory, R, domain), found.fails))


def _crossing(scope: Scope, trajectory: Trajectory, condition: Truth, domain: Formula) -> Formula:
    """An open wall is crossed by a trajectory that was, a moment before, inside all the walls."""
    dynamics, point, R = trajectory.dynamics, scope.fresh(trajectory.dynamics.x), condition.holds
    found = walls(all_of(R, domain), dynamics.x)
    if found is None or 0 in trajectory.initial or any(w.signs == ZERO for w in found):
        return FALSE
    fixed = [f for f in plain_facts(all_of(R, domain)) if free_symbols(f).isdisjoint(dynamics.x)]
    ways = []
    for g, kind in (wall for wall in walls(R, dynamics.x) or () if wall.signs in (POSITIVE, NONZERO)):
        others = [Sign(h, signs - ZERO) if len(signs) < 3 else Sign(h, signs) for h, signs in found if h != g]
        # A wall g != 0 may be a mere pole, at which the condition is passed over.
        there = all_of(*fixed, *others, *([condition.fails] if kind == NONZERO else []))
        sides = kind.intersection(*(signs for h, signs in found if h == g))
        ways += [
            all_of(
                substituted(there, dynamics.at(point)),
                outward(trajectory, dynamics, side * g, point, domain, at_once=True),
            )
            for side in sorted(sides, reverse=True)
        ]
    return logic.exists(point, any_of(*ways))
