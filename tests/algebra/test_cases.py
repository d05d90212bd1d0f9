import pickle
from random import Random

import pytest
from flint import fmpq, fmpq_poly
from random_terms import fraction, term, value
from sympy import Rational, S, cos, exp, log, pi, sin, sqrt, symbols

from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.constants import real_roots
from symcheck.algebra.evaluation import OutOfField, Surds, Undefined

x, y = symbols("x y")
ROOT_TWO = real_roots(fmpq_poly([-2, 0, 1]))[1]
ZEROS = [
    sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6)),
    ROOT_TWO - sqrt(2),
    (2 + sqrt(5)) ** Rational(1, 3) - (1 + sqrt(5)) / 2,
    log(6) - log(2) - log(3),
    sin(1) ** 2 + cos(1) ** 2 - 1,
]


@pytest.mark.parametrize("zero", ZEROS)
def test_exact_zeros_are_told_from_their_neighbours(zero):
    tiny = Rational(1, 10**200)
    assert [Case({}).sign(zero + shift) for shift in (-tiny, 0, tiny)] == [-1, 0, 1]


def test_a_conjugate_that_vanishes_is_not_a_zero():
    assert Case({}).sign(ROOT_TWO + sqrt(2)) == 1


def test_a_difference_too_small_to_see_is_not_called_zero():
    with pytest.raises(Indistinct):
        Case({}).sign(log(1 + exp(-(10**5))) + sin(1) ** 2 + cos(1) ** 2 - 1)


@pytest.mark.parametrize(
    ("expr", "values"),
    [
        (1 / (x**2 - 2), {x: ROOT_TWO}),
        (y * sqrt(x), {x: 3 - pi, y: S.Zero}),
        (x * y, {x: 1 / (ROOT_TWO**2 - 2), y: S.Zero}),
    ],
)
def test_what_is_undefined_has_no_sign(expr, values):
    with pytest.raises(Undefined):
        Case(values).sign(expr)


def test_roots_that_nearly_meet_are_in_order():
    t, gap = fmpq_poly([0, 1]), fmpq(1, 10**400)
    roots = real_roots((t**2 - 2) * (t**2 - 2 - gap) * (t**2 - 2 + gap))
    assert [Case({}).sign(root**2 - 2) for root in roots] == [1, 0, -1, -1, 0, 1]


def test_a_root_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(ROOT_TWO + 1)) == ROOT_TWO + 1


def test_signs_agree_with_mpmath():
    compared = 0
    for seed in range(300):
        random = Random(seed)
        f, at = term(random, [x, y], 3), {x: fraction(random), y: fraction(random) * sqrt(2)}
        if expected := value(f, at):
            assert Case(at).sign(f) == (1 if expected > 0 else -1), (f, at)
            compared += 1
    assert compared > 100


def test_what_vanished_need_not_once_its_symbol_has_another_value():
    f = exp(x) - 2
    assert Case({x: log(2)}, [f]).extended({x: S.One}).sign(f) == 1


def test_one_square_root_is_computed_with_exactly() -> None:
    u, v, w = symbols("u v w")
    surds = Surds({u: Rational(3, 2), v: S(24), w: Rational(4, 9)})
    assert surds(4 * sqrt(u) - sqrt(v)).is_zero()
    assert surds(sqrt(u) * sqrt(v) - 9 * sqrt(w)).is_zero()
    assert surds(12 * v ** Rational(-3, 2) - sqrt(u) / 12).is_zero()
    assert not surds(4 * sqrt(u) + sqrt(v)).is_zero()
    for outside in (sqrt(v + 2), sqrt(1 + sqrt(u)), sqrt(1 - v), v ** Rational(1, 3)):
        with pytest.raises(OutOfField):
            surds(outside)
