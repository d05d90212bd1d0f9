import pytest
from sympy import symbols

from symcheck.algebra.expressions import NONNEGATIVE, POSITIVE, ZERO
from symcheck.algebra.systems import PolynomialSystem
from symcheck.solver.formula import Proof, Sign, all_of, nonnegative, positive, zero
from symcheck.solver.inhabitants import is_inhabited
from symcheck.solver.satisfiability import MOST_DEGREE_TO_TEST, along

x, y, p = symbols("x y p")


@pytest.mark.parametrize(
    ("facts", "seen"),
    [
        ([(x, POSITIVE), (y - x**2, POSITIVE), (1 - y, POSITIVE)], True),
        ([(x**2 + y**2 - 3, ZERO), (x - y, POSITIVE), (x, POSITIVE)], True),
        ([(x**2 - 2, ZERO), (x - 1, POSITIVE)], True),
        ([(x**2 - 2, ZERO), (x - 2, POSITIVE)], False),
        ([(x**2 - 2, ZERO), (x**4 - 4, POSITIVE)], False),
        ([(2 * x * y - x**2 - y**2 - 1, NONNEGATIVE)], False),
    ],
)
def test_a_point_is_seen_only_where_there_is_one(facts, seen):
    cell = PolynomialSystem(facts).cell
    assert (not cell.empty and is_inhabited(cell)) == seen


@pytest.mark.parametrize(("side", "is_proved"), [(1, False), (-1, True)])
def test_a_deep_critical_value_is_decided_on_the_branch_that_is_meant(side, is_proved):
    """On the curve x^2 = p + 1, the polynomial vanishes once, at a positive x."""
    crossing = x ** (MOST_DEGREE_TO_TEST + 1) + x - 3
    formula = all_of(
        positive(p), Sign(x, frozenset({side})), zero(x**2 - p - 1), nonnegative(crossing, -crossing)
    )
    assert isinstance(along(formula, p), Proof) == is_proved
