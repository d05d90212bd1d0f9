"""Inverses by blocks, and formulas with many denominators, against sympy and hand calculation."""

from random import Random

import pytest
import sympy
from sympy import S, symbols

from symcheck.algebra import denominators, inverses, matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.writing import tidy

s, mu = symbols("s mu")
g = symbols("g:12")


@pytest.mark.parametrize("n", [2, 5, 8])
@pytest.mark.parametrize("zeros", [0, 12])
@pytest.mark.parametrize("shift", [s, S(30)])
def test_inverse_and_determinant_agree_with_sympy(n, zeros, shift):
    random = Random(n)
    A = sympy.Matrix(n, n, lambda i, j: random.choice([1, -2, 3, *[0] * zeros]) + shift * int(i == j))
    rows, at = tuple(map(tuple, A.tolist())), Case({s: S(30)}).value
    numbers = A.subs(s, 30)
    assert sympy.Matrix(matrices.each(at, inverses.inverse(rows))) == numbers.inv()
    assert at(matrices.determinant(rows)) == numbers.det()


def test_a_nested_sum_cancels_against_its_terms_and_leaves_one_that_is_missing():
    nested = S.Zero
    for rate in reversed(g):
        nested = (1 + rate * nested) / (rate + mu)
    terms = [sympy.prod(g[:i]) / sympy.prod(rate + mu for rate in g[: i + 1]) for i in range(len(g))]
    assert denominators.has_too_many(nested)
    assert tidy(nested - sum(terms)) == 0
    assert tidy(nested - sum(terms[:-1])) == terms[-1]
