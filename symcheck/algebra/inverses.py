"""The inverse of a matrix that is too large for its cofactors."""

from __future__ import annotations

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.building import negated
from symcheck.algebra.constants import from_fmpq
from symcheck.algebra.expressions import quotient
from symcheck.algebra.matrices import Matrix, Vector, each, submatrix

MOST_BY_COFACTORS = 4


def inverse(A: Matrix) -> Matrix:
    """Block by block, so that it divides by nothing but factors of the determinant."""
    everything = range(len(A))
    rows: dict[int, Vector] = {}
    groups = matrices.block_indices(A)
    while groups:
        needs = {
            group: [j for j in everything if j not in group and any(A[i][j] != 0 for i in group)]
            for group in groups
        }
        group = next(group for group in groups if rows.keys() >= {*needs[group]})
        right = submatrix(matrices.identity(len(A)), group, everything)
        if known := needs[group]:
            inflow = matrices.matrix_product(submatrix(A, group, known), tuple(rows[j] for j in known))
            right = matrices.added(right, S.NegativeOne, inflow)
        rows |= zip(group, matrices.matrix_product(_of_block(submatrix(A, group, group)), right), strict=True)
        groups.remove(group)
    return tuple(rows[i] for i in everything)


def _of_block(A: Matrix) -> Matrix:
    volume = matrices.determinant(A)
    if volume != 0 and (numbers := matrices.in_numbers(A)) is not None:
        return tuple(tuple(map(from_fmpq, row)) for row in numbers.inv().tolist())
    found: Matrix = each(lambda entry: quotient(entry, volume), _adjugate(A))
    return found


def _adjugate(A: Matrix) -> Matrix:
    if len(A) <= MOST_BY_COFACTORS:
        return matrices.adjugate(A)
    # By Cayley and Hamilton it is a polynomial in A, whose terms all its entries share.
    B = one = matrices.identity(len(A))
    for a in matrices.characteristic(A)[:-1]:
        B = matrices.added(matrices.matrix_product(A, B), a, one)
    return B if len(A) % 2 else each(negated, B)
