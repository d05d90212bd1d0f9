from random import Random

import pytest
from sympy import Rational, symbols

from symcheck.algebra.cases import Case
from symcheck.algebra.expressions import Substitution
from symcheck.solver.fibres import has_solution
from symcheck.solver.formula import Exists, NoneSuch, all_of, defined, positive, substituted, zero
from symcheck.solver.satisfiability import enumerated, holds

p, x, y = symbols("p x y")


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ([x**2 + y**2 - p, x - y], {-1: False, 1: True}),
        ([p * x - 1, y - x], {-1: False, 0: False, 2: True}),  # a pole of the generic solution
        ([p * x**2 + x - 1, y - 1], {-1: False, 0: True, 1: True}),  # the degree drops
        ([p * (x + 1) + y - 1, y * (x - 2) + (y - 1) * 3], {0: True, 1: False}),
        ([x**2 - 2 * x + p, y - x], {1: True, 2: False}),  # a double root
        ([(x - 1) / (x - p), y - x], {1: False, 2: True}),  # the solution meets a pole
    ],
)
def test_special_values_of_the_parameter(equations, expected):
    body = all_of(positive(x, y), defined(*equations), zero(*equations))
    assert {v: has_solution(Exists((x, y), body), Case({p: Rational(v)})) for v in expected} == expected


def test_an_equation_that_vanishes_altogether_is_not_taken_to_have_no_root():
    body = all_of(positive(x), zero(p * (x**2 + 1)))
    assert has_solution(NoneSuch((x,), body), Case({p: Rational(0)})) is not False
    assert has_solution(NoneSuch((x,), body), Case({p: Rational(1)})) is False


def test_a_further_condition_is_left_to_the_caller():
    formula = Exists((x,), all_of(positive(x, 1 - x), zero(x - p)))
    assert [has_solution(formula, Case({p: Rational(v)})) for v in (-1, 2)] == [False, None]


def test_it_agrees_with_solving_at_each_value():
    random, answers = Random(0), []

    def polynomial():
        monomials = random.sample([1, p, x, y, x * y, p * x, p * y, x**2, y**2, p * x * y, x / (1 - y)], 3)
        return sum(random.choice([-2, -1, 1, 2]) * m for m in monomials)

    for _ in range(60):
        equations = polynomial(), polynomial()
        body = all_of(positive(x, y), defined(*equations), zero(*equations))
        for value in map(Rational, ("-2", "-1", "0", "1/2", "1", "2")):
            answer = has_solution(Exists((x, y), body), Case({p: value}))
            there = substituted(body, Substitution({p: value}))
            if answer is not None and (finite := enumerated(there)) and finite.complete:
                assert answer == any(holds(there, case).value for case in finite.cases), (equations, value)
                answers.append(answer)
    assert min(answers.count(True), answers.count(False)) > 30
