"""Proofs that a function never rises along solutions: -V' is split into terms that are never negative."""

from __future__ import annotations

from typing import NamedTuple

from sympy import log

from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import (
    POSITIVE,
    ZERO,
    Expr,
    Substitution,
    plain_name,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import equation, text
from symcheck.certificates.dissipation import Dissipation, never_negative
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.certificates.quadratic_forms import by_quadratic_form
from symcheck.certificates.steady_states import SteadyState, starred, steady_state
from symcheck.certificates.volterra import Volterra
from symcheck.finding import Step
from symcheck.solver.formula import (
    Proof,
    Sign,
    all_of,
    defined,
    free_symbols,
    nonnegative,
    plain_facts,
    positive,
    recorded,
    substituted,
    zero,
)
from symcheck.solver.proving import impossible

METHOD = "Lyapunov function"


class Decline(NamedTuple):
    """-V' as a sum of terms that are never negative."""

    split: Dissipation
    X: Vector  # the point, by the names that the terms use
    put: Substitution  # the change of parameters that they have undergone
    lemmas: Lemmas  # the hypotheses after it


def by_means(steady: SteadyState, split: Dissipation, lemmas: Lemmas) -> list[Decline] | None:
    """The split was made in the open orthant, and extends to the walls on which its terms are continuous."""
    inner, ratios = lemmas.assuming(*steady.facts), [r for mean in split.means for r in mean[1:]]
    box = [f for f in lemmas.symbol_signs if f.expr in steady.dynamics.x]
    needs = plain_facts(all_of(nonnegative(*steady.dynamics.x), positive(*ratios), defined(*split.zeros)))
    is_continuous = all(
        steady.among(*box).signs(g) <= signs for g, signs in needs if symbols_of(g) & {*steady.dynamics.x}
    )
    return [Decline(split, steady.X, Substitution({}), inner)] if is_continuous else None


def decline(dynamics: Dynamics, V: Expr, P: Vector, lemmas: Lemmas) -> list[Decline] | None:
    """Proofs that V' <= 0: as it stands, or else for each way to write parameters by P's coordinates."""
    D = dynamics.dot(V)
    if not lemmas.plainly(defined(D)) or lemmas.refuted(nonnegative(-D)):
        return None
    steady = steady_state(dynamics, P, lemmas) if V.has(log) else None
    split = steady and (pieces := Volterra(steady)).applies and pieces.split(V)
    if steady and split and (means := by_means(steady, split, lemmas)):
        return means
    facts = plain_facts(lemmas.hypotheses)
    if not any(f.signs == ZERO for f in facts) and (found := never_negative(-D, dynamics.x, P, lemmas, 2)):
        return [Decline(found, P, Substitution({}), lemmas)]
    if found := by_quadratic_form(dynamics, V, P, lemmas):
        return [Decline(found, P, Substitution({}), lemmas)]
    taken = set(map(plain_name, free_symbols(lemmas.hypotheses)))
    X = tuple(
        starred(v, taken) if symbols_of(c) and not c.is_Symbol else c
        for v, c in zip(dynamics.x, P, strict=True)
    )
    named = [Sign(a - c, ZERO) for a, c in zip(X, P, strict=True) if a != c]
    signs = [Sign(a, POSITIVE) for a, c in zip(X, P, strict=True) if a != c and lemmas.plainly(positive(c))]
    parameters = free_symbols(lemmas.hypotheses) - {*dynamics.x, *X}
    system = (
        *(
            f
            for f in facts
            if (f.signs == ZERO or f.expr.is_Symbol) and symbols_of(f.expr).isdisjoint(dynamics.x)
        ),
        *signs,
        *named,
    )
    cases: list[Decline] = []
    for chart in charts(system, parameters):
        put = Substitution(dict(chart.solved))
        rest = [
            substituted(f, put)
            for f in facts
            if f.signs != ZERO or not symbols_of(f.expr).isdisjoint(dynamics.x)
        ]
        inner = Lemmas(all_of(*signs, *rest, zero(*chart.equations)))
        if impossible(inner.hypotheses):
            continue
        found = never_negative(-put(D), dynamics.x, X, inner)
        if found is None:
            return None
        cases.append(Decline(found, X, put, inner))
    return cases


def splitting(dynamics: Dynamics, V: Expr, P: Vector, cases: list[Decline], theorem: str) -> Proof:
    """The derivative as a paper would split it, and as data."""
    steps, proof = [], Proof()
    for split, X, _, _ in cases:
        names = (equation(plain_name(name), c) for name, c in zip(X, P, strict=True) if name != c)
        if where := " and ".join(filter(None, names)):
            steps.append(Step("Here", where))
        means = (weight * (a - b - log(a / b)) for weight, a, b in split.means)
        if parts := [text(part) for part in (*means, *split.terms)]:
            steps.append(
                Step(
                    "Its derivative is minus the sum of" if len(parts) > 1 else "Its derivative is minus",
                    parts[0],
                )
            )
            steps += [Step("and", part) for part in parts[1:] if part]
        reason = f"No term is ever negative, by {' and '.join(split.ways)}."
        steps.append(Step(reason if parts else "It is constant along trajectories."))
        weights, ratios, nearer = zip(*split.means, strict=True) if split.means else ((), (), ())
        data = {"states": dynamics.x, "point": P, "names": X, "V": V, "terms": split.terms}
        proof += recorded(
            theorem if len(cases) == 1 else "cases", **data, weights=weights, ratios=ratios, nearer=nearer
        )
    return certificate(METHOD, *steps) + proof
