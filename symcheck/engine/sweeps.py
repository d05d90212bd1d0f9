"""Claims with one free parameter: decided cell by cell, with the set on which they really hold."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise

from sympy import Symbol

from symcheck.algebra.budget import MILLION
from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Expr, ordered, rational, symbols_in
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.writing import decimal, readable, rounded
from symcheck.engine.pictures import sketch, sketches_of, with_sketches
from symcheck.engine.problem import Problem, pose
from symcheck.finding import Finding, Step, Verdict
from symcheck.language.vocabulary import Shown, words_with
from symcheck.semantics.comparisons import MINOR
from symcheck.semantics.mentions import calls
from symcheck.semantics.pictures import diagram
from symcheck.semantics.scope import DOMAINS
from symcheck.solver.critical_values import NotACurve, between, critical_values
from symcheck.solver.curve_tracing import Traced, traced
from symcheck.solver.evaluation import conjunction, negation
from symcheck.solver.formula import (
    Formula,
    Grade,
    Outcome,
    all_of,
    any_of,
    exists,
    free_symbols,
    plain_facts,
    simulates,
)
from symcheck.solver.patches import range_of
from symcheck.solver.satisfiability import holds


def only_parameter(problem: Problem, formula: Formula) -> Expr | None:
    question = problem.scope.question
    declared = {*map(Symbol, question.declared), *problem.scope.states}
    free = free_symbols(formula) & declared
    return next(iter(free)) if len(free) == 1 and not simulates(formula) else None


@dataclass(frozen=True)
class OpenInterval:
    low: Expr | None
    high: Expr | None

    def text(self, p: Expr) -> str:
        low, high = (
            None if end is None else readable(end) if end.is_Rational and end.q < 10**6 else decimal(end)
            for end in (self.low, self.high)
        )
        if low is None or high is None:
            return f"{p} > {low}" if low else f"{p} < {high}" if high else f"{p} == {p}"
        return f"{low} < {p} < {high}"


def _at_any_instance(problem: Problem, given: frozenset[Expr]) -> tuple[list[Formula], Formula]:
    """Where each branch fails, and where the claim is met, with all symbols but these bound."""

    def closed(formula: Formula) -> Formula:
        return exists(ordered(free_symbols(formula) - given), formula)

    failing = [closed(b.counterexample) for b in problem.branches]
    return failing, any_of(*(closed(b.example) for b in problem.branches))


def holds_at(problem: Problem, case: Case) -> bool:
    return bool(_outcome_at(problem, case).value)


def _outcome_at(problem: Problem, case: Case) -> Outcome:
    failing, meeting = _at_any_instance(problem, frozenset(case.values))
    parts = [(meeting, True), *((formula, False) for formula in failing)]
    return conjunction(holds(f, case) if wanted else negation(holds(f, case)) for f, wanted in parts)


def true_set(problem: Problem, p: Expr) -> tuple[list[OpenInterval], bool] | None:
    """The open intervals on which the claim holds, and whether that is proved rather than sampled."""
    question = problem.scope.question
    wide = pose(question, unbounded=True)
    failing, meeting = _at_any_instance(wide, frozenset({p}))

    @cache
    def at(value: Expr) -> Outcome:
        return _outcome_at(wide, Case({p: value}))

    limits = range_of(p, plain_facts(problem.branches[0].hypotheses))
    signs = DOMAINS[question.declared[p.name]]
    floor = rational(0) if -1 not in signs and (limits.low or 0) >= 0 else None
    whole, line = all_of(meeting, *failing), Traced([], complete=False)
    with suppress(NotACurve, TooLarge):
        if not simulates(whole):
            line = _line(whole, p)
        if line.complete:
            ends = [floor, *(c.value for c in line.critical if floor is None or _is_positive(c.value)), None]
            marks = [(low, high, at(between(low, high))) for low, high in pairwise(ends)]
            if all(o.value is not None and o.grade == Grade.EXACT for _, _, o in marks):
                runs = [list(run) for true, run in groupby(marks, key=lambda mark: mark[2].value) if true]
                return [OpenInterval(run[0][0], run[-1][1]) for run in runs], True
    if limits.low is None or limits.high is None:
        return None
    probes = [Fraction(x.p, x.q) for x in line._replace(complete=False).probes()] if line.critical else []
    points, steps = (6, 5) if simulates(meeting) else (24, 24)
    return _by_bisection(lambda x: bool(at(x).value), limits.low, limits.high, points, steps, probes), False


def _line(formula: Formula, p: Expr) -> Traced:
    try:
        return Traced(critical_values(formula, p), complete=True)
    except (NotACurve, TooLarge):
        return traced(formula, p)


def _is_positive(value: Expr) -> bool:
    return bool(Case({}).ball(value, 1024) > 0)


def _by_bisection(
    is_true: Callable[[Expr], bool],
    low: Fraction,
    high: Fraction,
    points: int,
    steps: int,
    probes: list[Fraction],
) -> list[OpenInterval]:
    grid = [
        low + (high - low) * Fraction(k).limit_denominator(10**4) / points
        for k in (0.01, *range(1, points), points - 0.01)
    ]
    grid = sorted({*grid, *(x for x in probes if low < x < high)})
    truths = [is_true(rational(x)) for x in grid]
    ends = [low] if truths[0] else []
    for (a, first), (b, second) in pairwise(zip(grid, truths, strict=True)):
        if first != second:
            while b - a > (high - low) / points / 2**steps:
                a, b = ((a + b) / 2, b) if is_true(rational((a + b) / 2)) == first else (a, (a + b) / 2)
            ends.append(Fraction(rounded(float(a + b) / 2, 2 + steps // 4)))
    ends += [high] if truths[-1] else []
    return [OpenInterval(rational(a), rational(b)) for a, b in zip(ends[::2], ends[1::2], strict=True)]


def with_true_set(problem: Problem, finding: Finding) -> Finding:
    """A claim over `vary` is told where it really holds."""
    question = problem.scope.question
    if (
        len(question.vary) != 1
        or finding.verdict not in (Verdict.CONFIRMED, Verdict.CONTRADICTED)
        or problem.existential
    ):
        return finding
    ((name, nodes),) = question.vary.items()
    p, ends = Symbol(name), problem.scope.fix(tuple(map(problem.scope.but().scalar, nodes)))
    others = free_symbols(problem.hypotheses) & {*map(Symbol, question.declared)} - {p}
    roaming = not question.starts and free_symbols(problem.hypotheses) & set(problem.scope.states)
    slow = simulates(problem.branches[0].claim.holds) and finding.verdict == Verdict.CONFIRMED
    idle = (
        p not in free_symbols(problem.branches[0].claim.holds) and len(free_symbols(problem.hypotheses)) == 1
    )
    if idle or others or roaming or slow or symbols_in(ends) or (found := true_set(problem, p)) is None:
        return finding
    intervals, exact = found
    contradicted = finding.verdict == Verdict.CONTRADICTED
    where = " or ".join(interval.text(p) for interval in intervals)
    if not intervals:
        nowhere = (
            f"It holds on no interval of {p}." if exact else f"It held at no value of {p} that was tried."
        )
        return replace(finding, reason=f"{finding.reason} {nowhere}") if contradicted else finding
    low, high = map(Case({}).approximately, ends)
    found_ends = [
        Case({}).approximately(end)
        for i in intervals
        for end in (i.low, i.high)
        if end is not None and end != 0
    ]
    near = [end for end in found_ends if low - (high - low) <= end <= high + (high - low)]
    about_equilibria = problem.is_reported and calls(
        question, question.statements, words_with(Shown.BRANCHES)
    )
    if about_equilibria:
        branches = sketch(5 * MILLION, lambda: diagram(problem.scope, p, Case({}), [low, high], near))
        finding = with_sketches(finding, branches, *sketches_of(finding))
    covers = any(_clipped(i, low, high) == (low, high) for i in intervals)
    if exact:
        lead = "Apart from isolated values, it holds exactly where"
        sentence = f"It holds for {where}{', apart from isolated values' * (contradicted and covers)}."
    elif contradicted and not covers:
        lead = "Of the values that were tried, it held at those with"
        sentence = f"{lead} {where}; that says nothing of the values between them."
    else:
        return finding  # the samples add nothing, or have missed the failure
    return replace(
        finding,
        reason=f"{finding.reason} {sentence}",
        derived=where,
        working=(*finding.working, Step(lead, where)),
        minor=contradicted and any(_nearly_covers(i, low, high) for i in intervals),
    )


def _clipped(interval: OpenInterval, low: float, high: float) -> tuple[float, float]:
    a = low if interval.low is None else max(low, Case({}).approximately(interval.low))
    b = high if interval.high is None else min(high, Case({}).approximately(interval.high))
    return a, b


def _nearly_covers(interval: OpenInterval, low: float, high: float) -> bool:
    a, b = _clipped(interval, low, high)
    return (a, b) != (low, high) and a - low <= MINOR * abs(a) and high - b <= MINOR * abs(b)
