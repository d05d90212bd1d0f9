"""Many nonlinear equations whose unknowns are confined to a small box, as by a point's printed digits.

Elimination is out of reach there, and not needed: where every matrix in the range of the Jacobian is
regular, the mean value theorem allows one solution at most.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import arb, arb_mat, ctx

from symcheck.algebra import enclosures, matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import to_fmpq
from symcheck.algebra.evaluation import Balls
from symcheck.algebra.expressions import ZERO, Ball, Expr, ordered, rational, requirements, symbols_in
from symcheck.algebra.matrices import Matrix
from symcheck.algebra.signs import sign_of_number
from symcheck.algebra.solving import Point
from symcheck.solver.formula import Sign
from symcheck.solver.patches import range_of

MOST_TO_ELIMINATE = 4  # nonlinear equations; it gives algebraic numbers, which compare exactly


def candidates(facts: Sequence[Sign]) -> tuple[Point, ...] | None:
    """Solutions of the equations, among which are all that the facts allow. None if that is not shown."""
    equations = [fact.expr for fact in facts if fact.signs == ZERO]
    unknowns = ordered(symbols_in(equations))
    if not MOST_TO_ELIMINATE < len(equations) == len(unknowns):
        return None
    with ctx.workprec(128):
        if (box := _box(facts, unknowns)) is None:
            return None
        J = matrices.jacobian(equations, unknowns)
        if sum(bool(symbols_in(row)) for row in J) <= MOST_TO_ELIMINATE or not _is_defined(equations, box):
            return None
        if any(value > 0 or value < 0 for value in map(Balls(box), equations)):
            return ()
        if (point := enclosures.enclosed(equations, {x: float(ball) for x, ball in box.items()})) is None:
            return None
        guess = {x: Case({}).approximately(value) for x, value in point.items()}
        point = enclosures.simple(equations, guess, dict.fromkeys(guess, 1.0)) or point
        # A misprinted point lies beside its solution, so the box grows to take that in.
        hull = {x: ball.union(Case({}).ball(point[x])) for x, ball in box.items()}
        return (point,) if _is_defined(equations, hull) and _is_regular(J, hull) else None


def _box(facts: Sequence[Sign], unknowns: Sequence[Expr]) -> dict[Expr, Ball] | None:
    box = {}
    for x in unknowns:
        ends = range_of(x, facts)
        if ends.low is None or ends.high is None:
            return None
        box[x] = arb(to_fmpq(rational(ends.low))).union(arb(to_fmpq(rational(ends.high))))
    return box


def _is_defined(equations: Sequence[Expr], box: Mapping[Expr, Ball]) -> bool:
    at = Balls(box)
    return all(
        (at(u) > 0 or at(u) < 0) and sign_of_number(at(u)) in signs for u, signs in requirements(*equations)
    )


def _is_regular(J: Matrix, box: Mapping[Expr, Ball]) -> bool:
    """It is if E = |I - C J| has a spectral radius below 1, as a positive w with w - E w = 1 shows."""
    at, n = Balls(box), len(J)
    slopes = arb_mat([[at(entry) for entry in row] for row in J])
    if not all(entry.is_finite() for entry in slopes.entries()):
        return False
    one = arb_mat([[int(i == j) for j in range(n)] for i in range(n)])
    try:
        error = one - slopes.mid().inv().mid() * slopes
        w = (one - arb_mat(n, n, [entry.abs_upper() for entry in error.entries()])).solve(arb_mat([[1]] * n))
    except ZeroDivisionError:
        return False
    return all(entry > 0 for entry in w.entries())
