"""Solutions in a box. In the ring x_i^2 = 3 x_(i+1) - 2, both (1, ..., 1) and (2, ..., 2) are solutions."""

from sympy import Rational, symbols

from symcheck.solver.boxes import candidates
from symcheck.solver.formula import all_of, plain_facts, positive, zero

x = symbols("x:6")


def between(low, high):
    equations = zero(*(x[i - 1] ** 2 - 3 * x[i] + 2 for i in range(len(x))))
    box = positive(*(gap for u in x for gap in (u - Rational(low), Rational(high) - u)))
    return candidates(plain_facts(all_of(equations, box)))


def test_a_small_box_has_its_one_solution():
    assert between("0.999", "1.002") == (dict.fromkeys(x, 1),)


def test_a_box_where_an_equation_keeps_its_sign_has_none():
    assert between("1.499", "1.501") == ()


def test_nothing_is_said_of_a_box_with_two_solutions():
    assert between("0.2", "2.1") is None
