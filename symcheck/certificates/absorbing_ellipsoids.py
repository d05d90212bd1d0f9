"""Absorbing ellipsoids, for polynomial systems whose states may take either sign.

Ultimate boundedness (Khalil 2002): if a positive definite quadratic V has V' < 0 outside a ball, every
solution ends in one ellipsoid V <= c. The candidates for V are a heuristic of our own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from sympy import Add, S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.dynamics import Dynamics, terms_of
from symcheck.algebra.expressions import ZERO, Expr, symbols_of
from symcheck.algebra.matrices import Vector
from symcheck.algebra.systems import charts
from symcheck.algebra.writing import equation, tidy
from symcheck.certificates.lemmas import Lemmas, certificate
from symcheck.finding import Step
from symcheck.solver.formula import Proof, Sign, any_of, defined, nonzero, positive


def absorbing_ellipsoid(dynamics: Dynamics, lemmas: Lemmas) -> Proof | None:
    """A proof by a V for which the part of V' of highest degree is negative definite."""
    x = dynamics.x
    if not all(f.is_polynomial(*x) for f in dynamics.f):
        return None
    for weights, shifts in _candidates(dynamics, lemmas):
        V = matrices.inner(weights, [v**2 for v in x]) + matrices.inner(shifts, x)
        terms = {m: c for m, raw in _rate(dynamics, V).items() if (c := tidy(raw)) != 0}
        top = max((_degree(m, x) for m in terms), default=0)
        leading = Add(*(c * m for m, c in terms.items() if _degree(m, x) == top))
        if (
            top % 2 == 0
            and lemmas.plainly(positive(*weights))
            and lemmas.plainly(defined(*shifts))
            and lemmas.show(positive(-leading), any_of(*map(nonzero, x)))
        ):
            return certificate(
                "absorbing ellipsoid",
                Step("The function", equation("V", V)),
                Step("falls outside a ball, since its derivative is led by", equation("0", leading, ">")),
            )
    return None


def _candidates(dynamics: Dynamics, lemmas: Lemmas) -> Iterator[tuple[Vector, Vector]]:
    """A ball; then weights that cancel the cubic terms, with a centre that cancels the cross terms."""
    x = dynamics.x
    squares = tuple(v**2 for v in x)
    yield (S.One,) * len(x), (S.Zero,) * len(x)
    weights = _cancelling(dynamics, lemmas, S.Zero, squares, S.One, lambda m: _degree(m, x) > 2)
    if weights is not None:
        V = matrices.inner(weights, squares)
        shifts = _cancelling(dynamics, lemmas, V, x, S.Zero, lambda m: len(symbols_of(m)) > 1)
        yield weights, shifts or (S.Zero,) * len(x)


def _cancelling(
    dynamics: Dynamics, lemmas: Lemmas, V: Expr, pieces: Vector, usual: Expr, unwanted: Callable[[Expr], bool]
) -> Vector | None:
    """Multiples of the pieces that, added to V, rid its derivative of the unwanted monomials."""
    unknowns = [Symbol(f"'weight{i}") for i in range(len(pieces))]
    terms = _rate(dynamics, V + matrices.inner(unknowns, pieces))
    system = (*lemmas.symbol_signs, *(Sign(c, ZERO) for m, c in terms.items() if unwanted(m)))
    free = dict.fromkeys(unknowns, usual)
    for chart in charts(system, frozenset(unknowns)):
        if not chart.equations:
            return tuple(tidy(dict(chart.solved).get(u, u).xreplace(free)) for u in unknowns)
    return None


def _rate(dynamics: Dynamics, V: Expr) -> Mapping[Expr, Expr]:
    return terms_of(dynamics.dot(V).expand(), frozenset(dynamics.x))


def _degree(monomial: Expr, x: Vector) -> int:
    return sum(int(monomial.as_powers_dict()[v]) for v in x)
