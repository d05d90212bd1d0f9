"""Lyapunov functions: the paper's or one of the usual ones, with properness and LaSalle's argument.

LaSalle's invariance principle (Khalil 2002): if V' <= 0 on a compact set that solutions do not leave,
they tend to the largest invariant part of it on which V' = 0. The usual functions are those of
`volterra` and `templates`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sympy import Add, S

from symcheck.algebra import matrices
from symcheck.algebra.budget import MILLION, remembered, within
from symcheck.algebra.dynamics import Dynamics, terms_of
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    is_rational_function,
    plain_name,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, coefficients
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import text, tidy
from symcheck.certificates.boundedness import bounds
from symcheck.certificates.decline import METHOD, Decline, by_means, decline, splitting
from symcheck.certificates.invariance import Solutions
from symcheck.certificates.lasalle import forced
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.certificates.populations import populations
from symcheck.certificates.steady_states import steady_state
from symcheck.certificates.templates import templates
from symcheck.certificates.volterra import Volterra
from symcheck.finding import Step
from symcheck.solver.formula import (
    FALSE,
    Proof,
    Sign,
    all_of,
    any_of,
    conjuncts,
    defined,
    free_symbols,
    nonnegative,
    nonzero,
    plain_facts,
    positive,
    recorded,
    sign,
    zero,
)
from symcheck.solver.parametrisation import Parametrisation

VOLTERRA_WORK = MILLION


def is_least_at(V: Expr, x: Vector, P: Vector, lemmas: Lemmas) -> Proof | None:
    """Mean values: V > V(P) away from P, if V is differentiable and rises along paths from P.

    `lemmas` must describe a box whose closure holds P, and V must be defined at P.
    """
    slopes = [derivative(V, v) for v in x]
    if not lemmas.plainly(defined(V, *slopes)):
        return None
    if all(lemmas.show(positive((v - c) * s), nonzero(v - c)) for v, c, s in zip(x, P, slopes, strict=True)):
        return certificate(
            "monotone in each state",
            Step("In each state, V falls toward the point's coordinate and rises beyond it."),
        )
    outward = matrices.inner([v - c for v, c in zip(x, P, strict=True)], slopes)
    if lemmas.show(positive(outward), any_of(*(nonzero(v - c) for v, c in zip(x, P, strict=True)))):
        return certificate("monotone along rays", Step("V rises along every ray from the point."))
    return None


def least_in_a_box(V: Expr, x: Vector, P: Vector, lemmas: Lemmas) -> Proof | None:
    """V is strictly smallest at P, among the states whose signs the hypotheses allow."""
    at, parts = Substitution.of(x, P), conjuncts(lemmas.hypotheses)
    box = all_of(
        *(f for f in parts if free_symbols(f).isdisjoint(x) or (isinstance(f, Sign) and f.expr.is_Symbol))
    )
    touching = (sign(at(u), s | ZERO) if s != NONZERO else FALSE for u, s in plain_facts(box) if u in x)
    if not lemmas.plainly(all_of(defined(V - at(V)), *touching)):
        return None
    return is_least_at(V, x, P, Lemmas(box))


def _domain(dynamics: Dynamics, V: Expr, flow: Solutions) -> dict[Expr, Signs] | None:
    """A box in which the sets {V <= c} are compact, so that it holds a trajectory's limit points."""
    x, lemmas = dynamics.x, flow.lemmas
    terms = terms_of(V, frozenset(x))
    own = {v: Add(*(c * part for part, c in terms.items() if symbols_of(part) & set(x) == {v})) for v in x}
    mixed = Add(*(c * part for part, c in terms.items() if len(symbols_of(part) & set(x)) > 1))
    box: dict[Expr, Signs] = {}
    escapes = []
    for v in x:
        slope, signs = derivative(own[v], v), flow.signs[v]
        if not is_rational_function(slope):
            return None
        ring = Ring.of(slope, v)
        top, bottom = (
            [ring.factored(c) for c in coefficients(p, ring.position[v])] or [S.Zero]
            for p in ring.ratio(slope)
        )
        pole = next(k for k, c in enumerate(bottom) if c != 0)
        if pole and not (signs == POSITIVE and lemmas.plainly(positive(-top[0] * bottom[pole]))):
            return None
        box[v] = POSITIVE if pole else ANY_SIGN if signs == ANY_SIGN else NONNEGATIVE
        excess = len(top) - len(bottom)
        rises = (
            excess >= -1
            and (signs != ANY_SIGN or excess % 2 == 1)
            and lemmas.plainly(positive(top[-1] * bottom[-1]))
        )
        escapes += [] if rises else [v]
    inside = lemmas.assuming(*(sign(v, signs) for v, signs in box.items()))
    if not inside.plainly(defined(V, *dynamics.f)):
        return None
    if not escapes and inside.plainly(nonnegative(mixed)):
        return box
    hessian = matrices.jacobian([derivative(V, v) for v in x], x)
    if V.is_polynomial(*x) and all(symbols_of(e).isdisjoint(x) for row in hessian for e in row):
        minors = [
            matrices.determinant(matrices.submatrix(hessian, range(k + 1), range(k + 1)))
            for k in range(len(x))
        ]
        if lemmas.show(positive(*minors)):
            return box
    return box if mixed.is_polynomial(*x) and bounds(flow).states.issuperset(x) else None


def _lasalle(dynamics: Dynamics, P: Vector, zeros: tuple[Expr, ...], lemmas: Lemmas) -> bool:
    """Whether P is the only whole trajectory on which all these vanish."""
    at_P = zero(*(v - c for v, c in zip(dynamics.x, P, strict=True)))
    known, newest = list(zeros), list(zeros)
    for _ in dynamics.x:
        if lemmas.plainly(at_P, zero(*known)):
            return True
        # At a kink a derivative is undefined, and asking it to vanish would lose that point.
        newest = [d for g in newest if (d := tidy(dynamics.dot(g))) != 0 and lemmas.plainly(defined(d))]
        known += newest
    return lemmas.show(at_P, zero(*known))


def confinement(flow: Solutions, V: Expr, P: Vector, *, attracting: bool) -> Proof | None:
    """Lyapunov and LaSalle. Let V and the field be defined on a box that the trajectory keeps to.

    If the sets {V <= c} are compact and V' <= 0, the solution lasts and stays in one of them. If also
    P is the only whole trajectory with V' = 0, which `attracting` asks for, P is globally stable.
    """
    if (lemmas := _inside(flow, V)) is None:
        return None
    cases = decline(flow.dynamics, V, P, lemmas.instantiated({plain_name(v): v for v in flow.dynamics.x}))
    if cases is None or (attracting and not all(_is_only(flow.dynamics, P, case) for case in cases)):
        return None
    return _written(flow.dynamics, V, P, cases, attracting=attracting)


def _inside(flow: Solutions, V: Expr) -> Lemmas | None:
    if (box := _domain(flow.dynamics, V, flow)) is None:
        return None
    return flow.lemmas.assuming(*(sign(v, s) for v, s in box.items()), flow.closure(flow.dynamics.x))


def _is_only(dynamics: Dynamics, P: Vector, case: Decline) -> bool:
    """Whether P is the only whole trajectory on which V' = 0."""
    moved, facts = Dynamics(dynamics.x, tuple(map(case.put, dynamics.f))), plain_facts(case.lemmas.hypotheses)
    among = Parametrisation(facts, [*moved.f, *case.X, *case.split.zeros], dynamics.x)
    ties = (f.expr for f in facts if f.signs == ZERO and symbols_of(f.expr) & set(dynamics.x))
    fixed = forced(moved, [*case.split.zeros, *ties], among) or {}
    if all(
        v in fixed and among.signs(fixed[v] - case.put(c)) == ZERO
        for v, c in zip(dynamics.x, case.X, strict=True)
    ):
        return True
    return _lasalle(moved, tuple(map(case.put, case.X)), case.split.zeros, case.lemmas)


@remembered
def _by_volterra(flow: Solutions, P: Vector) -> Proof | None:
    return within(VOLTERRA_WORK, lambda: _volterra_function(flow, P))


def _volterra_function(flow: Solutions, P: Vector) -> Proof | None:
    steady = steady_state(flow.dynamics, P, flow.lemmas) if len(flow.ambient) == len(P) else None
    if steady is None or not (pieces := Volterra(steady)).applies:
        return None
    named = replace(flow, lemmas=Lemmas(all_of(flow.lemmas.hypotheses, *steady.facts)))
    for V, split in pieces.functions(populations(flow.dynamics, flow.lemmas)):
        cases = (lemmas := _inside(named, V)) and by_means(steady, split, lemmas)
        if cases and _is_only(flow.dynamics, P, cases[0]):
            return _written(flow.dynamics, V, P, cases, attracting=True)
    return None


def _written(dynamics: Dynamics, V: Expr, P: Vector, cases: list[Decline], *, attracting: bool) -> Proof:
    function = Step("This function has compact sublevel sets:", (formula := text(V)) and f"V == {formula}")
    proof = certificate(METHOD, function) + splitting(
        dynamics, V, P, cases, "lasalle" if attracting else "confinement"
    )
    last = Step("No whole trajectory but the point keeps them all at zero, so it attracts (LaSalle).")
    return proof + certificate(METHOD, last) if attracting else proof


@remembered
def by_lyapunov(
    flow: Solutions, P: Vector, offered: Expr | None = None, *, guessing: bool = True
) -> Proof | None:
    """A proof that the equilibrium P is globally stable, by `confinement` or as a cascade.

    Cascade: let v' = -k v + h with k > 0, where v drives no other state and h is defined wherever the
    others go. If they are globally stable, so is the whole, and v needs no term in V. The same goes for
    v' = v (h - k v), if v is positive at the start and at P. Only with `guessing` are the templates tried.
    """
    dynamics = flow.dynamics
    if (
        offered is not None
        and symbols_of(offered) >= set(dynamics.x)
        and (proof := confinement(flow, offered, P, attracting=True))
    ):
        return proof
    for v in reversed(dynamics.x if len(dynamics.x) > 1 else ()):
        rest = dynamics.driving(u for u in dynamics.x if u != v)
        present = flow.signs[v] == POSITIVE and (c := P[dynamics.x.index(v)]) != 0
        growth = dynamics.growth(v) if present else None
        decay = tidy(derivative(growth or dynamics.right_side(v), v))
        if (
            v not in rest.x
            and symbols_of(decay).isdisjoint(dynamics.x)
            and flow.lemmas.plainly(positive(-decay, *([c] if growth else [])))
            and flow.lemmas.plainly(defined(dynamics.right_side(v)), flow.restricted(rest).always)
        ):
            inner = tuple(c for u, c in zip(dynamics.x, P, strict=True) if u != v)
            usable = None if offered is None or v in symbols_of(offered) else offered
            proof = by_lyapunov(flow.restricted(rest), inner, usable, guessing=guessing)
            kind = "logistic" if growth else "linear and decaying"
            step = Step(f"The equation of {plain_name(v)} is {kind}, and drives no other, so it follows.")
            return proof and proof + certificate(METHOD, step) + recorded(
                "follower", state=v, value=dynamics.at(P)(v)
            )
    proofs = (
        confinement(flow, V, P, attracting=True) for V in (templates(dynamics, P, flow) if guessing else ())
    )
    return _by_volterra(flow, P) or next(filter(None, proofs), None)


@remembered
def interior_confinement(flow: Solutions) -> Proof | None:
    """A proof that trajectories stay away from zero and infinity, by a Volterra function that never rises."""
    dynamics = flow.dynamics
    if any(dynamics.growth(v) is None for v in dynamics.x):
        return None
    for P in _interior_points(flow):
        for V in templates(dynamics, P, flow):
            if proof := confinement(flow, V, P, attracting=False):
                return proof
    return None


@remembered
def destination(flow: Solutions) -> tuple[Vector, Proof] | None:
    """An interior equilibrium that attracts the trajectory."""
    dynamics = flow.dynamics
    for P in _interior_points(flow):
        if flow.lemmas.plainly(zero(*map(dynamics.at(P), dynamics.f))) and (proof := by_lyapunov(flow, P)):
            return P, proof
    return None


def _interior_points(flow: Solutions) -> Iterator[Vector]:
    """The equilibria that have a formula and are plainly positive, if the trajectory is too."""
    dynamics = flow.dynamics
    if any(signs != POSITIVE for signs in flow.signs.values()):
        return
    rates = [dynamics.growth(v) or dynamics.right_side(v) for v in dynamics.x]
    signs = flow.lemmas.symbol_signs
    for chart in charts((*signs, *flow.ambient, *(Sign(g, ZERO) for g in rates)), frozenset(dynamics.x)):
        solved = dict(chart.solved)
        P = tuple(solved[v] for v in dynamics.x if v in solved)
        if len(P) == len(dynamics.x) and not chart.equations and flow.lemmas.plainly(positive(*P)):
            yield P
