from random import Random

import pytest
from random_terms import fraction, polynomial, term, value
from sympy import Poly, Rational, S, exp, log, resultant, sqrt, symbols

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import POSITIVE, ZERO, Magnitude, substitute
from symcheck.algebra.solving import solve

x, y, z = symbols("x y z")


def zeros(*equations, positive=()):
    return solve((*((f, ZERO) for f in equations), *((f, POSITIVE) for f in positive)))


def coordinates(found):
    return [[Case(point).approximately(s) for s in (x, y, z) if s in point] for point in found.points]


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ([(x**2 - 2) ** 3], [[-(2**0.5)], [2**0.5]]),
        ([(x**2 - 1) / (x - 1)], [[-1]]),
        ([sqrt(x) - x + 2], [[4]]),
        ([sqrt(x) + 1], []),
        ([Magnitude(x - 1) - 2 * x], [[1 / 3]]),
        ([x * y - 1, x * y + x**2 - 1], []),
        ([x**2 - 2, y**2 - 2 * x * y + 2], [[-(2**0.5)] * 2, [2**0.5] * 2]),
        ([x * (1 - x - y / 2), y * (1 - y - x / 2)], [[0, 0], [0, 1], [2 / 3, 2 / 3], [1, 0]]),
        ([x * (exp(x) - 1)], [[0]]),
        ([x * log(x)], [[1]]),
        ([x * exp(x) - x, y - x], [[0, 0]]),
        (
            [x**2 - S(10) ** -400 * 2, y * x - S(10) ** -200],
            [[-(2**0.5) * 1e-200, -(0.5**0.5)], [2**0.5 * 1e-200, 0.5**0.5]],
        ),
    ],
)
def test_each_solution_is_found_once(equations, expected):
    found = zeros(*equations)
    assert coordinates(found) == [pytest.approx(point, rel=1e-12, abs=0) for point in expected]
    assert found.complete or equations == [x * log(x)]


def test_a_continuum_is_never_called_complete():
    found = zeros(x * (x + y - 1), y * (x + y - 1))
    assert (found.complete, found.isolated) == (False, False)


def test_equations_that_all_but_agree_have_no_solution():
    assert not zeros(exp(x) - 2, exp(x) - 2 + exp(-1000 * x)).points


def test_an_equation_that_follows_from_the_others_does_no_harm():
    f, g = exp(x) + exp(y) - 5, exp(x) - exp(y) - 1
    assert coordinates(zeros(f, g, f + x * g)) == [pytest.approx([1.0986122886681098, 0.6931471805599453])]


def test_a_planted_solution_is_found_or_the_list_is_not_called_complete():
    complete = 0
    for seed in range(60):
        random = Random(seed)
        at = {x: fraction(random), y: fraction(random)}
        sides = [term(random, [x, y], 2) + x, polynomial(random, [x, y]) + y]
        if any(value(f, at) is None for f in sides):
            continue
        found = zeros(*(f - substitute(f, at) for f in sides))
        if found.complete and all(len(point) == 2 for point in found.points):
            assert coordinates(found).count(pytest.approx([float(at[x]), float(at[y])], abs=1e-12)) == 1, seed
            complete += 1
    assert complete > 15


def test_solutions_are_counted_as_a_resultant_counts_them():
    compared = 0
    for seed in range(25):
        random = Random(seed)
        pool = [x, y, *(polynomial(random, [x, y], 3) + k * x**2 + y**2 for k in range(-1, 3))]
        equations = [pool[2] * random.choice(pool), pool[3] * random.choice(pool)]
        # After a shear with no special slope, each solution has an x of its own.
        sheared = [f.subs(x, x + Rational(101, 103) * y).expand() for f in equations]
        shadow, found = Poly(resultant(*sheared, y), x), zeros(*equations)
        assert found.complete or shadow.is_zero
        if found.complete:
            assert len(found.points) == shadow.sqf_part().count_roots(), equations
            compared += 1
    assert compared > 10


def test_a_multiple_irrational_point_in_three_unknowns_is_listed_once():
    f, g, h = x**2 - 2, y**2 - 2 * x * y + x**2, z**2 - x * z
    found, r = zeros(f + g, g + h * y, f + g + h, positive=[x]), 2**0.5
    assert found.complete
    assert [coordinates(found).count(pytest.approx([r, r, last])) for last in (0, r)] == [1, 1]
