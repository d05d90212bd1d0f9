from random import Random

import pytest
import sympy
from sympy import S, symbols

from symcheck.algebra import matrices


def random_matrix(n, seed, entries=range(-3, 4)):
    random = Random(seed)
    return tuple(tuple(S(random.choice(entries)) for _ in range(n)) for _ in range(n))


@pytest.mark.parametrize("n", range(1, 10))
def test_determinant_and_characteristic_polynomial_agree_with_sympy(n):
    A = random_matrix(n, n)
    assert matrices.determinant(A) == sympy.Matrix(A).det()
    assert [1, *matrices.characteristic(A)] == sympy.Matrix(A).charpoly().all_coeffs()


@pytest.mark.parametrize("n", range(1, 5))
def test_the_adjugate_inverts_up_to_the_determinant(n):
    A = random_matrix(n, 0)
    product = matrices.matrix_product(A, matrices.adjugate(A))
    assert product == matrices.scaled(sympy.Matrix(A).det(), matrices.identity(n))


def test_hurwitz_determinants_of_a_quartic():
    a, b, c, d = coefficients = symbols("a b c d")
    third = a * b * c - c**2 - a**2 * d
    found = [matrices.hurwitz(coefficients, k).expand() for k in range(5)]
    assert found == [1, a, a * b - c, third, (d * third).expand()]


@pytest.mark.parametrize("seed", range(10))
def test_diagonal_blocks_keep_the_spectrum(seed):
    A, s = random_matrix(6, seed, (0, 0, 0, 0, 0, 1, -2)), symbols("s")
    blocks = [sympy.Matrix(block).charpoly(s).as_expr() for block in matrices.diagonal_blocks(A)]
    assert sympy.prod(blocks).expand() == sympy.Matrix(A).charpoly(s).as_expr()


def test_a_shuffled_triangular_matrix_falls_apart():
    A = tuple(tuple(map(S, row)) for row in ((1, 0, 4), (5, 2, 6), (0, 0, 3)))
    assert matrices.diagonal_blocks(A) == [((1,),), ((2,),), ((3,),)]
