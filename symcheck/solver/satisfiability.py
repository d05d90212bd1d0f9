"""Whether a formula has a solution, by every means that there is; and the truth of quantifiers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain, islice, zip_longest

from symcheck.algebra.budget import MILLION, remembered, within
from symcheck.algebra.building import polynomial_at
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Root
from symcheck.algebra.enclosures import enclosed
from symcheck.algebra.expressions import ZERO, Expr, Substitution, ordered, rational, symbols_in, symbols_of
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.solving import is_crowded, ranges_of_angles, solve
from symcheck.solver import boxes, search
from symcheck.solver.critical_values import NotACurve, critical_values
from symcheck.solver.curve_tracing import Traced, traced
from symcheck.solver.dnf import cubes
from symcheck.solver.evaluation import disjunction, evaluate
from symcheck.solver.fibres import has_solution
from symcheck.solver.formula import (
    AnyOf,
    Exists,
    Formula,
    Grade,
    Oracle,
    Outcome,
    Proof,
    all_of,
    arithmetic_part,
    conjuncts,
    free_symbols,
    plain_facts,
    positive,
    simulates,
    subformulas,
    substituted,
    zero,
)
from symcheck.solver.patches import Choice, Patch, patches, range_of
from symcheck.solver.proving import impossible
from symcheck.solver.search import Witness

EVALUATION = "exact evaluation"
CELLS = "critical values, and one sample between each two"
MOST_DEGREE_TO_TEST = 12
INNER_WORK = MILLION / 2  # for a quantifier, at one case
MODERATE, EXTREME = 5, 3  # starts, for a quantifier over trajectories at one case
SOLVING_WORK = 10 * MILLION


def holds(formula: Formula, case: Case) -> Outcome:
    return evaluate(formula, case, _quantifier)


@dataclass(frozen=True)
class Enumeration:
    cases: tuple[Case, ...]
    complete: bool
    grade: Grade = Grade.EXACT  # of the evidence that these cases belong
    doubt: str = ""  # why their number is not even a good guess


@remembered
def enumerated(formula: Formula) -> Enumeration | None:
    """The cases at which the formula might hold, if its equations leave only finitely many."""
    unknowns = free_symbols(formula)
    if not unknowns:
        return Enumeration((Case({}),), complete=True)
    if isinstance(formula, AnyOf):
        parts = [enumerated(part) if free_symbols(part) == unknowns else None for part in formula.parts]
        known = [part for part in parts if part]
        whole = Enumeration(sum((p.cases for p in known), ()), all(p.complete for p in known))
        return whole if len(known) == len(parts) else None
    facts = plain_facts(formula)
    equations = [f.expr for f in facts if f.signs == ZERO]
    if symbols_in(equations) != unknowns or len(equations) < len(unknowns):
        return None
    if (inside := boxes.candidates(facts)) is not None:
        return Enumeration(tuple(Case(p, equations) for p in inside), complete=True)
    ranges = ranges_of_angles(facts)
    guiding = tuple(f for f in facts if f.signs == ZERO or f.expr.is_Symbol or f in ranges)
    try:
        found = within(SOLVING_WORK, lambda: solve(guiding))
    except TooLarge:
        return None
    if found is None or not found.isolated:
        return None
    return Enumeration(tuple(Case(p, equations) for p in found.points), found.complete)


def samples(formula: Formula, seed: int, count: int, *, wild: bool = True) -> Iterator[Case]:
    """Up to `count` cases that satisfy the formula: Hypothesis's first, then those of the search."""
    if (finite := enumerated(formula)) is not None:
        return (case for case in finite.cases if holds(formula, case).value)
    return islice(_samples(formula, seed, count, wild), count)


def _samples(formula: Formula, seed: int, count: int, wild: bool) -> Iterator[Case]:
    covering = [
        patch for cube in cubes(formula)[:12] for patch in within(MILLION, partial(patches, cube)) or ()
    ]
    ways: list[Callable[[Patch], Iterable[Choice]]] = [
        lambda patch: search.drawn(patch, seed, wild=wild),
        lambda patch: search.evolved(patch, seed, 120, count),
    ]
    for way in ways:
        queues = [islice(way(patch), count // 2 + 1 if patch.dependent else None) for patch in covering]
        for choices in zip_longest(*queues):
            for patch, choice in zip(covering, choices, strict=True):
                if choice is not None:
                    yield from (case for case in patch.cases(choice) if holds(patch.cube, case).value)


def satisfy(formula: Formula, seed: int = 0, *, shrink: bool = False) -> Witness | Proof | None:
    """A solution, a proof that there is none, or neither. It never integrates at random."""
    return quickly(formula, seed, shrink=shrink) or thoroughly(formula)


def quickly(
    formula: Formula, seed: int, *, shrink: bool = False, generations: int = 100
) -> Witness | Proof | None:
    if not simulates(formula) and (finite := enumerated(formula)) is not None:
        outcomes = [holds(formula, case) for case in finite.cases]
        for case, outcome in zip(finite.cases, outcomes, strict=True):
            if outcome.established:
                return Witness(case, outcome, EVALUATION)
        if finite.complete and all(o.value is False and o.grade == Grade.EXACT for o in outcomes):
            return Proof((EVALUATION,))
        if _is_beyond_proof(formula):
            return None
    return (
        ruled_out(formula)
        or _by_short_certificate(formula)
        or search.by_guessing(formula, holds, seed, generations, shrink=shrink)
    )


def _is_beyond_proof(formula: Formula) -> bool:
    """Whether an oracle was asked at all that Newton's method finds, where elimination has failed.

    The provers would fail on the same equations, and the search would find the same points.
    """
    equations = [f.expr for f in plain_facts(formula) if f.signs == ZERO]
    if not is_crowded(equations) or simulates(formula) or not (finite := enumerated(formula)):
        return False
    has_oracle = any(isinstance(part, Oracle) for part in subformulas(formula))
    return has_oracle and bool(finite.cases) and not finite.complete


def _by_short_certificate(formula: Formula) -> Proof | None:
    """Most certificates about trajectories cost less than the search for a counterexample."""
    return within(MILLION / 3, partial(ruled_out, formula, thorough=True)) if simulates(formula) else None


def ruled_out(formula: Formula, *, thorough: bool = False) -> Proof | None:
    return _by_pinning(formula, thorough) or impossible(formula, thorough=thorough)


def _by_pinning(formula: Formula, thorough: bool) -> Proof | None:
    """Equations that fix their unknowns give way to their solutions, or to small boxes around them."""
    equations = [f for f in plain_facts(formula) if f.signs == ZERO]
    unknowns = symbols_in(f.expr for f in equations)
    if (
        not equations
        or len(unknowns) > len(equations)
        or unknowns == free_symbols(formula)
        or simulates(formula)
    ):
        return None
    finite = enumerated(all_of(*equations, *(f for f in plain_facts(formula) if f.expr in unknowns)))
    if finite is None or not finite.complete:
        return None
    rest = all_of(*(part for part in conjuncts(formula) if part not in equations))
    proof = Proof(("certified equilibria",))
    for case in finite.cases:
        exact = {x: value for x, value in case.values.items() if value.is_Rational}
        middles = {
            x: rational(Fraction(f"{case.approximately(x):.9g}")) for x in ordered(unknowns - exact.keys())
        }
        box = positive(*(abs(m) / 10**7 + side * (x - m) for x, m in middles.items() for side in (1, -1)))
        found = holds(box, case).established and impossible(
            all_of(box, substituted(rest, Substitution(exact))), thorough=thorough
        )
        if not found:
            return None
        proof += found
    return proof


def thoroughly(formula: Formula) -> Witness | Proof | None:
    if _is_beyond_proof(formula):
        return None
    facts, free = plain_facts(formula), ordered(free_symbols(formula))
    p = None
    if len(free) == 1 + sum(f.signs == ZERO for f in facts) and not simulates(formula):
        p = max(free, key=lambda x: range_of(x, facts).high is not None)
        if answer := along(formula, p):
            return answer
    found = ruled_out(formula, thorough=True) or search.by_solver(formula, holds)
    return found or (None if p is None else along(formula, p, tracing=True))


def on_a_line(formula: Formula, p: Expr) -> Witness | Proof | None:
    """For a formula in p alone, a proof that does not come at once costs more than the critical values."""
    return within(MILLION / 20, partial(impossible, formula)) or along(formula, p)


@remembered
def along(formula: Formula, p: Expr, *, tracing: bool = False) -> Witness | Proof | None:
    """A solution or a refutation of a formula in p alone, from samples between and at its critical values.

    Those are found by elimination alone, unless `tracing`.
    """
    return within(SOLVING_WORK, lambda: _along(formula, p, tracing))


def _along(formula: Formula, p: Expr, tracing: bool) -> Witness | Proof | None:
    try:
        line = traced(formula, p) if tracing else Traced(critical_values(formula, p), complete=True)
        inside = line.probes()
    except (NotACurve, TooLarge):
        return None
    limits = all_of(*(fact for fact in plain_facts(formula) if symbols_of(fact.expr) == {p}))
    complete = line.complete
    doubtful = [
        c.value for c in line.critical if not c.is_like_a_neighbour and (complete or c.value.is_Rational)
    ]
    for value in [*inside, *doubtful]:
        if (allowed := holds(limits, Case({p: value}))).value is False:
            complete &= allowed.grade == Grade.EXACT
            continue
        finite = _cases_at(formula, p, value)
        complete &= finite is not None and finite.complete
        for inner in finite.cases if finite else ():
            case = inner.padded(free_symbols(formula))
            if (outcome := holds(formula, case)).established:
                return Witness(case, outcome, CELLS)
            complete &= outcome.value is False and outcome.grade == Grade.EXACT
    return Proof((CELLS,)) if complete else None


def _cases_at(formula: Formula, p: Expr, value: Expr) -> Enumeration | None:
    if not isinstance(value, Root):
        finite = enumerated(substituted(formula, Substitution({p: value})))
        return finite and Enumeration(
            tuple(Case({p: value, **c.values}) for c in finite.cases), finite.complete
        )
    if value.polynomial.degree() > MOST_DEGREE_TO_TEST:
        return _continued(formula, p, value)
    # Solving for p as well puts all coordinates in one number field, where zeros are quick to tell.
    return enumerated(all_of(formula, zero(polynomial_at(value.coefficients, p))))


def _continued(formula: Formula, p: Expr, value: Expr) -> Enumeration | None:
    """The points of the formula's curve, enclosed, at a value of p that is not critical for the curve itself.

    The curve has as many points there as at a fraction close by, so that many distinct ones are all.
    """
    facts = plain_facts(formula)
    equations = [f.expr for f in facts if f.signs == ZERO]
    unknowns = ordered(free_symbols(formula) - {p})
    if not unknowns or len(equations) != len(unknowns) or symbols_in(equations) != {p, *unknowns}:
        return None
    curve = all_of(*(f for f in facts if f.signs == ZERO or f.expr in unknowns))
    exact, near = Case({}), rational(Fraction(Case({}).ball(value).mid().str(12, radius=False)))
    try:
        sides = (exact.ball(c.value - value) * exact.ball(c.value - near) for c in critical_values(curve, p))
        finite = _cases_at(curve, p, near) if all(side > 0 for side in sides) else None
    except (NotACurve, TooLarge):
        return None
    if finite is None or not finite.complete:
        return None
    there = [*map(Substitution({p: value}), equations)]
    cases: list[Case] = []
    for start in finite.cases:
        guess = {x: start.approximately(x) for x in unknowns if x in start.values}
        if len(guess) < len(unknowns) or (point := enclosed(there, guess)) is None:
            return None
        case = Case({p: value, **point}, equations)
        is_new = all(any(abs(case.ball(x) - other.ball(x)) > 0 for x in unknowns) for other in cases)
        if not (is_new and (outcome := holds(curve, case)).value and outcome.grade == Grade.EXACT):
            return None
        cases.append(case)
    return Enumeration(tuple(cases), complete=True)


def _quantifier(formula: Exists, case: Case) -> Outcome:
    if has_solution(formula, case) is False:
        return Outcome(False)
    outer = Substitution({x: value for x, value in case.values.items() if x not in formula.variables})
    body = substituted(formula.body, outer)
    if (finite := enumerated(body)) is not None:
        missed = Outcome(False, Grade.EXACT if finite.complete else Grade.TENTATIVE)
        outcomes = [holds(body, inner) for inner in finite.cases]
        return next((o for o in outcomes if o.value and o.grade == Grade.EXACT), None) or disjunction(
            [missed, *outcomes]
        )
    simulated = _simulated(body) if simulates(body) else Outcome(False, Grade.TENTATIVE)
    if simulated.established:
        return simulated
    answer = within(INNER_WORK, lambda: quickly(body, 0, generations=12) or thoroughly(body))
    return simulated if answer is None else answer.outcome if isinstance(answer, Witness) else Outcome(False)


def _simulated(body: Formula) -> Outcome:
    setting = arithmetic_part(body)
    outcomes = []
    for inner in chain(samples(setting, 0, MODERATE, wild=False), samples(setting, 0, EXTREME)):
        outcomes.append(holds(body, inner.padded(free_symbols(body))))
        if outcomes[-1].established:
            return outcomes[-1]
    # An extreme start may refute, but is not blamed for giving no answer.
    outcomes = outcomes[:MODERATE]
    if omen := next((o for o in outcomes if o.ominous), None):
        return omen
    if 2 * sum(o.value is False for o in outcomes) > len(outcomes):
        return Outcome(False, Grade.TENTATIVE)
    return Outcome(None, doubt="too few of the trajectories settled")
