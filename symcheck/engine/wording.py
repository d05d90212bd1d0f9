"""Evidence put into words, as a finding."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from sympy import S, Symbol

from symcheck.algebra.budget import MILLION, within
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Enclosed
from symcheck.algebra.expressions import Expr, ordered, plain_name, subterms, symbols_in, symbols_of
from symcheck.algebra.writing import closed_form, decimal, text
from symcheck.engine.pictures import NO_ACCOUNT, first_drawn, sketch, sketches_of, with_sketches
from symcheck.engine.problem import Problem
from symcheck.finding import Basis, Finding, Sketch, Step, Verdict
from symcheck.solver.formula import Grade, Note, Outcome, simulates
from symcheck.solver.search import Witness

NUMERICAL = "floating point, with an error check"


def notes_of(problem: Problem, outcome: Outcome) -> list[Note]:
    notes, declared = [], [*map(Symbol, problem.scope.question.declared), *problem.scope.states]
    for explain, case in dict.fromkeys(outcome.notes):
        with suppress(*NO_ACCOUNT):
            notes.append(within(2 * MILLION, partial(explain, case.padded(declared))) or Note())
    return notes


def working(problem: Problem) -> tuple[Step, ...]:
    steps: list[Step] = []
    for derive in problem.working if problem.is_reported else ():
        with suppress(*NO_ACCOUNT):
            steps += derive()
    return tuple(dict.fromkeys(steps))


def _sketches(problem: Problem, notes: Iterable[Note]) -> list[Sketch]:
    return [sketch(3 * MILLION, note.draw) for note in notes if note.draw and problem.is_reported]


def with_run(problem: Problem, finding: Finding, outcome: Outcome) -> Finding:
    """With the pictures of one simulation, and none of its notes' words."""
    if not problem.is_reported:
        return finding
    return with_sketches(finding, lambda: first_drawn(_sketches(problem, notes_of(problem, outcome))))


def pictured(problem: Problem, finding: Finding, case: Case) -> Finding:
    """With the pictures that words draw of their own."""
    drawing = (Note(draw=partial(picture, case)) for picture in problem.scope.workspace.pictures.values())
    return with_sketches(finding, *_sketches(problem, drawing), *sketches_of(finding))


def annotated(problem: Problem, finding: Finding, notes: Iterable[Note], lead: str = "") -> Finding:
    """The finding with what the notes say. Their reasons replace its own, after `lead`."""
    notes = list(notes)
    reasons = list(dict.fromkeys(note.reason for note in notes if note.reason))
    minor = [note.minor for note in notes if note.minor is not None]
    beyond_digits = any(note.minor is None and note.differences for note in notes)
    return replace(
        with_sketches(finding, *sketches_of(finding), *_sketches(problem, notes)),
        reason=" ".join(filter(None, [lead, *reasons[:3]])) if reasons else finding.reason,
        derived=next(
            (n.derived for n in sorted(notes, key=lambda n: not n.differences) if n.derived), finding.derived
        ),
        differences=tuple(dict.fromkeys(d for note in notes for d in note.differences)),
        working=tuple(dict.fromkeys([*finding.working, *(step for note in notes for step in note.steps)])),
        minor=finding.verdict == Verdict.CONTRADICTED and bool(minor) and all(minor) and not beyond_digits,
    )


def witnessed(problem: Problem, witness: Witness, verdict: Verdict, reason: str) -> Finding:
    notes = notes_of(problem, witness.outcome)
    values = _values(problem, witness.case, notes)
    exact, texts = witness.outcome.grade == Grade.EXACT, _texts(values)
    simulated = any(simulates(branch.counterexample) for branch in problem.branches)
    finding = Finding(
        verdict,
        reason,
        Basis.EXACT if exact else Basis.NUMERICAL,
        witness.method if exact else "simulation" if simulated else NUMERICAL,
        witness=texts,
        decimals={
            name: decimal(v) for name, v in values.items() if not v.is_Rational or len(texts[name]) > 12
        },
        working=working(problem),
    )
    return annotated(problem, pictured(problem, finding, witness.case), notes)


def written(problem: Problem, case: Case) -> dict[str, str]:
    """A case in the form of a witness."""
    return _texts(_values(problem, case, []))


def _texts(values: Mapping[str, Expr]) -> dict[str, str]:
    nameless = any(isinstance(term, Enclosed) for term in subterms(*values.values()))
    return {
        name: (decimal(v, 15) if nameless and not v.is_Rational else text(closed_form(v))) or decimal(v, 15)
        for name, v in values.items()
    }


def _values(problem: Problem, case: Case, notes: list[Note]) -> dict[str, Expr]:
    """Every parameter, then whatever else the witness fixes. One that plays no part is typical, or 1."""
    scope = problem.scope
    named = tuple(map(Symbol, scope.question.declared))
    formulas = dict(zip(named, scope.fix(named), strict=True))
    typical = {Symbol(p): scope.scalar(v) for p, v in scope.question.typical.items()}
    if (used := typical.keys() & case.values.keys()) and all(case.values[p] == typical[p] for p in used):
        case = case.extended({p: value for p, value in typical.items() if p not in used})
    whole = case.padded(symbols_in(formulas.values()))
    rank = {x.name: i for i, x in enumerate(scope.states)}
    others = sorted(ordered(case.values), key=lambda x: rank.get(plain_name(x), len(rank)))
    values = {x.name: whole.put(formula) for x, formula in formulas.items()}
    # A variable that a word binds gives way to the claim's own of that name.
    values |= {plain_name(x): case.values.get(Symbol(plain_name(x)), case.values[x]) for x in others}
    noted = {plain_name(x): whole.put(value) for note in notes for x, value in note.witness.items()}
    values |= {name: value for name, value in noted.items() if not symbols_of(value)}
    # An instance that a word found at other parameters than those named is no equilibrium at these.
    bound = (x for x in others if x not in named and plain_name(x) in scope.question.declared)
    if any(case.values[x] != values[plain_name(x)] for x in bound):
        unknowns = {u for point in scope.question.points.values() for u in point.unknowns}
        values = {u: value for u, value in values.items() if u not in unknowns or Symbol(u) in case.values}
    return {
        name: value for name, value in values.items() if name and not symbols_of(value) and value is not S.NaN
    }
