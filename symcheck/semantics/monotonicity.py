"""How a quantity responds to a parameter, along the branches of the solved points in it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from sympy import Rational, Symbol

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONZERO,
    Expr,
    Signs,
    Substitution,
    is_rational_function,
    requirements,
    symbols_of,
)
from symcheck.algebra.matrices import Vector, flattened
from symcheck.algebra.polynomials import Ring, coefficients, degree
from symcheck.algebra.signs import by_coefficients
from symcheck.algebra.systems import signs_of_symbols
from symcheck.algebra.writing import brief, readable, tidy
from symcheck.errors import Unsupported
from symcheck.finding import Step
from symcheck.language.printing import to_text
from symcheck.language.syntax import Comparison, Name, Node
from symcheck.paper import Question
from symcheck.semantics.branches import along, equations_of, tangent
from symcheck.semantics.hypotheses import (
    domain_facts,
    domains_of,
    given_about,
    hypotheses_of,
    is_fully_valued,
)
from symcheck.semantics.instances import for_some, instance, is_instance
from symcheck.semantics.mentions import MONOTONE, atoms_of, calls, mentioned, swept
from symcheck.semantics.ranges import within_ranges
from symcheck.semantics.scope import Scope, formula
from symcheck.semantics.statements import all_true
from symcheck.solver import formula as logic
from symcheck.solver.formula import (
    FALSE,
    Formula,
    Grade,
    Note,
    Oracle,
    Outcome,
    Sign,
    all_of,
    any_of,
    because,
    conjuncts,
    defined,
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
from symcheck.solver.proving import follows
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Cause, Omission, Truth

HIGHEST_CONTACT = 16  # a branch with so many vanishing derivatives is taken for a constant
NEARBY = Rational(1, 1000)  # and so is a formula whose slope is zero this far away too


class _Flat(Oracle):
    """That a derivative vanishes not only here, but all along."""

    def __init__(self, D: Expr, p: Expr, u: Vector, slopes: Vector) -> None:
        self.D, self.p, self.u, self.next = D, p, u, partial(along, p=p, u=u, slopes=slopes)
        self.symbols = symbols_of(D) | frozenset().union(*map(symbols_of, slopes))

    def necessary(self) -> Formula:
        return zero(self.D)

    def critical(self) -> Formula:
        return positive(self.D)

    def test(self, case: Case) -> Outcome:
        D = self.D
        if not self.u and D != 0:
            here, *nearby = (
                holds(zero(D), case.extended({self.p: case.put(self.p) + step})).value
                for step in (0, NEARBY, -NEARBY)
            )
            return Outcome(True, Grade.NUMERICAL) if here and any(nearby) else Outcome(False)
        for _ in range(HIGHEST_CONTACT):
            if D == 0:
                return Outcome(True)
            if case.sign(D):
                return Outcome(False)
            D = tidy(self.next(D))
        if not case.sign(self.p):
            return Outcome(None, doubt="a high power of the parameter looks constant at 0")
        return Outcome(True, Grade.NUMERICAL)


def _flat(D: Expr, p: Expr, u: Vector, slopes: Vector) -> Formula:
    if u or not is_rational_function(D):
        return _Flat(D, p, u, slopes)
    ring = Ring.of(D, p)
    return zero(*map(ring.factored, coefficients(ring.ratio(D).top, ring.position[p])))


def monotonicity(scope: Scope, node: Node, parameter: Name, direction: int) -> Truth:
    p, points = Symbol(parameter.name), mentioned(scope.question, [node])
    if any(_has_lone_values(scope.question, h) for h in given_about(scope.question, {p.name}, only=True)):
        raise Unsupported(f"Given allows lone values of {p}, at which a slope says nothing.")
    if p.name in swept(scope.question):
        return _pointwise(scope, node, p, points, direction)
    # Inside `not` or `iff` the word must range over p by itself.
    (q,) = scope.fresh([p])
    given = _limiting(scope.question, given_about(scope.question, {p.name}))
    names = dict.fromkeys([*points, *mentioned(scope.question, given)])
    one = instance(scope.freeing(p, q), names)
    inner = one.scope
    with inner.guarded() as guards:
        found = _pointwise(inner, node, p, points, direction)
    bound, there = (q, *one.unknowns), all_of(_range(inner, p, given), one.condition)
    found = replace(found, holds=all_of(inner.defined(guards), found.holds))
    exception = all_of(there, inner.defined(guards), found.fails)
    tested = logic.exists(bound, all_of(there, found.holds))
    monotone = Truth(all_of(logic.none_such(bound, exception), tested), logic.exists(bound, exception))
    if not scope.present.isdisjoint(points):
        # The claim speaks of one instance elsewhere, and may mean its branch alone.
        rival = logic.exists(one.unknowns, all_of(there, found.holds))
        sure = logic.exists([q], all_of(logic.exists(one.unknowns, exception), logic.denied(rival)))
        unsure = all_of(monotone.fails, logic.denied(sure))
        clause = f"{to_text(node)} rises on one branch and falls on another"
        monotone = replace(monotone, fails=sure).omitting(Omission(unsure, lambda: clause, Cause.BORDERLINE))
    idle = logic.none_such(bound, all_of(there, inner.defined(guards)))
    if points and is_fully_valued(scope):
        return replace(monotone, fails=any_of(monotone.fails, because(f"There is no {points[0]}.", idle)))
    return monotone.omitting(Omission(idle, lambda: f"{to_text(node)} has no value for any {p}"))


def _has_lone_values(question: Question, hypothesis: Node) -> bool:
    alternatives = list(atoms_of(question, [hypothesis]))
    return len(alternatives) > 1 and any(
        isinstance(a, Comparison) and "==" in a.operators for a in alternatives
    )


def _limiting(question: Question, hypotheses: Iterable[Node]) -> list[Node]:
    """The hypotheses that limit the range, which one that speaks of the whole range does not."""
    return [node for node in hypotheses if not calls(question, [node], MONOTONE)]


def _range(scope: Scope, p: Expr, given: Sequence[Node]) -> Formula:
    met = all_true(scope.but(expected=None), given).holds
    return all_of(
        sign(scope.fix(p), domains_of(scope).get(p, ANY_SIGN)), *within_ranges(scope, [p.name]), met
    )


def _pointwise(scope: Scope, node: Node, parameter: Expr, points: list[str], direction: int) -> Truth:
    f, p = scope.fix(flattened(formula(scope, node))[0]), scope.fix(parameter)
    G, u = scope.fix(equations_of(scope, points))
    slopes, det = tangent(G, u, p)
    D = tidy(along(f, p, u, slopes))
    name = f"the derivative of {to_text(node)} in {parameter}"
    lead = f"Along the branch, {name} is" if u else f"Here {name} is"
    scope.workspace.working.append(lambda: [Step(lead, text)] if (text := readable(D)) else [])

    def slope(case: Case) -> Note:
        return Note(
            f"Here {name} is {brief(case.put(D))}.",
            derived=readable(D) if len(readable(D)) < 300 else "",
        )

    wrong_way = explained(positive(-direction * D), slope)
    constant = because(f"{to_text(node)} does not change with {parameter}.", _flat(D, p, u, slopes))
    jump = _jump(scope, node, parameter, points, direction)
    found = Truth(nonnegative(direction * D), any_of(wrong_way, constant, jump))
    return found.where(smooth := all_of(defined(D, *slopes), nonzero(det))).omitting(
        Omission(logic.denied(smooth), lambda: f"{name} is undefined")
    )


def _is_unbroken(scope: Scope, f: Expr, parameter: Expr, points: list[str]) -> bool:
    """Whether it is proved that the parameter ranges over one interval, on which f has no pole."""
    question, p = scope.question, scope.fix(parameter)
    plain = _limiting(question, (n for n in hypotheses_of(question) if not mentioned(question, [n])))
    allowed = _range(scope, parameter, plain)
    domains = domain_facts(scope, symbols_of(f) | free_symbols(allowed))
    allowed = all_of(*(sign(*fact) for fact in domains), logic.arithmetic_part(allowed))
    moving = {p, *scope.fix(equations_of(scope, points)[1])}
    needs = all_of(*(sign(*need) for need in requirements(f) if symbols_of(need[0]) & moving))
    if not follows(all_of(allowed, *(is_instance(scope, name) for name in points)), needs):
        return False
    known = signs_of_symbols(plain_facts(allowed))
    if all(p not in free_symbols(part) or _is_half_line(part, p, known) for part in conjuncts(allowed)):
        return True
    low, high = scope.fresh([p, p])
    ends = (substituted(allowed, Substitution({p: end})) for end in (low, high))
    between = all_of(*ends, positive(p - low, high - p))
    return bool(within(MILLION, partial(follows, between, allowed, thorough=True)))


def _is_half_line(condition: Formula, p: Expr, known: Mapping[Expr, Signs]) -> bool:
    if not isinstance(condition, Sign) or not is_rational_function(condition.expr):
        return False
    ring = Ring.of(condition.expr)
    top, bottom = ring.ratio(condition.expr)
    signed = len(by_coefficients(bottom, [known.get(x, ANY_SIGN) for x in ring.symbols])) == 1
    return signed and (
        condition.signs == ANY_SIGN or (condition.signs != NONZERO and degree(top, ring.position[p]) <= 1)
    )


def _jump(scope: Scope, node: Node, parameter: Expr, points: list[str], direction: int) -> Formula:
    """Across a pole, or a gap in the hypotheses, a function can fall although its derivative is positive."""
    f, p = scope.fix(flattened(formula(scope.but(), node))[0]), scope.fix(parameter)
    if _is_unbroken(scope, f, parameter, points):
        return FALSE
    (later,) = scope.fresh([f"{parameter.name}_later"])
    given = _limiting(scope.question, given_about(scope.question, {parameter.name}))
    names = dict.fromkeys([*points, *mentioned(scope.question, given)])
    one = instance(scope.freeing(parameter, later), names)
    rise = direction * (one.scope.fix(flattened(formula(one.scope.but(), node))[0]) - f)
    there = all_of(one.condition, _range(one.scope, parameter, given))
    falls = all_of(positive(later - p), for_some(scope, one.unknowns, all_of(there, nonnegative(-rise))))
    if points:  # any of the later instances may be the one that continues this branch
        falls = all_of(falls, logic.none_such(one.unknowns, all_of(there, positive(rise))))

    def explain(case: Case) -> Note:
        first, second = (readable(case.put(value)) for value in (p, later))
        return Note(f"Its values at {parameter} = {first} and {second} are in the wrong order.")

    return logic.exists([later], explained(falls, explain))
