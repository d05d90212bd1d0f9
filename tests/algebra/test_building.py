"""sympy's own constructors are the reference, down to the order of the arguments."""

import random

import pytest
import sympy
from sympy import Add, Mul, Pow, Rational

from symcheck.algebra.building import minus, plus, raised, times
from symcheck.algebra.constants import Root

x, y, z = sympy.symbols("x y z")
RATIONAL = [x, y, z, x + 1, 1 - y, Root((-2, 0, 1), 1), *map(Rational, (0, 1, -1, 2, "-2/3", "3/2"))]
OTHERS = [
    sympy.sqrt(x),
    sympy.sqrt(2),
    sympy.exp(y),
    sympy.log(z),
    sympy.pi,
    sympy.I,
    x**y,
    1 + sympy.sqrt(3),
]


@pytest.mark.parametrize("leaves", [RATIONAL, RATIONAL + OTHERS], ids=["rational", "mixed"])
@pytest.mark.parametrize("seed", range(8))
def test_each_result_is_the_tree_that_sympy_builds(leaves, seed):
    rng, pool = random.Random(seed), list(leaves)
    for _ in range(250):
        parts, k = rng.choices(pool, k=rng.randint(1, 3)), rng.randint(-2, 2)
        pairs = [
            (plus(*parts), Add(*parts)),
            (times(*parts), Mul(*parts)),
            (raised(parts[0], k), Pow(parts[0], k)),
        ]
        pairs.append((minus(parts[0], parts[-1]), parts[0] - parts[-1]))
        for ours, theirs in pairs:
            assert sympy.srepr(ours, order="none") == sympy.srepr(theirs, order="none"), parts
            assert ours == theirs
        result = rng.choice(pairs)[1]
        if len(list(sympy.preorder_traversal(result))) < 25 and not result.has(sympy.zoo, sympy.nan):
            pool.append(result)


@pytest.mark.parametrize("undefined", [sympy.nan, sympy.zoo])
def test_nothing_cancels_what_is_undefined(undefined):
    assert times(sympy.S.Zero, x, undefined) is sympy.nan
    assert minus(undefined, undefined) is sympy.nan
    assert raised(sympy.S.Zero, -1) is sympy.zoo
