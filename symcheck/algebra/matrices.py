"""Linear algebra on expressions, with no division and no expansion."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, TypeAlias

from flint import fmpq_mat
from sympy import S

from symcheck.algebra.building import negated, plus, times
from symcheck.algebra.constants import from_fmpq, to_fmpq
from symcheck.algebra.expressions import Expr, derivative

Vector: TypeAlias = tuple[Expr, ...]
Matrix: TypeAlias = tuple[Vector, ...]


def inner(u: Sequence[Expr], v: Sequence[Expr]) -> Expr:
    return plus(*(times(a, b) for a, b in zip(u, v, strict=True) if a is not S.Zero and b is not S.Zero))


def transposed(A: Matrix) -> Matrix:
    return tuple(zip(*A, strict=True))


def applied(A: Matrix, v: Sequence[Expr]) -> Vector:
    return tuple(inner(row, v) for row in A)


def matrix_product(A: Matrix, B: Matrix) -> Matrix:
    columns = transposed(B)
    return tuple(applied(columns, row) for row in A)


def scaled(c: Expr, A: Matrix) -> Matrix:
    return tuple(tuple(times(c, a) for a in row) for row in A)


def identity(n: int) -> Matrix:
    return tuple(tuple(S(int(i == j)) for j in range(n)) for i in range(n))


def submatrix(A: Matrix, rows: Sequence[int], columns: Sequence[int]) -> Matrix:
    return tuple(tuple(A[i][j] for j in columns) for i in rows)


def added(A: Matrix, c: Expr, B: Matrix) -> Matrix:
    """A + c B."""
    return tuple(tuple(map(plus, first, second)) for first, second in zip(A, scaled(c, B), strict=True))


def companion(a: Sequence[Expr]) -> Matrix:
    """A matrix whose eigenvalues are the roots of s^n + a1 s^(n-1) + ... + an."""
    return (tuple(map(negated, a)), *identity(len(a))[:-1])


def jacobian(f: Sequence[Expr], x: Sequence[Expr]) -> Matrix:
    return tuple(tuple(derivative(fi, xj) for xj in x) for fi in f)


def trace(A: Matrix) -> Expr:
    return plus(*(row[i] for i, row in enumerate(A)))


def in_numbers(A: Matrix) -> Any:
    """As a FLINT matrix, if every entry is rational; otherwise None."""
    is_rational = all(a.is_Rational for row in A for a in row)
    return fmpq_mat([[*map(to_fmpq, row)] for row in A]) if is_rational else None


@lru_cache(maxsize=1 << 14)
def determinant(A: Matrix) -> Expr:
    n = len(A)
    if n > 7 and len(blocks := diagonal_blocks(A)) > 1:
        return times(*map(determinant, blocks))
    if n > 7:
        return times((-1) ** n, characteristic(A)[-1])
    return plus(*(times(a, cofactor(A, 0, j)) for j, a in enumerate(A[0]) if a != 0)) if n else S.One


def cofactor(A: Matrix, i: int, j: int) -> Expr:
    n = len(A)
    minor = submatrix(A, [k for k in range(n) if k != i], [k for k in range(n) if k != j])
    return negated(determinant(minor)) if (i + j) % 2 else determinant(minor)


def adjugate(A: Matrix) -> Matrix:
    return tuple(tuple(cofactor(A, j, i) for j in range(len(A))) for i in range(len(A)))


@lru_cache(maxsize=256)
def characteristic(A: Matrix) -> Vector:
    """(a1, ..., an) of det(sI - A) = s^n + a1 s^(n-1) + ... + an."""
    n = len(A)
    if n > 2 and (numbers := in_numbers(A)) is not None:
        return tuple(map(from_fmpq, reversed(numbers.charpoly().coeffs()[:-1])))
    if n > 5:
        return _berkowitz(A)
    return tuple(
        times((-1) ** k, plus(*(determinant(submatrix(A, rows, rows)) for rows in combinations(range(n), k))))
        for k in range(1, n + 1)
    )


def _berkowitz(A: Matrix) -> Vector:
    a: list[Expr] = [S.One]
    for k in range(len(A)):
        inside, column = submatrix(A, range(k), range(k)), tuple(A[i][k] for i in range(k))
        toeplitz = [S.One, negated(A[k][k])]
        for _ in range(k):
            toeplitz.append(negated(inner(A[k][:k], column)))
            column = applied(inside, column)
        a = [plus(*(times(toeplitz[i - j], a[j]) for j in range(min(i, k) + 1))) for i in range(k + 2)]
    return tuple(a[1:])


def hurwitz(a: Sequence[Expr], k: int, a0: Expr = S.One) -> Expr:
    """The k-th Hurwitz determinant of a0 s^n + a1 s^(n-1) + ... + an; 1 for k < 1."""
    padded = dict(enumerate((a0, *a)))
    return determinant(tuple(tuple(padded.get(2 * j - i + 1, S.Zero) for j in range(k)) for i in range(k)))


def diagonal_blocks(A: Matrix) -> list[Matrix]:
    """The blocks of A's block-triangular form, whose eigenvalues together are A's."""
    return [submatrix(A, group, group) for group in block_indices(A)]


def block_indices(A: Matrix) -> list[tuple[int, ...]]:
    n = len(A)
    reach = [{i} | {j for j in range(n) if A[i][j] != 0} for i in range(n)]
    for k in range(n):
        reach = [row | reach[k] if k in row else row for row in reach]
    return list(dict.fromkeys(tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in range(n)))


Value: TypeAlias = Any  # an expression, a tuple of them, a tuple of rows, or what a word makes of its own


def each(function: Callable[[Expr], Expr], value: Value) -> Value:
    return tuple(each(function, entry) for entry in value) if isinstance(value, tuple) else function(value)


def flattened(value: Value) -> Vector:
    return tuple(e for entry in value for e in flattened(entry)) if isinstance(value, tuple) else (value,)


def is_matrix(value: Value) -> bool:
    return isinstance(value, tuple) and isinstance(value[0], tuple)
