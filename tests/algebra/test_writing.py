import operator
from random import Random

import mpmath
import pytest
from flint import fmpq_poly
from random_terms import DIGITS, fraction, term, value
from sympy import Rational, S, exp, sqrt, symbols

from symcheck.algebra.constants import real_roots
from symcheck.algebra.expressions import POSITIVE
from symcheck.algebra.writing import closed_form, decimal, readable, text, tidy
from symcheck.language import syntax
from symcheck.language.grammar import parse_formula

x, y = symbols("x y")
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def read(node, names):
    match node:
        case syntax.Number():
            return mpmath.mpf(node.text)
        case syntax.Name(name):
            return names[name]
        case syntax.Negative(operand):
            return -read(operand, names)
        case syntax.Power(base, exponent):
            return read(base, names) ** read(exponent, names)
        case syntax.Call(word, arguments):
            function = {"abs": abs, "min": min, "max": max}.get(word) or getattr(mpmath, word)
            return function(*(read(argument, names) for argument in arguments))
    result = read(node.operands[0], names)
    for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
        result = OPERATORS[symbol](result, read(operand, names))
    return result


def test_what_is_written_reads_back_as_the_same_value():
    compared = 0
    for seed in range(300):
        random = Random(seed)
        f, at = term(random, [x, y], 3), {x: abs(fraction(random)) + Rational(1, 7), y: fraction(random)}
        if (expected := value(f, at)) is None:
            continue
        with mpmath.workdps(DIGITS):
            names = {s.name: value(s, at) for s in at}
            for written in (text(f), text(tidy(f, {x: POSITIVE}))):
                assert abs(read(parse_formula(written), names) - expected) < 1e-8, (f, written)
        compared += 1
    assert compared > 100


@pytest.mark.parametrize(
    ("constant", "expected"),
    [
        (Rational(2, 3), "0.666666667"),
        (S.Zero, "0"),
        (S(10) ** 100, "1e100"),
        (-(S(10) ** -400) / 3, "-3.33333333e-401"),
        (S(10) ** 400 / 3, "3.33333333e399"),
        (exp(-1000), "5.07595890e-435"),
    ],
)
def test_decimals_of_any_size(constant, expected):
    assert decimal(constant) == expected


def test_a_common_factor_is_cancelled():
    assert readable((x**2 - y**2) / (x + y)) == "x - y"


def test_algebraic_numbers_get_their_simplest_form():
    low, high = real_roots(fmpq_poly([-2, 0, 0, 0, 1]))
    assert [closed_form(c) for c in (low**2, 1 - high**2, low**4)] == [sqrt(2), 1 - sqrt(2), 2]
    assert text(closed_form(1 / low)) == "polyroot((2, 0, 0, 0, -1), 1)"
