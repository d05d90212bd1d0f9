import random

import pytest
from flint import fmpq_mpoly_ctx

from symcheck.algebra.polynomials import coefficients, key_of, monic_factors, resultant

x, y, z = fmpq_mpoly_ctx.get(("v", 3), "lex").gens()


def drawn(chance, *names):
    def term():
        product = chance.randint(-5, 5) * x**0
        for name in names:
            product *= name ** chance.randint(0, 3)
        return product

    return sum(term() for _ in range(5)) + names[0] ** 4 / 3


@pytest.mark.parametrize("seed", range(12))
def test_the_shortcuts_find_the_factors_that_flint_finds(seed):
    chance = random.Random(seed)
    a, b, content = drawn(chance, x, y, z), drawn(chance, y, x, z), drawn(chance, z, y)
    for p in (a, a * b, a * content, a**2, x * a * content**2):
        lead, found = monic_factors(p)
        assert lead == p.leading_coefficient()
        wanted = [(f / f.leading_coefficient(), k) for f, k in p.factor()[1]]
        assert len(found) == len(wanted)
        assert all(power in found for power in wanted)


@pytest.mark.parametrize("seed", range(6))
def test_an_interpolated_resultant_is_flints_own(seed):
    chance = random.Random(seed)
    p, q = drawn(chance, x, z) + (z - 1) * z * x**5, drawn(chance, x, z)
    assert resultant(p, q, 0) == p.resultant(q, 0)
    assert resultant(p * q, q, 0).is_zero()


@pytest.mark.parametrize("seed", range(4))
def test_coefficients_are_those_that_the_polynomial_was_made_of(seed):
    chance = random.Random(seed)
    made = [drawn(chance, x, z), 0 * x, drawn(chance, z), drawn(chance, x, z), drawn(chance, x)][
        : 5 - seed % 3
    ]
    assert list(coefficients(sum(c * y**k for k, c in enumerate(made)), 1)) == made
    assert (coefficients(made[0], 1), coefficients(0 * x, 1)) == ((made[0],), ())


def test_keys_tell_apart_polynomials_that_agree_where_they_are_hashed():
    assert key_of((x + y) ** 2) == key_of(x**2 + 2 * x * y + y**2)
    assert len({key_of(x - k) for k in range(103)} | {key_of(y - k) for k in range(103)}) == 206
