"""Lyapunov and Dulac functions, global stability, persistence and extinction."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import lcm

from sympy import S, cos, pi, sin, tan

from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import (
    ANY_SIGN,
    POSITIVE,
    ZERO,
    Expr,
    Substitution,
    derivative,
    plain_name,
    quotient,
    requirements,
    subterms,
    symbols_of,
)
from symcheck.algebra.matrices import Vector, each
from symcheck.algebra.writing import readable, tidy
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.language.syntax import Node
from symcheck.models import DynamicalSystem, Regime, Run, Theorems
from symcheck.semantics.convergence import to_point, unstable_at
from symcheck.semantics.equilibria import rests, where_it_exists
from symcheck.semantics.hypotheses import domain_facts, leaves_face
from symcheck.semantics.instances import shown
from symcheck.semantics.invariance import holds_around
from symcheck.semantics.mentions import calls
from symcheck.semantics.pictures import wrong_sign
from symcheck.semantics.points import locate
from symcheck.semantics.regions import Region
from symcheck.semantics.scope import Scope, statement_word
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory
from symcheck.solver import formula as logic
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Note,
    Oracle,
    Outcome,
    Proof,
    all_of,
    any_of,
    because,
    denied,
    explained,
    free_symbols,
    nonnegative,
    nonzero,
    plain_facts,
    positive,
    sign,
    substituted,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import ALWAYS, Omission, Truth


class _Certified(Oracle):
    """An arithmetic formula that a certificate of our own may rule out where the general prover cannot.

    `hints` are special cases of it, for the search.
    """

    def __init__(
        self,
        formula: Formula,
        system: DynamicalSystem,
        proves: Callable[[Theorems], Proof | None],
        hints: Iterable[Formula] = (),
    ) -> None:
        self.formula, self.system, self.proves, self.symbols = formula, system, proves, free_symbols(formula)
        self.hints = tuple(hints)

    def necessary(self) -> Formula:
        return self.formula

    def sufficient(self) -> Formula:
        return any_of(self.formula, *self.hints)

    def disprove(self, hypotheses: Formula) -> Proof | None:
        own = set(logic.subformulas(self.formula))
        others = all_of(*(f for f in logic.conjuncts(hypotheses) if f not in own))
        theorems = self.system.theorems(self.system.x, others)
        return self.proves(theorems) if theorems else None

    def test(self, case: Case) -> Outcome:
        return holds(self.formula, case)


def _kept_to(region: Region) -> Trajectory:
    if leaves_face(region.scope):
        raise Unsupported("Solutions may leave the face that given names, so it has no flow of its own.")
    return Trajectory.within(region)


def _turns(V: Expr, x: Vector, P: Vector, low: Formula) -> Iterator[Formula]:
    """That V is `low` where one of its angles has turned from P. No guess would land there."""
    at_P = Substitution.of(x, P)
    angles = (t.args[0] for t in subterms(V) if isinstance(t, sin | cos | tan))
    swept = dict.fromkeys(angle - at_P(angle) for angle in angles)
    for angle, u in product(swept, x):
        if (slope := derivative(angle, u)) == 0 or not symbols_of(slope).isdisjoint(x):
            continue
        ratios = (tidy(quotient(other, angle)) for other in swept)
        half = pi * lcm(*(ratio.q for ratio in ratios if ratio.is_Rational))  # of their common period
        # The other states stay at P, or go where V is least.
        staying = zero(*(v - c for v, c in zip(x, P, strict=True) if v != u))
        least = zero(*(derivative(V, v) for v in x if v != u))
        for k, others in product((2, -2, 1, -1), dict.fromkeys((staying, least))):
            there = Substitution({u: quotient(k * half - Substitution({u: S.Zero})(angle), slope)})
            yield all_of(zero(u - there(u)), substituted(all_of(others, low), there))


@statement_word
def lyapunov(scope: Scope, function: Node, point: Node) -> Truth:
    located = locate(scope, point)
    region = Region.of(scope)
    trajectory = _kept_to(region)
    dynamics, V = trajectory.dynamics, trajectory.observed(function)
    P = trajectory.on_face(scope.fix(located.coordinates))
    here, x = dynamics.at(region.point), region.point
    local = replace(dynamics, x=x, f=tuple(map(here, dynamics.f)))
    height, D = here(V) - dynamics.at(P)(V), here(dynamics.rate(V))
    apart = any_of(*(nonzero(u - c) for u, c in zip(x, P, strict=True)))
    scope.workspace.working.append(lambda: [dynamics.rate_step("V", D)])

    def value(what: str, expr: Expr, wrong: int, case: Case) -> Note:
        return Note(
            f"At {shown(case, region.whole_point)}, {what} is {readable(case.put(expr))}.",
            draw=partial(wrong_sign, scope, expr, x, case, wrong, what, P),
        )

    not_above = explained(
        all_of(apart, nonnegative(-height)),
        lambda case: value(f"V less its value at {located.name}", height, -1, case),
    )
    low = _Certified(
        not_above, local, lambda theorems: theorems.least_at(here(V), P), _turns(here(V), x, P, not_above)
    )
    rising = _Certified(
        explained(positive(D), lambda case: value(dynamics.change("V"), D, 1, case)),
        local,
        lambda theorems: theorems.never_rises(here(V), P),
    )
    pointwise = Truth(
        all_of(any_of(denied(apart), positive(height)), nonnegative(-D)),
        any_of(rising, low),
    )
    pointwise = pointwise.omitting(Omission(_singular(region, dynamics, V), lambda: "V is undefined"))
    return where_it_exists(scope, point, rests(scope, located) & region.everywhere(pointwise))


@statement_word
def dulac(scope: Scope, multiplier: Node) -> Truth:
    region, copy = Region.of(scope), Region.of(scope)
    trajectory = _kept_to(region)
    dynamics = trajectory.dynamics
    if len(dynamics.x) != 2:
        raise Unsupported("A Dulac function needs a model, or a face, of two states.")
    B = trajectory.observed(multiplier)
    div = dynamics.divergence(B)
    scope.workspace.working.append(
        lambda: [Step("The divergence of the multiplier times the field is", readable(div))]
    )

    def somewhere(region: Region, signs: frozenset[int]) -> Formula:
        value = dynamics.at(region.point)(div)

        def explain(case: Case) -> Note:
            return Note(
                f"At {shown(case, region.whole_point)} the divergence is {readable(case.put(value))}.",
                derived=readable(div),
                witness=scope.by_state(region.whole_point),
                draw=partial(wrong_sign, scope, value, region.point, case, max(signs), "the divergence"),
            )

        return logic.exists(region.point, explained(all_of(region.condition, sign(value, signs)), explain))

    above, below = somewhere(region, POSITIVE), somewhere(copy, frozenset({-1}))
    ones = Substitution(dict.fromkeys(region.point, S.One))
    at_ones = denied(substituted(all_of(region.condition, nonzero(dynamics.at(region.point)(div))), ones))
    nowhere = denied(somewhere(region, frozenset({1, -1})))
    flat = because("The divergence is identically zero.", all_of(nowhere, at_ones))
    rough = _rough(region, dynamics, B)
    one_sign = any_of(all_of(below, denied(above)), all_of(above, denied(below)))
    found = Truth(all_of(denied(rough), one_sign), any_of(rough, all_of(above, below), flat))
    poles = logic.exists(region.point, _singular(region, dynamics, *dynamics.f))
    return found.omitting(Omission(poles, lambda: "the equations are undefined"))


def _singular(region: Region, dynamics: Dynamics, *exprs: Expr) -> Formula:
    """That the region's general point is one at which these functions of the states are undefined."""
    here = dynamics.at(region.point)
    needs = [(u, signs) for u, signs in requirements(*exprs) if symbols_of(u) & set(dynamics.x)]
    return all_of(region.condition, any_of(*(sign(here(u), ANY_SIGN - signs) for u, signs in needs)))


def _rough(region: Region, dynamics: Dynamics, B: Expr) -> Formula:
    """That somewhere in the region the multiplier has no value or no derivative."""

    def explain(case: Case) -> Note:
        return Note(
            f"At {shown(case, region.whole_point)} the multiplier is undefined or not smooth.",
            witness=region.scope.by_state(region.whole_point),
        )

    slopes = (derivative(B, x) for x in dynamics.x)
    return logic.exists(region.point, explained(_singular(region, dynamics, B, *slopes), explain))


@statement_word
def no_cycles(scope: Scope) -> Truth:
    region = Region.of(scope)
    trajectory = _kept_to(region)
    dynamics = trajectory.dynamics
    inside = region.around(trajectory.initial, dynamics.x)

    def is_inside(run: Run, case: Case) -> bool:
        cycle = run.cycle if run.kind == Regime.CYCLE else None
        return cycle is not None and holds_around(inside, dynamics, cycle, case)

    def seen(run: Run, case: Case) -> Observation:
        if is_inside(run, case):
            return Observation(False)
        if len(dynamics.x) == 2 and run.kind in (Regime.REST, Regime.ESCAPE):
            back = dynamics.run_from(case, dynamics.parameters, tuple(run.states[0]), -1)
            if is_inside(back, case) and is_inside(back.again(), case) and back.cycle:
                return Observation(False, remark="That is backward in time, so the cycle repels.", run=back)
        return Observation(True if run.kind in (Regime.REST, Regime.CYCLE, Regime.ESCAPE) else None)

    acyclic = Behaviour(
        trajectory, seen, free_symbols(inside), proves=lambda theorems: theorems.no_cycles(inside)
    )
    return region.everywhere(acyclic.truth(scope))


def _survival(trajectory: Trajectory, states: Sequence[Expr]) -> Behaviour:
    def seen(run: Run, case: Case) -> Observation:
        floors = [run.liminf(x) for x in states]
        gone = [plain_name(x) for x, floor in zip(states, floors, strict=True) if floor and floor.high <= 0]
        if gone:
            return Observation(False, remark=f"So the liminf of {' and '.join(gone)} is not positive.")
        for x, floor in zip(states, floors, strict=True):
            if floor and floor.low <= 0:
                return Observation(
                    None, remark=f"the lowest values of {readable(x)} cannot be told from zero"
                )
        return Observation(True if all(floors) else None)

    def at_rest(E: Vector) -> Truth:
        return Truth.of(positive(*map(trajectory.dynamics.at(E), states)))

    never = any_of(*(_absent(trajectory, x) for x in states))
    return Behaviour(
        trajectory,
        seen,
        frozenset(),
        at_rest,
        proves=lambda theorems: theorems.persistent(states),
        known=Truth(FALSE, never),
        watched=tuple(states),
    )


def _absent(trajectory: Trajectory, x: Expr) -> Formula:
    if x == 0:
        return TRUE
    dynamics = trajectory.dynamics
    if dynamics.growth(x) is None:
        return FALSE
    i, name = dynamics.x.index(x), plain_name(x)
    ways = [because(f"{name} starts at zero, and so stays there.", zero(trajectory.initial[i]))]
    so_far: Formula = TRUE
    for k, point in enumerate(dynamics.successors(trajectory.initial), 1):
        so_far = all_of(so_far, logic.defined(*point))
        ways.append(
            because(f"{name} is zero at step {k}, and so stays there.", all_of(so_far, zero(point[i])))
        )
    return any_of(*ways)


@statement_word
def persistent(scope: Scope, state: Node | None = None) -> Truth:
    trajectory = Trajectory.of(scope)
    states = trajectory.dynamics.x if state is None else (trajectory.observed(state),)
    return ~ALWAYS if 0 in states else _survival(trajectory, states).truth(scope)


@statement_word
def uniformly_persistent(scope: Scope) -> Truth:
    if scope.question.starts:
        return persistent(scope)
    region = Region.of(scope)
    trajectory = Trajectory.within(region)
    each = _survival(trajectory, trajectory.dynamics.x)

    def seen(run: Run, case: Case) -> Observation:
        found = each.seen(run, case)
        if found.value and not (run.attracting or run.kind == Regime.IRREGULAR):
            return Observation(
                None, remark="a trajectory persists, but those beside it may come nearer to zero"
            )
        return found

    uniform = replace(
        each, seen=seen, proves=lambda theorems: theorems.uniformly_persistent(), anywhere=region.is_whole
    )
    found = region.everywhere(uniform.truth(scope))
    if not region.is_whole:
        return found
    theorems = trajectory.dynamics.theorems(
        trajectory.initial, all_of(*domain_facts(scope, trajectory.dynamics.parameters))
    )
    if theorems and (proof := theorems.recurrent()):
        scope.workspace.working.append(lambda: proof.steps)
        return Truth(FALSE, because("Solutions that start near a wall keep coming back there.", TRUE))
    return found


@statement_word
def extinct(scope: Scope, state: Node) -> Truth:
    trajectory = Trajectory.of(scope)
    x = trajectory.observed(state)
    if x == 0:
        return ALWAYS

    def seen(run: Run, case: Case) -> Observation:
        low, high = run.liminf(x), run.limsup(x)
        if (high and high.low > 0) or (low and low.high < 0):
            return Observation(False)
        return Observation(True if low and high and low.low == high.high == 0 else None)

    def at_rest(E: Vector) -> Truth:
        return Truth(zero(trajectory.dynamics.at(E)(x)), nonzero(trajectory.dynamics.at(E)(x)))

    return Behaviour(
        trajectory,
        seen,
        frozenset(),
        at_rest,
        proves=lambda theorems: theorems.extinct(x),
        refutes=lambda theorems: theorems.persistent([x]),
        known=Truth(_absent(trajectory, x), FALSE),
        watched=(x,),
    ).truth(scope)


def _repels_only_within(region: Region, trajectory: Trajectory, P: Vector) -> Formula:
    """That no unstable direction at P can lead off the surface to which `given` ties the states."""
    dynamics = trajectory.dynamics
    along = Substitution.of(trajectory.initial, dynamics.x)
    equations = (f.expr for f in plain_facts(region.condition) if f.signs == ZERO)
    crossed = [g for g in map(along, equations) if tidy(dynamics.rate(g)) != 0]
    if len(crossed) != 1:
        return FALSE if crossed else TRUE
    point = trajectory.on_face(P)
    normal, *J = each(dynamics.at(point), matrices.jacobian((crossed[0], *dynamics.f), dynamics.x))
    across = quotient(
        matrices.inner(normal, matrices.applied(tuple(J), normal)), matrices.inner(normal, normal)
    )
    return denied(dynamics.linearise(((across,),), point).escaping)


@statement_word
def globally_stable(scope: Scope, point: Node, V: Node | None = None) -> Truth:
    located = locate(scope, point)
    P = scope.fix(located.coordinates)
    if calls(scope.question, [point], ["initial"]):
        raise Unsupported("A point that moves with the start cannot attract all trajectories; use converges.")
    region = Region.of(scope)
    trajectory = Trajectory.within(region)
    behaviour = to_point(trajectory, P, None if V is None else trajectory.observed(V), stably=True)
    unstable = all_of(unstable_at(trajectory, located.name, P), _repels_only_within(region, trajectory, P))
    attracts = replace(behaviour, known=Truth(FALSE, unstable), anywhere=region.is_whole).truth(scope)
    found = region.everywhere(attracts)
    found = found if scope.expected else replace(found, holds=all_of(denied(unstable), found.holds))
    return where_it_exists(scope, point, rests(scope, located) & found)
