"""The infected classes of a model, its disease-free point, and the split F - V of its Jacobian there.

R0 is the spectral radius of F V^-1. It is a threshold if F >= 0 and V is a non-singular M-matrix (van den
Driessche and Watmough 2002). Which terms count as new infections is a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

from sympy import Add, S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.dynamics import Dynamics, per_capita, terms_of
from symcheck.algebra.expressions import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    Expr,
    Greatest,
    Substitution,
    quotient,
    size,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Matrix, Vector, each, flattened
from symcheck.algebra.writing import tidy
from symcheck.certificates.extinction import equilibria_without
from symcheck.certificates.lemmas import Lemmas
from symcheck.certificates.limit_sets import LimitSet
from symcheck.derive.subject import Subject, attempt
from symcheck.semantics.spectral_radii import perron_root
from symcheck.solver.formula import FALSE, Proof, Sign, all_of, nonnegative, substituted
from symcheck.solver.one_equation import Reduction, reductions
from symcheck.solver.parametrisation import Parametrisation

REDUCTION = 800_000  # units of work


@dataclass(frozen=True)
class Outbreak:
    subject: Subject
    infected: Vector  # the classes that pass the infection on, at once or after a stage
    P: Vector  # the disease-free point; a state stands for itself if no equation fixes it
    new: Vector  # the new infections in each infected class
    F: Matrix
    V: Matrix

    @cached_property
    def K(self) -> Matrix:
        """F V^-1, without the classes that no one enters at infection."""
        volume, entered = matrices.determinant(self.V), [i for i, row in enumerate(self.F) if any(row)]
        whole = matrices.matrix_product(self.F, matrices.adjugate(self.V))
        return tuple(tuple(tidy(quotient(whole[i][j], volume)) for j in entered) for i in entered)

    @cached_property
    def R0(self) -> Expr | None:
        """None if it has no formula."""
        roots = [perron_root(block) for block in matrices.diagonal_blocks(self.K)]
        found = [root for root in roots if root is not None and root != 0]
        if None in roots or not found:
            return None
        return Greatest(*found) if found[1:] else min(found[0], tidy(found[0]), key=size)

    @cached_property
    def transmission(self) -> list[Expr]:
        """The parameters that bear on new infections alone, those that bear on the most first."""
        entries, elsewhere = flattened(self.F), symbols_in((*flattened(self.V), *self.P))
        own = (p for p in self.subject.parameters if p in symbols_in(entries) - elsewhere)
        return sorted(own, key=lambda p: -sum(e != 0 and Substitution({p: S.Zero})(e) == 0 for e in entries))

    @cached_property
    def endemic(self) -> Reduction | None:
        """The equilibria with every class present, by one polynomial."""
        subject = self.subject
        force = Symbol(subject.free_name("lambda", "Lambda"))
        facts = (*subject.facts, *subject.interior, Sign(force, POSITIVE))
        signs = Parametrisation(facts, subject.field, (*subject.states, force)).signs
        found = attempt(
            REDUCTION, lambda: next(reductions(subject.states, subject.field, force, signs), None)
        )
        if found is None or len(c := found.coefficients) < 2:
            return None
        return replace(found, coefficients=tuple(-a for a in c)) if signs(c[-1]) == NEGATIVE else found

    @property
    def is_threshold(self) -> bool:
        """Whether the theorem's conditions on F and V are proved."""
        n, signs = len(self.V), self.subject.signs
        flows = (-self.V[i][j] for i, j in permutations(range(n), 2))
        minors = (
            matrices.determinant(matrices.submatrix(self.V, range(k + 1), range(k + 1))) for k in range(n)
        )
        free = tuple(fact for fact in self.subject.interior if fact.expr in self.P)
        return all(signs(e, free) <= NONNEGATIVE for e in (*flattened(self.F), *flows)) and all(
            signs(tidy(minor), free) == POSITIVE for minor in minors
        )


def outbreak(subject: Subject) -> Outbreak | None:
    """None if no term looks like an infection."""
    dynamics = Dynamics(subject.states, subject.field)
    contacts = [] if subject.scope.real_states else list(_contacts(subject, dynamics))
    entered = {y for _, y in contacts}
    absent = _invariant_part(dynamics, set(dynamics.x) - ({x for x, _ in contacts} - entered))
    if not entered & set(absent) or (P := _disease_free(subject, dynamics, absent)) is None:
        return None
    at = dynamics.at(P)
    J = {
        (x, y): tidy(at(e))
        for x, row in zip(dynamics.x, subject.jacobian, strict=True)
        for y, e in zip(dynamics.x, row, strict=True)
    }
    core = entered & set(absent)
    while more := {y for y in absent for x in core if J[x, y] != 0} - core:
        core |= more
    infected = tuple(x for x in absent if x in core)
    new = tuple(Add(*_new_infections(subject, dynamics, x, infected)) for x in infected)
    F = each(lambda e: tidy(at(e)), matrices.jacobian(new, infected))
    V = tuple(
        tuple(tidy(f - J[x, y]) for f, y in zip(row, infected, strict=True))
        for x, row in zip(infected, F, strict=True)
    )
    if not any(flattened(F)) or tidy(matrices.determinant(V)) == 0:
        return None
    return Outbreak(subject, infected, P, new, F, V)


def _contacts(subject: Subject, dynamics: Dynamics) -> Iterator[tuple[Expr | None, Expr]]:
    """Who is infected, and the class that they enter. In a model of fractions the first has no equation."""
    terms, states = dynamics.terms, set(dynamics.x)
    for x in dynamics.x:
        breeds = x in terms[x] and not _is_loss(subject, terms[x][x])
        for part in terms[x]:
            if breeds and terms[x][part] == -1:
                continue  # as likely a predator, in scaled units
            if len(symbols_of(part) & states) > 1 and per_capita(part, x) is not None:
                gains = {y: t[part] for y, t in terms.items() if part in t and not _is_loss(subject, t[part])}
                if gains and x not in gains and tidy(terms[x][part] + Add(*gains.values())) == 0:
                    yield from ((x, y) for y in gains)
            elif part != x and part in states and _saturates(subject, terms[x], part, x):
                yield None, x


def _is_loss(subject: Subject, coefficient: Expr) -> bool:
    return subject.signs(coefficient, ()) <= NONPOSITIVE


def _saturates(subject: Subject, terms: Mapping[Expr, Expr], part: Expr, x: Expr) -> bool:
    """As in b Z (1 - x), where 1 - x are the susceptible."""
    gain, brake = terms[part], terms.get(part * x, S.Zero)
    if subject.signs(brake, ()) != NEGATIVE or _is_loss(subject, gain):
        return False
    return (gain + brake) == 0 or bool(symbols_of(gain) & symbols_of(brake))


def _invariant_part(dynamics: Dynamics, states: set[Expr]) -> Vector:
    """The most of these states that stay zero together."""
    while True:
        put = Substitution(dict.fromkeys(states, S.Zero))
        if not (fed := {x for x in states if tidy(put(dynamics.right_side(x))) != 0}):
            return tuple(x for x in dynamics.x if x in states)
        states = states - fed


def _disease_free(subject: Subject, dynamics: Dynamics, absent: Vector) -> Vector | None:
    """The equilibrium without these states that has the most others."""
    face = dynamics.only(x for x in dynamics.x if x not in absent)
    if all(tidy(rate) == 0 for rate in face.f):
        return tuple(S.Zero if x in absent else x for x in dynamics.x)
    anywhere = LimitSet(dynamics, Lemmas(all_of(subject.hypotheses, nonnegative(*dynamics.x))), Proof())
    found = (tuple(map(tidy, P)) for P in equilibria_without(anywhere, absent))
    regular = (P for P in found if substituted(subject.defined, dynamics.at(P)) != FALSE)
    return min(regular, key=lambda P: P.count(S.Zero), default=None)


def _new_infections(subject: Subject, dynamics: Dynamics, x: Expr, infected: Vector) -> Iterator[Expr]:
    """The gains of x that need someone who is not infected. A term that is all such stays as written."""
    states = frozenset(dynamics.x)
    for term in Add.make_args(dynamics.right_side(x)):
        terms = terms_of(term, states)
        contacts = [
            p for p in terms if symbols_of(p) & (states - {*infected}) or _saturates(subject, terms, p, x)
        ]
        gains = [c * p for p in contacts for c in Add.make_args(terms[p]) if not _is_loss(subject, c)]
        others = [p for p in terms if p not in contacts and p in states]
        is_whole = gains and not others and len(gains) == sum(len(Add.make_args(terms[p])) for p in contacts)
        yield from [term] if is_whole else gains
