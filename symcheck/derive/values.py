"""All equilibria at one set of values, with their stability."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from sympy import Symbol

from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.evaluation import Undefined
from symcheck.algebra.expressions import Expr, ordered, symbols_in, symbols_of
from symcheck.algebra.matrices import Matrix, flattened
from symcheck.algebra.solving import SolutionSet, solve
from symcheck.algebra.writing import decimal, text
from symcheck.derive.showing import point
from symcheck.derive.subject import Subject, attempt
from symcheck.language.printing import to_text
from symcheck.language.syntax import Name, Node
from symcheck.models.eigenvalues import eigenvalues_at, spectrum_text
from symcheck.models.fractional import critical_order
from symcheck.paper import Kind, Model, Paper
from symcheck.report.passages import Math, Part, Passage, prose, series
from symcheck.semantics.points import Place, at_rest, linearisation
from symcheck.solver.formula import FALSE, Sign, free_symbols, plain_facts
from symcheck.solver.satisfiability import holds

SOLVING = 1_500_000  # units of work, for one face


def at_values(paper: Paper, model: Model, values: Mapping[str, Node]) -> Iterator[Passage]:
    if values:
        yield prose(*series(f"{name} == {to_text(node)}" for name, node in values.items()), ".")
    subject = Subject(paper, model, values)
    if subject.scope.values_defined() == FALSE or subject.defined == FALSE:
        yield prose("The model is not defined at these values.")
        return
    if any(
        f is not None and not free_symbols(f) and holds(f, Case({})).value is False for f in subject.assumed
    ):
        yield prose("These values do not meet the model's assumptions.")
    if free := ordered(symbols_in(subject.field) - set(subject.states)):
        closed = _closed_part(subject) if model.kind is Kind.ODE else []
        yield prose("These parameters have no value: ", *series(map(text, free)), ".")
        if not closed:
            yield prose("So no equilibria are computed.")
            return
        yield prose("What follows is about the closed subsystem in ", *series(closed), " alone.")
        part = replace(model, equations={x: model.equations[x] for x in closed}, assume=())
        subject = Subject(paper, part, values)
    complete, count = True, 0
    for P, signs in subject.faces():
        found = attempt(SOLVING, partial(_solutions, subject, P, signs))
        shape = Math(point(map(text, P.coordinates)))
        if found is None:
            yield prose("Equilibria of the form ", shape, " are left out for the size of the work.")
        elif not found.isolated:
            yield prose(
                "The equations do not isolate the equilibria of the form ", shape, ", if there are any."
            )
        elif not found.complete:
            yield prose("It is not proved that all equilibria of the form ", shape, " were found.")
        complete = complete and found is not None and found.complete and found.isolated
        for solution in found.points if found else ():
            count += 1
            yield _equilibrium(paper, subject, P, Case(solution))
    if complete:
        yield prose(f"Proved: there is no {'other ' * bool(count)}equilibrium where the field is defined.")


def _closed_part(subject: Subject) -> list[str]:
    """The states whose equations need neither a missing value nor a state that does."""
    kept = dict(zip(subject.states, subject.field, strict=True))
    while lost := [x for x, f in kept.items() if not symbols_of(f) <= kept.keys()]:
        kept = {x: f for x, f in kept.items() if x not in lost}
    return [x.name for x in kept]


def _solutions(subject: Subject, P: Place, signs: tuple[Sign, ...]) -> SolutionSet:
    resting = at_rest(subject.scope, P)
    if resting == FALSE:
        return SolutionSet()
    if not free_symbols(resting) <= set(subject.states):
        return SolutionSet(complete=False)
    if signs:
        return solve((*signs, *plain_facts(resting)))
    outcome = holds(resting, Case({}))
    return SolutionSet(({},) if outcome.established else (), outcome.established or outcome.value is False)


def _equilibrium(paper: Paper, subject: Subject, P: Place, case: Case) -> Passage:
    values: list[Expr] = [case.value(c) for c in P.coordinates]
    exact = all(v.is_Rational and len(text(v)) <= 9 for v in values)
    shown = point(text(v) if exact else decimal(v, 7) for v in values)
    where = Math(f"{point(map(text, subject.states))} {'==' if exact else '~='} {shown}")
    stability = attempt(SOLVING, partial(_stability, paper, subject, P, case))
    return prose(where, ": ", *(stability or ["its stability was not decided"]), ".")


def _stability(paper: Paper, subject: Subject, P: Place, case: Case) -> list[Part]:
    J = subject.scope.fix(linearisation(subject.scope, P, at_rest=True))
    try:
        # The general Jacobian is asked too: at the point itself, a zero factor would hide a pole.
        whole = case.extended({x: c for x, c in zip(subject.states, P.coordinates, strict=True) if c == 0})
        for entry in flattened((subject.jacobian, J)):
            whole.check_defined(entry)
    except Undefined:
        return ["the Jacobian is not defined, so stability is left open"]
    if subject.model.kind not in (Kind.ODE, Kind.NOISE):
        return [*_of_the_kind(subject, J, P, case), *_critical_delays(paper, subject, J, P, case)]
    spectrum = eigenvalues_at(J, case)
    sides = {_side(case, z.re) for z in spectrum}
    if 1 in sides:
        kind = "unstable, a saddle" if sides == {1, -1} else "unstable"
    elif sides == {-1}:
        kind = "stable"
    else:
        near = "on or very near" if None in sides else "on"
        kind = f"an eigenvalue lies {near} the imaginary axis, so stability is left open"
    proviso = "without noise, " * (subject.model.kind is Kind.NOISE)
    return [f"{proviso}{kind}; eigenvalues ", Math(spectrum_text(spectrum))]


def _of_the_kind(subject: Subject, J: Matrix, P: Place, case: Case) -> list[Part]:
    model, scope = subject.model, subject.scope
    nodes = [
        model.order,
        model.length,
        *map(Name, model.delays),
        *(d for row in model.diffusion for d in row),
    ]
    if free := ordered(symbols_in(scope.fix(scope.scalar(node)) for node in nodes if node)):
        spectrum = eigenvalues_at(J, case)
        if model.order and all(case.sign(z.re) or case.sign(z.im) for z in spectrum):
            return [f"its critical order is {decimal(critical_order(spectrum, case), 7)}"]
        return ["its stability needs a value for ", *series(map(text, free))]
    linear = subject.system.linearise(J, P.coordinates)
    stable = linear.stable
    found = (
        word
        for word, side in (("stable", stable.holds), ("unstable", stable.fails))
        if holds(side, case).established
    )
    reason = linear.note("there", case).reason.removesuffix(".")
    return [next(found, "its stability is left open") + (reason and f". {reason}")]


def _critical_delays(paper: Paper, subject: Subject, J: Matrix, P: Place, case: Case) -> Iterator[Part]:
    """Of a lone delay that does not move the point."""
    if len(subject.model.delays) != 1:
        return
    (name,), values = subject.model.delays, subject.scope.question.values
    freed = Subject(paper, subject.model, {p: value for p, value in values.items() if p != name})
    if freed.field != subject.field:
        yield ". The delay stands in a coefficient, so state its critical value as a claim to have it checked"
    elif least := freed.system.linearise(J, P.coordinates).least_delay(Symbol(name)):
        try:
            delay = least.at(case)
        except Indistinct:
            return
        if delay is None:
            yield ". No delay puts a pair of roots on the axis"
        else:
            yield from (
                ". A pair of roots first lies on the axis at ",
                Math(f"{name} ~= {decimal(delay, 7)}"),
            )


def _side(case: Case, expr: Expr) -> int | None:
    try:
        return case.sign(expr)
    except Indistinct:
        return None
