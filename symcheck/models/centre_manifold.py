"""Stability by nonlinear terms, where the eigenvalues leave it open."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.dynamics import Dynamics
from symcheck.algebra.expressions import Expr, Signs, ordered, quotient, substitute, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, flattened
from symcheck.models import hurwitz
from symcheck.models.bifurcation_conditions import charts_at_zero, imaginary_pair, lyapunov_sign
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.linearisation import HalfPlane
from symcheck.models.normal_forms import Expansion, Hopf
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    because,
    denied,
    nonnegative,
    nonzero,
    positive,
    sign,
    zero,
)
from symcheck.solver.proving import impossible
from symcheck.solver.truth import Truth, by_cases


def by_nonlinear_terms(
    ode: Dynamics, point: Vector, levels: LevelSets, J: Matrix, domains: Mapping[Expr, Signs] | None
) -> tuple[Truth, Formula]:
    """Centre manifold theorem: the flow on it decides, if the other eigenvalues lie to the left.

    All is within the state domain and the level set, on which the Jacobian is J.
    """
    f, x = levels.system(ode.f, ode.x, levels.totals(point))
    if symbols_in(flattened(matrices.jacobian(f, x))).isdisjoint(x):
        reason = "The model is linear, so eigenvalues on the axis attract nothing."
        inside = TRUE if domains is None else positive(*point)
        # A linear model that keeps the orthant has its leading eigenvector there (Perron and Frobenius).
        keeps = inside if inside == TRUE or not _keeps_orthant(ode, domains) else TRUE
        return Truth(FALSE, FALSE), because(reason, all_of(keeps, denied(HalfPlane.of(J).attracting)))
    at = Expansion(f, x, x[0], J, ode.at(point))
    walls = () if domains is None else point
    found = [_at_a_zero(at, levels, walls, _keeps_orthant(ode, domains))]
    found += [_at_a_pair(at)] if 2 <= len(J) <= 3 else []
    return by_cases(*found), FALSE


def _keeps_orthant(ode: Dynamics, domains: Mapping[Expr, Signs] | None) -> bool:
    """Whether each rate is nonnegative where its own state is zero."""
    if domains is None:
        return False
    f, x = ode.f, ode.x
    parameters = (sign(p, domains[p]) for p in ordered(symbols_in(f) & domains.keys()))
    orthant = all_of(*parameters, nonnegative(*x))
    rates = (substitute(rate, {u: S.Zero}) for rate, u in zip(f, x, strict=True))
    # Where a rate is undefined there is no solution to leave.
    return all(impossible(all_of(orthant, positive(-rate))) for rate in rates)


def _at_a_zero(at: Expansion, levels: LevelSets, walls: Vector, confined: bool) -> Truth:
    """On the centre manifold u' = a u^2 + b u^3. `walls` are the coordinates that may not turn negative.

    The half of it that leaves the orthant does not count if solutions are `confined` to the orthant,
    since each of them shadows one on the manifold.
    """
    stable, unstable = [], []
    others_left = positive(*hurwitz.conditions(at.a[:-1]).values())
    for s in charts_at_zero(at):
        centre = all_of(zero(at.a[-1]), others_left, nonzero(s.pivot))
        a, b = (quotient(term, matrices.inner(s.w, s.v)) for term in (s.quadratic, s.cubic))
        restoring = all_of(centre, zero(a), positive(-b))
        stable.append(because("On the centre manifold the leading term is cubic, and restores.", restoring))
        for side in (1, -1):
            steps = list(zip(walls, (side * entry for entry in levels.direction(s.v)), strict=False))
            feasible = all_of(*(any_of(positive(c), nonnegative(step)) for c, step in steps))
            leaves = any_of(positive(side * a), all_of(zero(a), positive(b)))
            reason = "On the centre manifold the leading term drives solutions away."
            unstable.append(because(reason, all_of(centre, feasible, leaves)))
            only_side = any_of(*(all_of(zero(c), positive(step)) for c, step in steps if confined))
            reason = "On the half of the centre manifold that is feasible, the leading term restores."
            stable.append(because(reason, all_of(centre, only_side, positive(-side * a))))
    return Truth(any_of(*stable), any_of(*unstable))


def _at_a_pair(at: Expansion) -> Truth:
    h = Hopf(at)
    centre = all_of(imaginary_pair(h).holds, positive(at.a[0]) if len(at.J) == 3 else TRUE)
    stable, unstable = (
        because(f"The first Lyapunov coefficient is {word}.", all_of(centre, lyapunov_sign(h, side).holds))
        for word, side in (("negative", -1), ("positive", 1))
    )
    return Truth(stable, unstable)
