from random import Random

import mpmath
import pytest
from random_terms import term, value
from sympy import Pow, Rational, S, cos, log, pi, sin, sqrt, symbols, tan

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import UNDEFINED, Magnitude, apply, derivative, substitute

x, y = symbols("x y")


@pytest.mark.parametrize("negative", [S(-2), -pi, -sqrt(2)])
def test_roots_and_logarithms_of_negative_numbers_stay_undefined(negative):
    assert substitute(sqrt(x) * sqrt(y), {x: negative, y: 4 * negative}) is UNDEFINED
    assert substitute(log(x) - log(y), {x: negative, y: 2 * negative}) is UNDEFINED


def test_sympy_brings_in_no_function_that_the_language_lacks():
    assert substitute(tan(x), {x: y + pi / 2}) == -cos(y) / sin(y)
    zero = sin(1) ** 2 + cos(1) ** 2 - 1
    assert substitute(sqrt(x**2), {x: zero}) == Magnitude(zero)


@pytest.mark.parametrize(
    ("base", "exponent"),
    [(Rational(12, 35), Rational(123456789012, 10**12 + 1)), (1 + S(10) ** -12, S(10) ** 12)],
)
def test_a_power_with_an_endless_exact_value_is_not_worked_out(base, exponent):
    with mpmath.workdps(40):
        expected = float((mpmath.mpf(base.p) / base.q) ** (mpmath.mpf(exponent.p) / exponent.q))
    assert Case({}).approximately(apply(Pow, base, exponent)) == pytest.approx(expected, rel=1e-14)


def test_derivatives_match_difference_quotients():
    compared, h = 0, Rational(1, 10**20)
    for seed in range(200):
        f, at = term(Random(seed), [x, y], 3), {x: Rational(37, 53), y: Rational(83, 71)}
        found = [value(derivative(f, x), at), *(value(f, {**at, x: at[x] + step}) for step in (h, -h))]
        if None not in found:
            slope, right, left = found
            with mpmath.workdps(60):
                assert abs((right - left) * 10**20 / 2 - slope) < 1e-15, f
            compared += 1
    assert compared > 80
