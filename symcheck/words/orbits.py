"""Limits, cycles, period doubling and chaos."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy
from sympy import S

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    Expr,
    Signs,
    Substitution,
    derivative,
    substitute,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.writing import rounded
from symcheck.errors import Unsupported
from symcheck.language.syntax import Comparison, Node
from symcheck.language.syntax import Vector as Written
from symcheck.models import FIGURE, Estimate, Regime, Run, Sequel, Theorems
from symcheck.semantics.convergence import to_an_instance, to_point, to_printed_numbers, unstable_at
from symcheck.semantics.equilibria import rests, where_it_exists
from symcheck.semantics.hypotheses import follows_one_trajectory, given_about
from symcheck.semantics.instances import instance
from symcheck.semantics.measures import ESTIMATES, MISSING, Measure, digits_of
from symcheck.semantics.mentions import entries, mentioned, printed_number, solved_name
from symcheck.semantics.period_doubling import Doubles
from symcheck.semantics.points import allowances, is_printed, locate
from symcheck.semantics.scope import DOMAINS, Scope, statement_word, value_word
from symcheck.semantics.statements import all_true
from symcheck.semantics.trajectories import Behaviour, Observation, Trajectory, point_text
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Grade,
    Proof,
    all_of,
    because,
    exists,
    sign,
    substituted,
)
from symcheck.solver.truth import NEVER, Truth


def _is_chaos(sequel: Sequel) -> bool:
    regular = sequel.settled or sequel.quasi_periodic
    return not regular and sequel.exponent is not None and sequel.exponent.low > 0


def _may_rotate(run: Run) -> bool:
    """Whether what grows may be a mere angle, such as the phase of a forcing."""
    angles = (wave.args[0] for f in run.right_sides for wave in f.atoms(sympy.sin, sympy.cos))
    return (
        run.kind == Regime.ESCAPE and run.blow_up is None and bool(symbols_in(angles) & {*run.system.states})
    )


def _account(trajectory: Trajectory, run: Run, sequel: Sequel) -> str:
    end, time = sequel.run, rounded(sequel.time, 3)
    if sequel.quasi_periodic:
        return f"Up to t = {time} it is quasi-periodic, as on a smooth closed curve, and does not stretch."
    if not sequel.settled:
        if sequel.exponent is None:
            return ""
        spread = rounded(sequel.exponent.high - sequel.exponent.middle, 2)
        return f"Up to t = {time}, its largest Lyapunov exponent is {digits_of(sequel.exponent)} ± {spread}."
    if end.cycle:
        fate = f"is on a cycle of period {rounded(end.cycle.period.middle, 7)}"
    else:
        fate = f"is at rest at {point_text(trajectory, end.point)}" if end.kind == Regime.REST else "escapes"
    transient = "" if end is run else f"That is a transient: by t = {time} it {fate}."
    return " ".join(filter(None, [transient, end.cycle_evidence(end.cycle) if end.cycle else ""]))


def _doubt(sequel: Sequel) -> Observation:
    if _may_rotate(sequel.run):
        return Observation(None, remark="a state grows without bound, but it may be an angle")
    if sequel.quasi_periodic:
        return Observation(
            None, remark="the orbit fills a closed curve or a torus, which may hide a long cycle"
        )
    if sequel.exponent is None:
        return Observation(None)
    low, high = (rounded(end, 2) for end in sequel.exponent)
    return Observation(
        None, remark=f"no cycle was found, and the largest exponent lies between {low} and {high}"
    )


@statement_word
def periodic(scope: Scope, turns: Node | None = None) -> Truth:
    trajectory, wanted = Trajectory.of(scope), None if turns is None else int(scope.scalar(turns))

    def seen(run: Run, case: Case) -> Observation:
        sequel = run.sequel()
        too_short = sequel.quasi_periodic and wanted is not None and 100 * wanted < sequel.time
        if _may_rotate(sequel.run) or not (sequel.settled or too_short or _is_chaos(sequel)):
            return _doubt(sequel)
        remark = _account(trajectory, run, sequel)
        if cycle := sequel.run.cycle:
            derived = digits_of(cycle.period) if wanted is None else str(cycle.turns)
            return Observation(wanted in (None, cycle.turns), remark=remark, derived=derived)
        return Observation(False, _grade(run, sequel), remark)

    def proves(theorems: Theorems) -> Proof | None:
        is_free = not scope.question.starts and all(x0.is_Symbol for x0 in trajectory.initial)
        return theorems.periodic(typically=is_free) if wanted is None else None

    return Behaviour(trajectory, seen, at_rest=lambda _: NEVER, generic=True, proves=proves).truth(scope)


@statement_word
def chaotic(scope: Scope) -> Truth:
    trajectory = Trajectory.of(scope)

    def seen(run: Run, case: Case) -> Observation:
        sequel = run.sequel()
        if _may_rotate(sequel.run) or not (sequel.settled or sequel.quasi_periodic or _is_chaos(sequel)):
            return _doubt(sequel)
        derived = digits_of(sequel.exponent) if sequel.exponent else ""
        return Observation(_is_chaos(sequel), _grade(run, sequel), _account(trajectory, run, sequel), derived)

    return Behaviour(trajectory, seen, at_rest=lambda _: NEVER, generic=True).truth(scope)


def _grade(run: Run, sequel: Sequel) -> Grade:
    """After a short run, chaos may well be a transient."""
    return Grade.NUMERICAL if sequel.settled or run.patience >= FIGURE else Grade.TENTATIVE


def _period(run: Run) -> Estimate | None:
    sequel = run.sequel()
    if sequel.run.cycle:
        return sequel.run.cycle.period
    aperiodic = (sequel.settled or _is_chaos(sequel)) and not _may_rotate(sequel.run)
    return MISSING if aperiodic and _grade(run, sequel) == Grade.NUMERICAL else None


ESTIMATES["period"] = _period


@value_word
def period(scope: Scope) -> Expr:
    return scope.symbol_for(Measure("period", generic=True))


@dataclass(frozen=True)
class _Exponent(Measure):
    """It is narrowed until it is clear of the number that it is compared with."""

    threshold: float | None = None

    def estimate(self, trajectory: Trajectory, run: Run) -> Estimate | None:
        if run.confined:
            return None  # the run says nothing of the directions across its subspace
        if (threshold := self.threshold) is None:
            run.sequel()
            return run.sequels[-1].exponent  # the narrowest that this claim has called for
        return run.exponent(lambda exponent: not exponent.low <= threshold <= exponent.high)

    def relation(self, scope: Scope, symbol: Expr, expr: Expr, signs: Signs) -> Truth:
        slope = derivative(expr, symbol)
        if symbols_of(expr) == {symbol} and not symbols_of(slope) and slope != 0:
            threshold = Case({}).approximately(-substitute(expr, {symbol: S.Zero}) / slope)
            compared = scope.symbol_for(replace(self, threshold=threshold))
            symbol, expr = compared, substitute(expr, {symbol: compared})
        return super().relation(scope, symbol, expr, signs)


@value_word
def lyapunov_exponent(scope: Scope) -> Expr:
    return scope.symbol_for(_Exponent("lyapunov_exponent", generic=True))


@statement_word
def period_doubling(scope: Scope, critical: Comparison) -> Truth:
    question, (parameter, claimed) = scope.question, critical.operands
    p = scope.scalar(parameter)
    (q,) = scope.fresh([p])
    given = given_about(question, {p.name})
    inner = scope.freeing(p, q)
    with inner.guarded() as guards:
        g = inner.fix(inner.scalar(claimed))
    if q in symbols_of(g) or mentioned(question, [claimed]):
        raise Unsupported("The value of a period doubling must be given in the other parameters.")
    points = instance(inner, mentioned(question, given))
    met = all_of(points.condition, inner.values_defined(), all_true(points.scope, given).holds)
    present, allowed = exists(points.unknowns, met), S.Zero
    assumed: Formula = TRUE
    if critical.operators[0] == "~=":
        (allowed,) = allowances(scope, claimed)
    else:
        domain = DOMAINS[question.declared[p.name]]
        there = all_of(inner.defined(guards), sign(q, domain), present)
        assumed, present = substituted(there, Substitution({q: g})), TRUE
    trajectory = Trajectory.of(inner)
    if reason := trajectory.dynamics.why_no_doubling():
        return Truth(FALSE, because(reason, TRUE)).assuming(assumed)
    if q not in symbols_in(trajectory.dynamics.f):
        return Truth(FALSE, because(f"The equations do not depend on {p.name}.", TRUE)).assuming(assumed)
    own = scope.but(freed=scope.freed - {p}).fix(p) if p.name in question.values else None
    doubles, does_not = (
        Doubles(scope, trajectory, p.name, q, g, allowed, own, present, side) for side in (True, False)
    )
    return Truth(doubles, does_not).assuming(assumed)


@statement_word
def converges(scope: Scope, point: Node) -> Truth:
    trajectory = Trajectory.of(scope)
    if name := solved_name(scope.question, point):
        return to_an_instance(scope, trajectory, name, point)
    numerals = all(printed_number(entry) for entry in entries(scope.question, point))
    if is_printed(scope, point) or (numerals and isinstance(point, Written)):
        return to_printed_numbers(scope, trajectory, point)
    located = locate(scope, point)
    P = scope.fix(located.coordinates)
    behaviour = to_point(trajectory, P)
    if follows_one_trajectory(scope) and trajectory.dynamics.keeps_null_sets:
        behaviour = replace(behaviour, known=Truth(FALSE, unstable_at(trajectory, located.name, P)))
    else:
        behaviour = replace(behaviour, suspect=trajectory.linear(trajectory.on_face(P)).escaping)
    return where_it_exists(scope, point, rests(scope, located) & behaviour.truth(scope))
