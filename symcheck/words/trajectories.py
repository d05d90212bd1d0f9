"""Words about one trajectory: whether it is bounded, survives, or stays in a region."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sympy import S, Symbol

from symcheck.algebra.cases import Case
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import (
    NONNEGATIVE,
    ZERO,
    Expr,
    Substitution,
    plain_name,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.writing import readable, rounded
from symcheck.deciding.formula import (
    FALSE,
    Formula,
    Grade,
    Note,
    Proof,
    Sign,
    all_of,
    any_of,
    because,
    defined,
    denied,
    explained,
    free_symbols,
    none_such,
    nonnegative,
    nonzero,
    positive,
    simulates,
    subformulas,
    substituted,
    zero,
)
from symcheck.deciding.margins import shortfall
from symcheck.flows.attraction import boundedness
from symcheck.flows.boundedness import is_tame
from symcheck.flows.dynamics import Dynamics, certificate
from symcheck.flows.invariance import Setting, invariance, walls
from symcheck.flows.permanence import final_bound
from symcheck.flows.persistence import survivors
from symcheck.language.syntax import Node
from symcheck.numerics import Kind, Run
from symcheck.words.calculus import formula
from symcheck.words.instances import shown
from symcheck.words.motion import Behaviour, Motion, Seen, numbers
from symcheck.words.points import evaluated_at
from symcheck.words.scope import Scope, Unsupported, Value, statement_word, value_word
from symcheck.words.statements import truth
from symcheck.words.truths import ALWAYS, Truth

Array = Any
TIME = Symbol("t'time")
ALLOWED_ERROR = 1e-6  # relative, before a simulated state counts as outside a region


def boundedness_of(motion: Motion, g: Expr | None) -> Behaviour:
    dynamics = motion.dynamics
    watched = dynamics.x if g is None else (g,)

    def proves(setting: Setting) -> Proof | None:
        known, proof = boundedness(setting, symbols_in(watched))
        if all(is_tame(setting, w, known) for w in watched):
            return proof
        living = survivors(setting) if g is not None and known >= symbols_of(g) & set(dynamics.x) else None
        return (
            living.proof
            if living
            and setting.lemmas.plainly(defined(g), setting.closure(dynamics.x), positive(*living.states))
            else None
        )

    def at_rest(E: Vector) -> Truth:
        return Truth(defined(*map(dynamics.at(E), watched)), FALSE)

    runaway = any_of(*(_runaway(motion, x) for x in watched if x in dynamics.x))
    return Behaviour(
        motion,
        lambda run, _: Seen(run.is_bounded(g)),
        symbols_in(watched),
        at_rest,
        proves=proves,
        known=Truth(FALSE, runaway),
        watched=watched,
    )


def _runaway(motion: Motion, x: Expr) -> Formula:
    """A state that depends on no other, and meets no equilibrium on its way, has no limit."""
    if len(motion.dynamics.driving([x]).x) > 1:
        return FALSE
    rate, x0 = motion.dynamics.rate(x), motion.initial[motion.dynamics.x.index(x)]
    (u,) = motion.scope.fresh([x])
    there = Substitution({x: u})(rate)
    ways = (
        none_such([u], all_of(nonnegative(side * (u - x0)), denied(positive(side * there))))
        for side in (1, -1)
    )
    name = plain_name(x)
    return because(
        f"From its initial value on, the rate of {name} keeps one sign, so {name} grows without bound.",
        any_of(*ways),
    )


@statement_word
def bounded(scope: Scope, f: Node | None = None) -> Truth:
    motion = Motion.of(scope)
    return boundedness_of(motion, None if f is None else motion.observed(f)).truth(scope)


def _survival(motion: Motion, states: Sequence[Expr]) -> Behaviour:
    def seen(run: Run, case: Case) -> Seen:
        floors = [run.liminf(x) for x in states]
        gone = [plain_name(x) for x, floor in zip(states, floors, strict=True) if floor and floor.high <= 0]
        if gone:
            return Seen(False, remark=f"So the liminf of {' and '.join(gone)} is not positive.")
        return Seen(True if all(floor and floor.low > 0 for floor in floors) else None)

    def proves(setting: Setting) -> Proof | None:
        living = survivors(setting.restricted(setting.dynamics.driving(states)))
        return living.proof if living.states.issuperset(states) else None

    def at_rest(E: Vector) -> Truth:
        return Truth.of(positive(*map(motion.dynamics.at(E), states)))

    never = any_of(*(_absent(motion, x) for x in states))
    return Behaviour(
        motion, seen, frozenset(), at_rest, proves=proves, known=Truth(FALSE, never), watched=tuple(states)
    )


def _absent(motion: Motion, x: Expr) -> Formula:
    if x == 0:
        return all_of()
    if motion.dynamics.growth(x) is None:
        return FALSE
    return because(
        f"{plain_name(x)} starts at zero, and so stays there.",
        zero(motion.initial[motion.dynamics.x.index(x)]),
    )


@statement_word
def persistent(scope: Scope, state: Node | None = None) -> Truth:
    motion = Motion.of(scope)
    states = motion.dynamics.x if state is None else (motion.observed(state),)
    return ~ALWAYS if 0 in states else _survival(motion, states).truth(scope)


@statement_word
def extinct(scope: Scope, state: Node) -> Truth:
    motion = Motion.of(scope)
    x = motion.observed(state)
    if x == 0:
        return ALWAYS

    def seen(run: Run, case: Case) -> Seen:
        low, high = run.liminf(x), run.limsup(x)
        if (high and high.low > 0) or (low and low.high < 0):
            return Seen(False)
        return Seen(True if low and high and low.low == high.high == 0 else None)

    def proves(setting: Setting) -> Proof | None:
        above, below = (final_bound(setting, x, S.Zero, side) for side in (1, -1))
        return above and below and above + Proof(below.methods)

    def at_rest(E: Vector) -> Truth:
        return Truth(zero(motion.dynamics.at(E)(x)), nonzero(motion.dynamics.at(E)(x)))

    refutes = _survival(motion, [x]).proves
    return Behaviour(
        motion,
        seen,
        frozenset(),
        at_rest,
        proves=proves,
        refutes=refutes,
        known=Truth(_absent(motion, x), FALSE),
        watched=(x,),
    ).truth(scope)


@value_word
def time(scope: Scope) -> Expr:
    return TIME


@value_word
def initial(scope: Scope, f: Node) -> Value:
    start = dict(zip(scope.states, map(_at_start, scope.states), strict=True))
    return evaluated_at(scope, lambda: formula(scope, f), {**start, TIME: S.Zero})


def _at_start(state: Expr) -> Expr:
    return Symbol(f"{state.name}_0'")


def region_of(scope: Scope, motion: Motion, node: Node) -> Truth:
    """A condition on the moving states."""
    starts = dict(zip(map(_at_start, scope.states), motion.in_full(motion.initial), strict=True))
    R = truth(motion.scope.renamed(starts).but(expected=None), node)
    if simulates(R.holds):
        raise Unsupported("A region cannot itself speak of trajectories.")
    return R


def outside(
    R: Formula, dynamics: Dynamics, times: Array, states: Array, case: Case, slack: float = ALLOWED_ERROR
) -> Array:
    """Which of the states lie outside the region by more than the error of integration."""
    fixed = {p: np.float64(case.approximately(p)) for p in free_symbols(R) - {*dynamics.x, TIME}}
    blur = 1e-10 * np.abs(states).max(axis=0) * (slack > 0)
    found = np.ones(len(times), dtype=bool)
    for shift in (0, 1, -1):
        at = Floats({**fixed, TIME: times, **dict(zip(dynamics.x, (states + shift * blur).T, strict=True))})
        found &= shortfall(R, at, slack) > 0
    return found


def outward(motion: Motion, dynamics: Dynamics, g: Expr, point: Vector, *, at_once: bool) -> Formula:
    """On the wall g = 0, and moving out of it; unless `at_once`, perhaps only to second order."""
    at, rate, state = dynamics.at(point), dynamics.dot(g), motion.in_full(point[: len(motion.initial)])

    def explain(case: Case) -> Note:
        speed = readable(case.put(at(rate)))
        how = f"its rate of change is {speed}" if speed != "0" else "it is at a strict maximum in time"
        what = readable(g) if len(readable(g)) < 60 else "the margin of the condition"
        reason = f"At {shown(case, state)}, {what} is zero and {how}, so the flow leaves."
        return Note(reason, witness=dict(zip(motion.scope.states, state, strict=True)))

    bending = FALSE if at_once else all_of(zero(at(rate)), positive(-at(dynamics.dot(rate))))
    return explained(
        all_of(zero(at(g)), defined(*map(at, dynamics.f)), any_of(positive(-at(rate)), bending)), explain
    )


def staying(motion: Motion, R: Truth) -> Behaviour:
    dynamics = motion.dynamics
    timed = TIME in free_symbols(R.holds)
    clocked = Dynamics((*dynamics.x, TIME), (*dynamics.f, S.One)) if timed else dynamics
    at_start = Substitution({**dynamics.at(motion.initial).mapping, TIME: S.Zero})

    def seen(run: Run, case: Case) -> Seen:
        left = outside(R.holds, dynamics, run.times, run.states, case) & ~_undefined(R, dynamics, run, case)
        if left.any():
            when, where = rounded(run.times[left][0], 5), numbers(motion, run.states[left][0])
            return Seen(
                False,
                remark=f"The condition fails at t = {when}, at {where}.",
            )
        return Seen(
            True if run.kind in (Kind.REST, Kind.CYCLE, Kind.IRREGULAR) or run.blow_up is not None else None
        )

    def proves(setting: Setting) -> Proof | None:
        if not timed and setting.along.show(R.holds):
            return setting.orthant or certificate("boundary conditions")
        ambient = [*setting.ambient, *([Sign(TIME, frozenset({0, 1}))] if timed else [])]
        return (
            invariance(clocked, setting.lemmas, R.holds, ambient)
            if setting.lemmas.show(substituted(R.holds, at_start))
            else None
        )

    def at_rest(E: Vector) -> Truth:
        return Truth(FALSE if timed else substituted(R.holds, dynamics.at(E)), FALSE)

    at_once = because("The condition fails at the initial state itself.", substituted(R.fails, at_start))
    edges = [
        side * g
        for g, signs in walls(R.holds, clocked) or ()
        if signs in (NONNEGATIVE, ZERO)
        for side in (1, -1)[: 1 + (signs == ZERO)]
    ]
    origin = tuple(map(at_start, clocked.x))
    at_once = any_of(at_once, *(outward(motion, clocked, g, origin, at_once=False) for g in edges))
    uses = free_symbols(any_of(R.holds, R.fails)) - {TIME}
    return Behaviour(
        motion,
        seen,
        uses | free_symbols(R.holds) - {TIME},
        at_rest,
        False,
        proves=proves,
        known=Truth(FALSE, at_once),
        stays_in=None if timed else R.holds,
        watched=_sides(R, dynamics),
    )


def _sides(R: Truth, dynamics: Dynamics) -> tuple[Expr, ...]:
    return tuple(x for x in dynamics.x if x in free_symbols(R.holds))


def _undefined(R: Truth, dynamics: Dynamics, run: Run, case: Case) -> Array:
    """Where floating point overflows, it cannot tell."""
    exprs = [part.expr for part in subformulas(R.holds) if isinstance(part, Sign)]
    fixed = {p: np.float64(case.approximately(p)) for p in symbols_in(exprs) - {*dynamics.x, TIME}}
    at = Floats({**fixed, TIME: run.times, **dict(zip(dynamics.x, run.states.T, strict=True))})
    with np.errstate(all="ignore"):
        return ~np.isfinite(sum((at(expr) for expr in exprs), 0 * run.times))


@statement_word
def always(scope: Scope, region: Node) -> Truth:
    motion = Motion.of(scope)
    return staying(motion, region_of(scope, motion, region)).truth(scope)


@statement_word
def eventually(scope: Scope, region: Node) -> Truth:
    motion = Motion.of(scope)
    dynamics, R = motion.dynamics, region_of(scope, motion, region)
    timed = TIME in free_symbols(R.holds)

    def seen(run: Run, case: Case) -> Seen:
        if run.kind not in (Kind.REST, Kind.CYCLE, Kind.IRREGULAR):
            return Seen(None)
        half = run.times > run.times[-1] / 2
        times, states = (
            (run.cycle.times + run.times[-1], run.cycle.states)
            if run.cycle
            else (run.times[half], run.states[half])
        )
        if run.kind == Kind.REST and not timed:
            times, states = run.times[-1:], np.array([run.point])
        if outside(R.holds, dynamics, times, states, case).any():
            return Seen(
                False,
                Grade.TENTATIVE if timed or run.kind == Kind.IRREGULAR else Grade.NUMERICAL,
                "The condition fails there.",
            )
        if not outside(R.holds, dynamics, times, states, case, -ALLOWED_ERROR).any():
            return Seen(True)
        # The limit is on the edge, so what matters is the side from which it was last clearly approached.
        clearly_out = outside(R.holds, dynamics, run.times, run.states, case)
        clear = clearly_out | ~outside(R.holds, dynamics, run.times, run.states, case, -ALLOWED_ERROR)
        return Seen(not (clear.any() and clearly_out[clear][-1]), Grade.TENTATIVE)

    def proves(setting: Setting) -> Proof | None:
        if proof := staying(motion, R).proves(setting):
            return proof
        found = None if timed else walls(R.holds, dynamics)
        fixed = [
            f
            for f in subformulas(R.holds)
            if isinstance(f, Sign) and symbols_of(f.expr).isdisjoint(dynamics.x)
        ]
        if found is None or not setting.lemmas.show(all_of(*fixed)):
            return None
        proof = Proof()
        for wall in (wall for wall in found if not setting.along.plainly(wall)):
            if 1 not in wall.signs or not (
                bound := final_bound(setting, wall.expr, S.Zero, -1, strictly=True)
            ):
                return None
            proof += bound
        return proof

    def at_rest(E: Vector) -> Truth:
        return Truth(*(FALSE if timed else substituted(side, dynamics.at(E)) for side in (R.holds, R.fails)))

    uses = (free_symbols(R.holds) | free_symbols(R.fails)) - {TIME}
    return Behaviour(motion, seen, uses, at_rest, False, proves=proves, watched=_sides(R, dynamics)).truth(
        scope
    )
