from random import Random

import pytest
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from symcheck.algebra.cases import Case
from symcheck.algebra.constants import Root, at_root, real_roots
from symcheck.algebra.writing import closed_form, text

X = fmpq_poly([0, 1])
ROOT_TWO = real_roots(X**2 - 2)[1]
RANDOM = [fmpq_poly([Random(100 * n + k).randint(-(10**9), 10**9) for k in range(n + 1)]) for n in (3, 9, 21)]
CROWDED = [X**20 - 2 * (10**6 * X - 1) ** 2, fmpq_poly(fmpz_poly.swinnerton_dyer(4))]  # Mignotte's is first


@pytest.mark.parametrize("polynomial", RANDOM + CROWDED)
@pytest.mark.parametrize("bits", [64, 300, 1024, 5000])
def test_a_narrowed_root_is_the_one_that_flint_isolates(polynomial, bits):
    with ctx.workprec(4 * bits):
        expected = [z.real for z, _ in polynomial.complex_roots() if z.imag.is_zero()]
    roots = real_roots(polynomial)
    assert len(roots) == len(expected) > 0
    for root, value in zip(roots, expected, strict=True):
        assert isinstance(root, Root)
        with ctx.workprec(bits):
            ball = root.ball()
        assert ball.overlaps(value)
        assert ball.rel_accuracy_bits() >= bits


def test_a_polynomial_in_a_root_keeps_its_accuracy_however_its_terms_cancel():
    tiny = at_root((X - 1) ** 400 % (X**2 - 2), ROOT_TWO)
    with ctx.workprec(128):
        assert tiny.ball().overlaps((arb(2).sqrt() - 1) ** 400)
        assert tiny.ball().rel_accuracy_bits() >= 128


def test_zeros_are_told_within_one_field_and_across_two():
    u, root_eight = at_root(X + 1, ROOT_TWO), real_roots(X**2 - 8)[1]
    assert Case({}).sign(u**2 - 2 * u - 1) == 0
    assert Case({}).sign(u - at_root(X / 2 + 1, root_eight)) == 0
    assert Case({}).sign(u - at_root(X / 2 + 1 + fmpq(1, 10**60), root_eight)) == -1
    assert text(closed_form(u)) == "1 + sqrt(2)"
