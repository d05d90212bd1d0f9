"""The three-valued truth of a formula at one case, and a second opinion on it.

and    true  false  unknown        or     true  false    unknown
true   true  false  unknown        true   true  true     true
false        false  false          false        false    unknown
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter

import mpmath

from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Decimals, Undefined
from symcheck.algebra.expressions import ANY_SIGN, subterms
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import sign_of_number
from symcheck.solver.fibres import has_solution
from symcheck.solver.formula import (
    AllOf,
    AnyOf,
    Exists,
    Explained,
    Formula,
    Grade,
    NoneSuch,
    Oracle,
    Outcome,
    Sign,
    subformulas,
)

Quantifier = Callable[[Exists, Case], Outcome]
_FALSE = Outcome(False)


def evaluate(formula: Formula, case: Case, quantifier: Quantifier) -> Outcome:
    match formula:
        case Sign():
            return _sign(formula, case)
        case AllOf():
            return conjunction(evaluate(part, case, quantifier) for part, _ in _by_cost(formula))
        case AnyOf():
            outcomes: list[Outcome] = []
            for part, cost in _by_cost(formula):
                if not (cost and any(o.value and o.grade == Grade.EXACT for o in outcomes)):
                    outcomes.append(evaluate(part, case, quantifier))
            return disjunction(outcomes)
        case Explained(body, explain):
            outcome = evaluate(body, case, quantifier)
            return outcome._replace(notes=((explain, case), *outcome.notes)) if outcome.value else outcome
    if formula not in case.memo:
        case.memo[formula] = _costly(formula, case, quantifier)
    remembered: Outcome = case.memo[formula]
    return remembered


def _costly(formula: Exists | NoneSuch | Oracle, case: Case, quantifier: Quantifier) -> Outcome:
    if isinstance(formula, NoneSuch):
        if (is_solved := has_solution(formula, case)) is not None:
            return Outcome(not is_solved)
        return negation(evaluate(Exists(formula.variables, formula.body), case, quantifier))
    try:
        return formula.test(case) if isinstance(formula, Oracle) else quantifier(formula, case)
    except Undefined:
        return _FALSE if isinstance(formula, Oracle) else Outcome(None, doubt="a formula was undefined")
    except Indistinct:
        return Outcome(None, doubt="a quantity could not be told from zero")
    except TooLarge:
        return Outcome(None, doubt="the algebra grew too large")


def negation(outcome: Outcome) -> Outcome:
    return outcome if outcome.value is None else Outcome(not outcome.value, outcome.grade)


def conjunction(outcomes: Iterable[Outcome]) -> Outcome:
    seen = []
    for outcome in outcomes:
        if outcome.value is False:
            return outcome
        seen.append(outcome)
    return next((o for o in seen if o.value is None), None) or _joined(seen, min(_grades(seen)))


def disjunction(outcomes: Iterable[Outcome]) -> Outcome:
    seen = list(outcomes)
    if true := [o for o in seen if o.value]:
        best = max(o.grade for o in true)
        return _joined([o for o in true if o.grade == best], best)
    return next((o for o in seen if o.value is None), None) or Outcome(False, min(_grades(seen)))


def _grades(outcomes: list[Outcome]) -> list[Grade]:
    return [Grade.EXACT, *(o.grade for o in outcomes)]


def _joined(true: list[Outcome], grade: Grade) -> Outcome:
    notes, grounds = (n for o in true for n in o.notes), (g for o in true for g in o.grounds)
    return Outcome(True, grade, tuple(notes), tuple(grounds))


@lru_cache(maxsize=1 << 12)
def _by_cost(formula: AllOf | AnyOf) -> list[tuple[Formula, int]]:
    return sorted(((part, _cost(part)) for part in formula.parts), key=itemgetter(1))


def _cost(formula: Formula) -> int:
    if isinstance(formula, Sign):
        return 0
    costly = (part for part in subformulas(formula) if isinstance(part, Exists | NoneSuch | Oracle))
    return max((2 if isinstance(part, Oracle) and part.simulates else 1 for part in costly), default=0)


def _sign(fact: Sign, case: Case) -> Outcome:
    try:
        return Outcome(True, grounds=((fact, case),)) if case.sign(fact.expr) in fact.signs else _FALSE
    except Undefined:
        return _FALSE
    except Indistinct as close:
        if close.tiny:
            return Outcome(0 in fact.signs, Grade.EXACT if fact.signs == ANY_SIGN else Grade.TENTATIVE)
        return Outcome(None, doubt="a quantity could not be told from zero")


def disputed(outcome: Outcome) -> Sign | None:
    """A sign on which the outcome rests, and which mpmath clearly finds to be otherwise."""
    opinions: dict[int, Decimals] = {}
    with mpmath.workdps(120):
        for fact, case in outcome.grounds:
            at = opinions.setdefault(id(case), Decimals(case.values))
            try:
                value = at(fact.expr)
                noise = max(abs(at(term)) for term in subterms(fact.expr)) * mpmath.mpf(10) ** -40
            except (Undefined, OverflowError):
                continue  # rounding may have cancelled a denominator that is exactly non-zero
            if abs(value) > noise and sign_of_number(value) not in fact.signs:
                with mpmath.workdps(1500):
                    if abs(Decimals(case.values)(fact.expr) - value) < abs(value) / 2:
                        return fact
    return None
