"""The usual global theorems on an epidemic model, as far as the certificates prove them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from symcheck.algebra.budget import MILLION
from symcheck.algebra.expressions import Substitution, plain_name
from symcheck.certificates import decline
from symcheck.certificates.steady_states import starred
from symcheck.derive.epidemic import name_of_r0
from symcheck.derive.outbreaks import Outbreak
from symcheck.derive.showing import steps
from symcheck.derive.subject import attempt
from symcheck.models.ode.theorems import FlowTheorems
from symcheck.report.passages import Math, Passage, prose
from symcheck.solver.formula import FALSE, Formula, Proof, all_of, positive, zero

THEOREM = 1.5 * MILLION  # units of work


def global_theorems(found: Outbreak) -> Iterator[Passage]:
    subject, name, R0 = found.subject, name_of_r0(found.subject), found.R0
    if R0 is None or not set(found.P).isdisjoint(subject.states):
        yield prose("None was tried.")
        return
    taken = {*subject.names, *map(plain_name, subject.states)}
    X = tuple(starred(x, taken) for x in subject.states)
    endemic = all_of(positive(*X), zero(*map(Substitution.of(subject.states, X), subject.field)))
    usual: list[tuple[str, str, Formula, Callable[[FlowTheorems], Proof | None]]] = [
        (
            f"{name} < 1",
            "the disease-free point is stable, and attracts every solution that starts positive",
            positive(1 - R0),
            lambda theorems: theorems.converges(found.P, (), None, FALSE),
        ),
        (
            f"{name} > 1",
            "every class persists uniformly, and there is an endemic equilibrium",
            positive(R0 - 1),
            FlowTheorems.coexistence,
        ),
        (
            f"{name} > 1",
            "an endemic equilibrium is unique and stable, and attracts every solution that starts positive",
            all_of(positive(R0 - 1), endemic),
            lambda theorems: theorems.attracts_the_interior(X),
        ),
    ]
    for condition, conclusion, hypothesis, proves in usual:
        proof = attempt(THEOREM, partial(proves, FlowTheorems(subject.solutions(hypothesis))))
        if not proof:
            yield prose(
                "No proof was found of this, which may be false: if ", Math(condition), f", {conclusion}."
            )
            continue
        yield prose("Proved: if ", Math(condition), f", {conclusion} ({', '.join(proof.methods)}).")
        if {*proof.methods} == {decline.METHOD}:
            yield from steps(proof)
    yield prose("State a theorem as a claim for a longer search, and for its whole proof.")
