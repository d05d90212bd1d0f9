"""The quantities of bifurcation theory at an equilibrium, as formulas in its coordinates."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import product

from sympy import S

from symcheck.algebra import matrices
from symcheck.algebra.building import negated, plus, raised, times
from symcheck.algebra.cases import Case
from symcheck.algebra.constants import exact_end, from_fmpq
from symcheck.algebra.expressions import Expr, derivative, ordered, quotient, size, square_root, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, flattened, inner
from symcheck.algebra.writing import tidy


def neat(expr: Expr) -> Expr:
    return tidy(expr) if size(expr) < 1500 else expr


@dataclass(frozen=True)
class Expansion:
    """The field f(x, p) near an equilibrium, whose Jacobian is J. `at` puts the point and p in."""

    f: Vector
    x: Vector
    p: Expr
    J: Matrix
    at: Callable[[Expr], Expr]
    others: Vector = ()  # further parameters that vary
    walls: Vector = ()  # the point's coordinates, if they may not turn negative
    lifted: Callable[[Vector], Vector] = tuple  # a direction within the level set, in all coordinates
    whole: Vector = ()  # each state in terms of x, which are those that a level set leaves free

    @cached_property
    def symbols(self) -> frozenset[Expr]:
        return symbols_in(
            [*flattened(self.J), *map(self.at, (*self.x, *ordered(symbols_in(self.f) - set(self.x))))]
        )

    def general(self) -> Expansion:
        """At a general state and parameter, so that its quantities can be differentiated."""
        return replace(self, J=matrices.jacobian(self.f, self.x), at=lambda expr: expr)

    @cached_property
    def a(self) -> Vector:
        return matrices.characteristic(self.J)

    def near(self, case: Case) -> Expansion:
        """The expansion at a case, to 30 digits: for showing only, where exact formulas would be slow."""

        def number(expr: Expr) -> Expr:
            exact = case.rational(expr)
            return from_fmpq(exact_end(case.ball(expr).mid())) if exact is None else exact

        J = tuple(tuple(map(number, row)) for row in self.J)
        return Expansion(self.f, self.x, self.p, J, lambda expr: number(self.at(expr)))

    @cached_property
    def _partials(self) -> dict[tuple[Expr, ...], Vector]:
        return {}

    def partial(self, *variables: Expr) -> Vector:
        order = tuple(sorted(variables, key=lambda x: x.name))
        if order not in self._partials:
            self._partials[order] = tuple(self.at(reduce(derivative, order, fi)) for fi in self.f)
        return self._partials[order]

    def form(self, *directions: Sequence[Expr], p_order: int = 0) -> Vector:
        """D^k f(u, v, ...), after `p_order` derivatives in the parameter."""
        total: list[list[Expr]] = [[] for _ in self.f]
        choices = (
            [(x, d) for x, d in zip(self.x, direction, strict=True) if d != 0] for direction in directions
        )
        for choice in product(*choices):
            weight = reduce(times, (d for _, d in choice), S.One)
            for terms, entry in zip(
                total, self.partial(*(x for x, _ in choice), *[self.p] * p_order), strict=True
            ):
                if entry != 0:
                    terms.append(times(entry, weight))
        return tuple(plus(*terms) for terms in total)

    def change(self, drift: Sequence[Expr]) -> Matrix:
        """The derivative in p of the Jacobian, on a branch that moves with this drift."""
        units = matrices.identity(len(self.J))
        return matrices.transposed(
            tuple(tuple(map(plus, self.form(e, p_order=1), self.form(e, drift))) for e in units)
        )


@dataclass(frozen=True)
class Sotomayor:
    """Sotomayor's theorem (Perko 2001), at a simple zero eigenvalue with null vectors v and w.

    With no other eigenvalue on the axis, there is a saddle-node if `push` and `quadratic` are not zero.
    On a branch that goes through, with `crossing` not zero, the bifurcation is transcritical if
    `quadratic` is not zero, and else a pitchfork if `cubic` is not. The i-th diagonal entry of adj J must
    not be zero.
    """

    at: Expansion
    i: int

    @cached_property
    def pivot(self) -> Expr:
        return neat(matrices.cofactor(self.at.J, self.i, self.i))

    @cached_property
    def v(self) -> Vector:
        return tuple(
            neat(quotient(matrices.cofactor(self.at.J, self.i, j), self.pivot)) for j in range(len(self.at.J))
        )

    @cached_property
    def w(self) -> Vector:
        return tuple(
            neat(quotient(matrices.cofactor(self.at.J, j, self.i), self.pivot)) for j in range(len(self.at.J))
        )

    def _preimage(self, y: Vector) -> Vector:
        """A solution z of J z + y = 0, given that w y = 0."""
        rest = [j for j in range(len(y)) if j != self.i]
        z = matrices.applied(
            matrices.adjugate(matrices.submatrix(self.at.J, rest, rest)), [y[j] for j in rest]
        )
        solved = [neat(quotient(-entry, self.pivot)) for entry in z]
        return (*solved[: self.i], S.Zero, *solved[self.i :])

    @cached_property
    def push(self) -> Expr:
        """w f_p."""
        return neat(inner(self.w, self.at.form(p_order=1)))

    @cached_property
    def drift(self) -> Vector:
        """The direction in which a branch through the point moves with p, up to a multiple of v."""
        return self._preimage(self.at.form(p_order=1))

    @cached_property
    def crossing(self) -> Expr:
        """w (Df_p v + D2f(z, v)), with z the drift."""
        return neat(
            inner(self.w, self.at.form(self.v, p_order=1)) + inner(self.w, self.at.form(self.drift, self.v))
        )

    @cached_property
    def bend(self) -> Expr:
        """The second derivative in p of the reduced equation; zero if the drift is that of a branch."""
        z, form = self.drift, self.at.form
        return neat(
            inner(self.w, form(p_order=2)) + 2 * inner(self.w, form(z, p_order=1)) + inner(self.w, form(z, z))
        )

    @cached_property
    def quadratic(self) -> Expr:
        """w D2f(v, v)."""
        return neat(inner(self.w, self.at.form(self.v, self.v)))

    @cached_property
    def cubic(self) -> Expr:
        """w (D3f(v, v, v) + 3 D2f(v, h)), where J h + D2f(v, v) = 0 gives the centre manifold."""
        v, form = self.v, self.at.form
        return neat(inner(self.w, form(v, v, v)) + 3 * inner(self.w, form(v, self._preimage(form(v, v)))))


Pair = tuple[Expr, Expr]  # a + b s, where s = i omega


@dataclass(frozen=True)
class ConjugatePair(ABC):
    """A simple pair of complex eigenvalues. Working with s^2 = -omega^2 keeps the formulas rational."""

    at: Expansion

    @property
    @abstractmethod
    def omega_squared(self) -> Expr:
        """The square of its imaginary part."""

    @property
    @abstractmethod
    def root(self) -> Pair:
        """The one above the real axis."""

    def _times(self, u: Pair, v: Pair) -> Pair:
        return inner((u[0], negated(self.omega_squared)), (v[0], inner(u[1:], v[1:]))), inner(u, v[::-1])

    def _norm(self, u: Pair) -> Expr:
        return plus(raised(u[0], 2), times(self.omega_squared, raised(u[1], 2)))

    def _over(self, u: Pair, v: Pair) -> Pair:
        top = self._times(u, (v[0], negated(v[1])))
        return quotient(top[0], self._norm(v)), quotient(top[1], self._norm(v))

    def _polynomial(self, terms: Sequence[Expr], z: Pair) -> Pair:
        """The polynomial with these coefficients, highest first, at z."""
        value: Pair = (S.Zero, S.Zero)
        for term in terms:
            value = self._times(value, z)
            value = plus(value[0], term), value[1]
        return value

    @cached_property
    def faddeev(self) -> list[Matrix]:
        """B_k, where adj(z I - J) is the sum of z^(n-1-k) B_k."""
        B = [matrices.identity(len(self.at.J))]
        for a in self.at.a[:-1]:
            JB = matrices.matrix_product(self.at.J, B[-1])
            B.append(tuple((*row[:i], plus(row[i], a), *row[i + 1 :]) for i, row in enumerate(JB)))
        return B

    def _adjugate_times(self, y: tuple[Vector, Vector], z: Pair) -> list[Pair]:
        """adj(z I - J) y."""
        images = [[matrices.applied(B, part) for B in self.faddeev] for part in y]
        found = []
        for i in range(len(y[0])):
            real, imaginary = (self._polynomial([image[i] for image in part], z) for part in images)
            turned = self._times(imaginary, (S.Zero, S.One))
            found.append((real[0] + turned[0], real[1] + turned[1]))
        return found

    @cached_property
    def _slope(self) -> Pair:
        """The derivative of the characteristic polynomial, at the root."""
        n = len(self.at.a)
        return self._polynomial([(n - k) * c for k, c in enumerate((S.One, *self.at.a[:-1]))], self.root)

    def _velocity(self, change: Matrix) -> Pair:
        """How the root moves as the Jacobian changes so."""
        traces = [matrices.trace(matrices.matrix_product(B, change)) for B in self.faddeev]
        return self._over(self._polynomial(traces, self.root), self._slope)

    def _form(self, *vectors: Sequence[Pair]) -> tuple[Vector, Vector]:
        parts: list[list[Vector]] = [[], []]
        for picks in product((0, 1), repeat=len(vectors)):
            value = self.at.form(
                *([entry[pick] for entry in v] for v, pick in zip(vectors, picks, strict=True))
            )
            parts[sum(picks) % 2].append(tuple((-self.omega_squared) ** (sum(picks) // 2) * e for e in value))
        real, imaginary = (tuple(sum(column, S.Zero) for column in zip(*part, strict=True)) for part in parts)
        return real, imaginary

    def _resolvent(self, y: tuple[Vector, Vector], z: Pair) -> list[Pair]:
        """(z I - J)^-1 y."""
        return [
            self._over(entry, self._polynomial((S.One, *self.at.a), z))
            for entry in self._adjugate_times(y, z)
        ]

    def _eigenvector(self, i: int) -> list[Pair]:
        n = len(self.at.J)
        column = self._adjugate_times((matrices.identity(n)[i], (S.Zero,) * n), self.root)
        return [(neat(a), neat(b)) for a, b in column]

    def best_column(self) -> int:
        """For a Jacobian of numbers, the column of adj(root I - J) with the largest diagonal entry."""
        return max(range(len(self.at.J)), key=lambda i: self._norm(self._eigenvector(i)[i]))

    def _resonant_term(self, i: int, mean: Pair, second: Pair) -> tuple[Expr, Pair, Expr]:
        """By the eigenvector q in column i of the adjugate: |q_i|^2, a term that divides by it, and |q|^2.

        The term is <p, C(q, q, q*) + 2 B(q, (mean - J)^-1 B(q, q*)) + B(q*, (second - J)^-1 B(q, q))>,
        with <p, q> = 1.
        """
        q = self._eigenvector(i)
        conjugate = [(a, -b) for a, b in q]
        h11 = self._resolvent(self._form(q, conjugate), mean)
        h20 = self._resolvent(self._form(q, q), second)
        terms = self._form(q, q, conjugate), self._form(q, h11), self._form(conjugate, h20)
        real, imaginary = (
            tuple(c + 2 * b11 + b20 for c, b11, b20 in zip(*part, strict=True))
            for part in zip(*terms, strict=True)
        )
        image = self._adjugate_times((real, imaginary), self.root)[i]
        length = sum((self._norm(entry) for entry in q), S.Zero)
        return self._norm(q[i]), self._over(image, self._times(self._slope, q[i])), length

    @abstractmethod
    def lyapunov(self, i: int) -> tuple[Expr, Expr, Expr]:
        """By column i: what must not be zero, a formula with the sign of the cubic coefficient, and that."""


class Hopf(ConjugatePair):
    """Hopf's theorem (Kuznetsov 2004), at a simple pair of eigenvalues +-s with no other on the axis.

    If `speed` and the first Lyapunov coefficient are not zero, one branch of cycles is born,
    supercritically if that coefficient is negative.
    """

    root = (S.Zero, S.One)

    @cached_property
    def test(self) -> Expr:
        """A determinant that is zero exactly when two eigenvalues add up to zero (Orlando's formula)."""
        return matrices.hurwitz(self.at.a, len(self.at.a) - 1)

    @cached_property
    def simplicity(self) -> Expr:
        """A Hurwitz determinant that is not zero when only one pair adds up to zero."""
        return matrices.hurwitz(self.at.a, len(self.at.a) - 2)

    @cached_property
    def omega_squared(self) -> Expr:
        a = self.at.a
        if len(a) <= 3:
            return neat(a[1])
        return quotient(times(a[-1], matrices.hurwitz(a, len(a) - 3)), self.simplicity)

    @cached_property
    def speed(self) -> Expr:
        """The derivative in p of the pair's real part, along the branch."""
        at, n = self.at, len(self.at.J)
        drift = [quotient(e, at.a[-1]) for e in matrices.applied(self.faddeev[-1], at.form(p_order=1))]
        drift = [*map(neat, drift)] if n <= 3 else drift  # beyond that, tidying is slow and seldom shortens
        change = at.change(drift)
        return neat(matrices.trace(change) / 2) if n == 2 else self._velocity(change)[0]

    def lyapunov(self, i: int) -> tuple[Expr, Expr, Expr]:
        size, (growth, _), length = self._resonant_term(i, (S.Zero, S.Zero), (S.Zero, S(2)))
        return size, growth, quotient(growth, 2 * square_root(self.omega_squared) * length)
