"""Stability by nonlinear terms, where the eigenvalues leave it open."""

from __future__ import annotations

from symcheck.algebra import matrices
from symcheck.algebra.expressions import Substitution, quotient, symbols_in
from symcheck.algebra.matrices import Matrix
from symcheck.deciding.formula import FALSE, Formula, all_of, any_of, because, denied, nonzero, positive, zero
from symcheck.words import criticality, hurwitz
from symcheck.words.normal_forms import Expansion, Hopf
from symcheck.words.points import Located
from symcheck.words.scope import Scope, flattened
from symcheck.words.truths import Truth


def by_nonlinear_terms(
    scope: Scope, P: Located, J: Matrix, linearly_stable: Formula
) -> tuple[Truth, Formula]:
    """Where P is asymptotically stable and where it is unstable; and where it is at least not the former."""
    x = scope.fresh(scope.states)
    f = scope.renamed(dict(zip(scope.states, x, strict=True))).fix(scope.but().field())
    if symbols_in(flattened(matrices.jacobian(f, x))).isdisjoint(x):
        neutral = because(
            "The model is linear, so eigenvalues on the axis attract nothing.", denied(linearly_stable)
        )
        return Truth(FALSE, FALSE), neutral
    at = Expansion(f, x, x[0], J, Substitution(dict(zip(x, scope.fix(P.coordinates), strict=True))))
    stable, unstable = [], []
    others_left = positive(*hurwitz.conditions(at.a[:-1]).values())
    for s in criticality.charts_at_zero(at):
        centre = all_of(zero(at.a[-1]), others_left, nonzero(s.pivot))
        cubic = quotient(s.cubic, matrices.inner(s.w, s.v))
        stable.append(
            because(
                "On the centre manifold the leading term is cubic, and restores.",
                all_of(centre, zero(s.quadratic), positive(-cubic)),
            )
        )
        leaves = any_of(nonzero(s.quadratic), positive(cubic))
        # On a face, the side from which solutions leave may lie outside the model's domain.
        if scope.real_states or all(P.occupied):
            unstable.append(
                because(
                    "On the centre manifold the leading term drives solutions away.", all_of(centre, leaves)
                )
            )
    if 2 <= len(J) <= 3:
        h = Hopf(at)
        centre = all_of(
            criticality.imaginary_pair(h).holds, positive(at.a[0]) if len(J) == 3 else zero(at.a[0])
        )
        stable.append(
            because(
                "The first Lyapunov coefficient is negative.",
                all_of(centre, criticality.lyapunov_sign(h, -1).holds),
            )
        )
        unstable.append(
            because(
                "The first Lyapunov coefficient is positive.",
                all_of(centre, criticality.lyapunov_sign(h, 1).holds),
            )
        )
    return Truth(any_of(*stable), any_of(*unstable)), FALSE
