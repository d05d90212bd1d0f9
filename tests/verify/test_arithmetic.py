"""The verifier's evaluation of expressions, and its solutions of polynomial systems."""

import random
from fractions import Fraction
from itertools import product

import pytest
import sympy

from symcheck.verify.evaluation import evaluated
from symcheck.verify.numbers import ROUNDING, Beyond, NoValue, inexact, mp
from symcheck.verify.solving import rational_solutions, solutions
from symcheck.verify.work import Spent, allowed, doubts

a, x, y, z = sympy.symbols("a x y z")
ROOT = mp.sqrt(2)


def are_close(found, wanted):
    pairs = zip(found, wanted, strict=True)
    return all(abs(inexact(u) - inexact(v)) <= 1e-190 * abs(inexact(v)) for u, v in pairs)


@pytest.mark.parametrize("value", [Fraction(7, 3), ROOT, mp.mpc(ROOT, -1)])
def test_values_have_all_their_digits(value):
    v = inexact(value)
    terms = [(x + 1) ** 3 / (x - 5), sympy.exp(x) * x**-2 + sympy.pi, sympy.sqrt(x), x**30]
    wanted = [(v + 1) ** 3 / (v - 5), mp.exp(v) / v**2 + mp.pi, mp.sqrt(v), v**30]
    assert are_close(evaluated(terms, {x: value}, real=False), wanted)


def test_a_value_is_exact_where_it_can_be():
    found = evaluated([1 / (x + 1), sympy.sqrt(x), a * y], {x: Fraction(4, 9), y: ROOT, a: Fraction(0)})
    assert found == [Fraction(9, 13), Fraction(2, 3), 0]
    assert all(type(value) is Fraction for value in found)


def test_a_sum_that_cancels_is_zero_with_a_doubt():
    with doubts() as unsure:
        assert evaluated([x**2 - 2], {x: ROOT}) == [0]
    assert unsure == [ROUNDING]


@pytest.mark.parametrize("need", [1 / (x**2 - 2), 1 / a, sympy.sqrt(1 - x), sympy.log(a)])
def test_what_is_needed_must_be_defined(need):
    with pytest.raises(NoValue):
        evaluated([x], {x: ROOT, a: Fraction(0)}, needs=[need])


def test_long_fractions_are_paid_for():
    term = x
    for _ in range(40):
        term = sympy.Mul(
            sympy.Add(term, 1, evaluate=False), sympy.Add(term, 2, evaluate=False), evaluate=False
        )
    with pytest.raises(Spent), allowed(10**6):
        evaluated([term], {x: Fraction(1, 3)})


@pytest.mark.parametrize(
    ("equations", "points"),
    [
        ([x**2 - 2, y**2 - 2], [*product((-ROOT, ROOT), repeat=2)]),  # neither x nor x + y tells them apart
        ([x**2 + y**2, x * y], [(0, 0)]),  # the ideal is not radical
        ([x**2 - 2, x * y - 1], [(-ROOT, -1 / ROOT), (ROOT, 1 / ROOT)]),
        ([(x**2 - 2) * (x - 3), y - x**2], [(-ROOT, 2), (ROOT, 2), (3, 9)]),
        ([(x - y) / (x + y), x * (x - 1)], [(1, 1)]),  # the origin is a pole
        ([x**2 + 1, y], []),
        ([x + y, x + y - 1], []),
    ],
)
def test_all_real_solutions_are_found_in_order(equations, points):
    found = solutions(equations, [x, y])
    assert len(found) == len(points)
    for each, point in zip(found, points, strict=True):
        assert are_close(each.values(), point)
        assert [type(v) is Fraction for v in each.values()] == [type(v) is int for v in point]


def test_a_curve_of_solutions_counts_only_inside_the_domain():
    equations = [x * (1 - x - y), x * (x - y)]
    assert solutions(equations, [x, y], positive=[x]) == [{x: Fraction(1, 2), y: Fraction(1, 2)}]
    with pytest.raises(Beyond):
        solutions(equations, [x, y])


@pytest.mark.parametrize("seed", range(10))
def test_a_grid_is_found_through_a_change_of_coordinates(seed):
    chance = random.Random(seed)
    levels = [chance.sample(range(-5, 6), 2) for _ in range(3)]
    shear = Fraction(chance.randint(1, 9), 7)
    f, g, h = ((u - p) * (u - q) for u, (p, q) in zip((x + a * y, y - z**2, z), levels, strict=True))
    wanted = sorted((u - shear * (v + w**2), v + w**2, w) for u, v, w in product(*levels))
    found = rational_solutions([f + y * g, g + x * h, h], [x, y, z], (), {a: shear})
    assert [tuple(each.values()) for each in found] == wanted
