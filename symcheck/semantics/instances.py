"""The instances of solved points."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Symbol

from symcheck.algebra.cases import Case
from symcheck.algebra.enclosures import angles
from symcheck.algebra.expressions import ANY_SIGN, POSITIVE, ZERO, Substitution
from symcheck.algebra.matrices import Vector
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import listed, readable
from symcheck.language.syntax import Name
from symcheck.semantics.conservation import on_the_level_set
from symcheck.semantics.hypotheses import domain_facts
from symcheck.semantics.points import at_rest, feasible, locate
from symcheck.semantics.scope import Scope
from symcheck.semantics.statements import all_true
from symcheck.solver.formula import (
    Explained,
    Formula,
    Grade,
    Sign,
    all_of,
    conjuncts,
    exists,
    free_symbols,
    plain_facts,
    rebuilt,
    sign,
    substituted,
)
from symcheck.solver.satisfiability import Enumeration, enumerated, holds


@dataclass(frozen=True)
class Instance:
    scope: Scope  # in which the points' unknowns are these
    unknowns: Vector
    condition: Formula


def is_instance(scope: Scope, name: str) -> Formula:
    point = scope.question.points[name]
    scope = scope.but(absent=scope.absent - {name}, expected=None)
    unknowns = scope.fix(tuple(map(Symbol, point.unknowns)))
    domains = (sign(u, ANY_SIGN if scope.real_states else POSITIVE) for u in unknowns)
    P = locate(scope, Name(name))
    chosen = all_true(scope, point.given).holds, on_the_level_set(scope, scope.fix(P.coordinates))
    return all_of(*domains, feasible(scope, Name(name)), at_rest(scope, P), *chosen)


def instance(scope: Scope, names: Iterable[str]) -> Instance:
    """One instance of each point, with unknowns of its own."""
    names = list(names)
    originals = [Symbol(u) for name in names for u in scope.question.points[name].unknowns]
    unknowns = scope.fresh(originals)
    inner = scope.renamed(dict(zip(originals, unknowns, strict=True))).but(absent=scope.absent - set(names))
    return Instance(inner, unknowns, all_of(*(is_instance(inner, name) for name in names)))


def for_some(scope: Scope, variables: Vector, condition: Formula) -> Formula:
    """That some values meet the condition. They lose their names, and so are no part of a witness."""
    nameless = scope.fresh([""] * len(variables))
    bare = rebuilt(condition, lambda part: part.body if isinstance(part, Explained) else part)
    return exists(nameless, substituted(bare, Substitution.of(variables, nameless)))


def explicitly(
    scope: Scope, unknowns: Vector, condition: Formula, *domains: Sign
) -> tuple[Vector, Substitution, Formula]:
    """If one formula solves the equations: no unknowns, that formula, and the rest of the condition."""
    facts = (*domain_facts(scope, free_symbols(condition)), *domains, *plain_facts(condition))
    covering = charts(facts, frozenset(unknowns)) if unknowns else []
    if len(covering) != 1 or covering[0].equations or len(covering[0].solved) != len(unknowns):
        return unknowns, Substitution({}), condition
    put = Substitution(dict(covering[0].solved))
    rest = (c for c in conjuncts(condition) if not (isinstance(c, Sign) and c.signs == ZERO))
    return (), put, substituted(all_of(*rest), put)


def solutions(unknowns: Vector, condition: Formula, case: Case) -> Enumeration | None:
    """The cases above this one that meet the condition, if they are finitely many."""
    outer = {x: value for x, value in case.values.items() if x not in unknowns}
    body = substituted(condition, Substitution(outer))
    finite = enumerated(body)
    if finite is None:
        return None
    outcomes = [(c, holds(body, c)) for c in finite.cases]
    met = [c for c, outcome in outcomes if outcome.value]
    if any(u not in c.values for u in free_symbols(condition) - outer.keys() for c in met):
        return None
    sure = finite.complete and all(o.value is not None and o.grade == Grade.EXACT for _, o in outcomes)
    equations = [fact.expr for fact in plain_facts(condition) if fact.signs == ZERO]
    grade = min((o.grade for _, o in outcomes if o.value), default=Grade.EXACT)
    doubts = [o.doubt or "a solution could not be judged" for _, o in outcomes if o.value is None]
    if not finite.complete and not angles(equations).isdisjoint(unknowns):
        doubts.append("the equations are periodic, and may have infinitely many solutions")
    cases = tuple(Case({**outer, **c.values}, equations) for c in met)
    return Enumeration(cases, sure, grade, next(iter(doubts), ""))


def shown(case: Case, coordinates: Vector) -> str:
    return listed(readable(case.put(c)) for c in coordinates)
