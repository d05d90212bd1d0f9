from random import Random

import mpmath
import pytest
from random_terms import fraction, term, value
from sympy import cos, cosh, exp, log, sin, sinh, sqrt, symbols

from symcheck.algebra.expressions import NEGATIVE, NONNEGATIVE, NONPOSITIVE, POSITIVE, Magnitude
from symcheck.algebra.purification import Purifier

x, y = symbols("x y")


@pytest.mark.parametrize(
    "zero",
    [
        log(x * y**2) - log(x) - 2 * log(y),
        exp(x + y) - exp(x) * exp(y),
        sqrt(x**2 * y) - x * sqrt(y),
        cosh(x) + sinh(x) - exp(x),
        sin(2 * x) - 2 * sin(x) * cos(x),
        Magnitude(x - y) - Magnitude(y - x),
    ],
)
def test_identities_of_positive_symbols_become_rational_ones(zero):
    assert Purifier({x: POSITIVE, y: POSITIVE})(zero).expand() == 0


@pytest.mark.parametrize(
    "other", [log(x * y) - log(x) - log(y), sqrt(x**2) - x, sqrt(x * y) - sqrt(x) * sqrt(y)]
)
def test_they_do_not_for_symbols_of_unknown_sign(other):
    assert Purifier()(other).expand() != 0


def test_values_are_kept_and_every_stated_fact_is_true():
    checked = 0
    for seed in range(300):
        random = Random(seed)
        f, at = term(random, [x, y], 3), {x: fraction(random), y: fraction(random)}
        if (expected := value(f, at)) is None:
            continue
        true = {1: [POSITIVE, NONNEGATIVE], 0: [NONNEGATIVE, NONPOSITIVE], -1: [NEGATIVE, NONPOSITIVE]}
        purify = Purifier({s: random.choice(true[int(mpmath.sign(v))]) for s, v in at.items() if seed % 3})
        pure = purify(f)
        wide = {**at, **{s: value(g.meaning, at) for s, g in purify.generators.items()}}
        if None in wide.values():
            continue
        if (found := value(pure, wide)) is not None:
            assert abs(found - expected) < 1e-25, (f, at)
        for fact, signs in purify.facts():
            if (found := value(fact, wide)) is not None:
                assert int(mpmath.sign(found)) in signs, (f, at, fact)
                checked += 1
    assert checked > 300
