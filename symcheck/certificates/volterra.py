"""Lyapunov functions of Volterra's kind, with weights that the flows at the equilibrium dictate.

Let G(r) = r - 1 - log r, which is positive but at r = 1. Write each term of an equation as its value at
the equilibrium times a ratio r. With u = x/x*, the derivative of x* G(u) is the sum of those values times
G(r) - G(r/u). So V' is a combination of the G(r), and V' <= 0 if no coefficient is positive. That is linear
in the weights; on the graph of a multi-group model it gives those of the matrix-tree theorem (Shuai and van
den Driessche 2013).

Other pieces may enter V: the integral of 1 - q*/q(x) for a functional response q, which is Hsu's, that of
(1 - x*/x)/q(x) (Korobeinikov 2001), the square of a total's deviation, and the states that vanish at the
point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import TypeAlias, TypeVar

from sympy import Add, Mul, S, log

from symcheck.algebra.dynamics import terms_of
from symcheck.algebra.expressions import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    is_rational_function,
    subterms,
    symbols_in,
    symbols_of,
)
from symcheck.algebra.matrices import Vector
from symcheck.algebra.polynomials import Ring, times
from symcheck.algebra.purification import Purifier
from symcheck.algebra.writing import tidy
from symcheck.certificates.cones import edges
from symcheck.certificates.dissipation import Dissipation, Mean
from symcheck.certificates.invariance import is_affine
from symcheck.certificates.steady_states import SteadyState
from symcheck.solver.formula import Sign

K = TypeVar("K")
_Fractions: TypeAlias = tuple[list[dict[Expr, Expr]], Expr]
WAY = "the inequality of the means"
MOST_READINGS = 32  # of a function that the paper offers


@dataclass(frozen=True)
class _Piece:
    """V' + spent + (G(a) - G(b) for `between`) = the sum of entropies[r] G(r), + invading.

    A ratio is known by its part that depends on the states. `spent` is never negative.
    """

    V: Expr = S.Zero
    entropies: Mapping[Expr, Expr] = field(default_factory=dict)
    invading: Expr = S.Zero  # it vanishes with the absent states
    spent: Expr = S.Zero
    between: tuple[Expr, Expr] | None = None  # b lies between 1 and a


class Volterra:
    """The pieces at one equilibrium, and their combinations whose derivative is never positive."""

    def __init__(self, steady: SteadyState) -> None:
        self.steady, self.dynamics, self.at = steady, steady.dynamics, steady.at
        self.face = self.dynamics.only(steady.present)
        self.absent = tuple(x for x in self.dynamics.x if x not in self.face.x)
        box = (Sign(x, NONNEGATIVE if x in self.absent else POSITIVE) for x in self.dynamics.x)
        self.signs: Callable[[Expr], Signs] = steady.among(*box).signs

    @property
    def applies(self) -> bool:
        return all(self.signs(part) == POSITIVE for terms in self.face.terms.values() for part in terms)

    def functions(self, totals: Sequence[Vector]) -> Iterator[tuple[Expr, Dissipation]]:
        """Each with a term for every state, and the split of its derivative. The plainest come first."""
        plain = [self._integral(x, x) for x in self.face.x]
        linear = [_Piece(z, invading=self.dynamics.right_side(z)) for z in self.absent]
        yield from self._combinations([*plain, *linear])
        rich = [*plain, *linear, *(piece for x in self.face.x for piece in self._variants(x))]
        yield from self._combinations([*rich, *self._slacks(rich)])
        squares = [*map(self._square, totals), *(self._square((x,)) for x in self.face.x)]
        if any(squares[: len(totals)]):
            rich = [*plain, *linear, *filter(None, squares)]
            yield from self._combinations([*rich, *self._slacks(rich)])

    def split(self, V: Expr) -> Dissipation | None:
        """Of the derivative of a function that is given."""
        options = []
        for x in self.dynamics.x:
            pieces = [_Piece(x, invading=self.dynamics.right_side(x))]
            pieces = pieces if x in self.absent else [self._integral(x, x), *self._variants(x)]
            weights = (tidy(derivative(V, x) / self.steady.unnamed(derivative(p.V, x))) for p in pieces)
            pairs = zip(weights, pieces, strict=True)
            options.append(
                [(w, p) for w, p in pairs if self._is_constant(w) and self.signs(w) <= NONNEGATIVE]
            )
        for reading in islice(product(*options), MOST_READINGS):
            whole = _Piece(
                V,
                _sum([(w, p.entropies) for w, p in reading]),
                Add(*(w * p.invading for w, p in reading)),
                Add(*(w * p.spent for w, p in reading)),
            )
            for pieces in ([whole], [whole, *self._slacks([whole])]):
                invading = self._over_one_denominator(pieces)
                if invading and (found := next((w for w in self._edges(pieces, invading) if 0 in w), None)):
                    return self._dissipation(pieces, invading, found)
        return None

    def _is_constant(self, expr: Expr) -> bool:
        return symbols_of(expr).isdisjoint(self.dynamics.x)

    def _factored(self, expr: Expr) -> Expr:
        purify = Purifier(opaque=True)
        ring = Ring.of(pure := purify(expr))
        return purify.restored(ring.factored(*ring.ratio(pure)))

    def _ratio(self, part: Expr) -> Expr:
        return part / self.at(part)

    def _flows(self, x: Expr) -> dict[Expr, Expr]:
        """Each term's value at the point. They add up to zero, so a lone loss is written as the gains."""
        flows = {part: c * self.at(part) for part, c in self.face.terms[x].items()}
        for side in (NEGATIVE, POSITIVE):
            if len(lone := [part for part, flow in flows.items() if self.signs(flow) == side]) == 1:
                return flows | {lone[0]: -Add(*(flow for part, flow in flows.items() if part != lone[0]))}
        return flows

    def _integral(self, x: Expr, q: Expr, over: Expr = S.One, own: Expr | None = None) -> _Piece:
        """The piece with the slope (1 - q*/q)/over.

        With `own`, the terms in x alone count as that multiple of their value, and the difference is spent.
        """
        slope, flows, spent = (1 - self.at(q) / q) / over, self._flows(x), S.Zero
        if own is not None:
            alone = [part for part in flows if symbols_of(part) & set(self.face.x) <= {x}]
            flows = {part: flow for part, flow in flows.items() if part not in alone}
            flows[own] = -Add(*flows.values())
            terms = Add(*(self.face.terms[x][part] * part for part in alone))
            spent = self._factored(slope * (self.at(terms) * self._ratio(own) - terms))
        gains = {part / over: flow / self.at(over) for part, flow in flows.items()}
        entropies = _sum([(S.One, gains), (S.NegativeOne, {part / q: flow for part, flow in gains.items()})])
        invading = slope * (self.dynamics.right_side(x) - self.face.right_side(x))
        return _Piece(_antiderivative(slope, x, self.at(x)), entropies, invading, spent)

    def _variants(self, x: Expr) -> Iterator[_Piece]:
        terms, others = self.face.terms[x], {y: self.at(y) for y in self.face.x if y != x}
        alone = {part for part in terms if symbols_of(part).isdisjoint(others)}
        meetings = (
            Substitution(others)(part) for part in terms if part not in alone and x in symbols_of(part)
        )
        responses = dict.fromkeys(part.as_independent(x, as_Add=False)[1] for part in meetings)
        curved = [q for q in responses if q != x and _is_laurent(1 / q, x)]
        pieces = [
            self._integral(x, q, own=own)
            for q in (*curved, *[x] * bool(alone - {S.One, x}))
            for own in (S.One, q)
        ]
        is_ratio_dependent = any(
            t.is_Pow and t.base in self.face.x and t.exp == -1 for t in subterms(*self.face.f)
        )
        if is_ratio_dependent and self.face.growth(x) is not None:
            pieces += [self._integral(x, x, over=x), *(self._integral(x, x, over=q, own=q) for q in curved)]
        return (piece for piece in pieces if self.signs(piece.spent) <= NONNEGATIVE)

    def _square(self, group: Vector) -> _Piece | None:
        """Half the squared deviation of a total whose equation is linear."""
        N = Add(*group)
        if not is_affine(rate := tidy(self.dynamics.dot(N)), self.dynamics):
            return None
        deviation, slopes = N - self.at(N), {x: tidy(derivative(rate, x)) for x in self.dynamics.x}
        loss = next((slopes[x] for x in group if self.signs(slopes[x]) == NEGATIVE), S.Zero)
        rest = deviation * Add(
            *(tidy(c - loss * int(x in group)) * (x - self.at(x)) for x, c in slopes.items())
        )
        on_face = Substitution(dict.fromkeys(self.absent, S.Zero))(rest)
        entropies = {part: c * self.at(part) for part, c in terms_of(on_face, frozenset(self.face.x)).items()}
        return _Piece(deviation**2 / 2, entropies, rest - on_face, -loss * deviation**2)

    def _slacks(self, pieces: Sequence[_Piece]) -> Iterator[_Piece]:
        """Functions that are never negative, by which one G(r) may pay for another."""
        entries = [entry for piece in pieces for entry in piece.entropies.items()]
        paying = {S.One, *(part for part, c in entries if self.signs(c) <= NONPOSITIVE)}
        for part in dict.fromkeys(part for part, c in entries if part != 1 and 1 in self.signs(c)):
            r = self._ratio(part)
            for x in self.face.x:
                u = self._ratio(x)
                if part * x in paying and part / x in paying:
                    yield _Piece(
                        entropies={part * x: S.One, part: S(-2), part / x: S.One}, spent=r * (u - 1) ** 2 / u
                    )
                saturates = x in symbols_of(part) and any(t.is_Add for t in subterms(part))
                if saturates and self.signs((r - 1) * (u - r)) <= NONNEGATIVE:
                    yield _Piece(entropies={x: S.One, part: S.NegativeOne}, between=(u, r))

    def _edges(self, pieces: Sequence[_Piece], invading: _Fractions) -> list[dict[int, Expr]]:
        rows: dict[object, dict[int, Expr]] = {}
        for j, piece in enumerate(pieces):
            for part, c in piece.entropies.items():
                rows.setdefault(part, {})[j] = c
        rows.pop(S.One, None)
        for j, terms in enumerate(invading[0]):
            for monomial, c in terms.items():
                rows.setdefault((monomial,), {})[j] = c
        return edges(list(rows.values()), len(pieces), self.signs)

    def _over_one_denominator(self, pieces: Sequence[_Piece]) -> _Fractions | None:
        """What invades: the numerators by their monomials in the states, and a positive denominator."""
        states = frozenset(self.dynamics.x)
        split = [terms_of(piece.invading, states) for piece in pieces]
        parts = list(dict.fromkeys(part for terms in split for part in terms))
        if not all(map(is_rational_function, parts)):
            return None
        ring = Ring.of(*parts)
        common, ratios = ring.one, {part: ring.ratio(part) for part in parts}
        for _, bottom in ratios.values():
            common = times(common, bottom / common.gcd(bottom))
        tops = {
            part: terms_of(ring.expanded(times(top, common / bottom)), states)
            for part, (top, bottom) in ratios.items()
        }
        numerators = [_sum([(c, tops[part]) for part, c in terms.items()]) for terms in split]
        return (numerators, D) if self.signs(D := ring.factored(common)) == POSITIVE else None

    def _combinations(self, pieces: Sequence[_Piece]) -> Iterator[tuple[Expr, Dissipation]]:
        if (invading := self._over_one_denominator(pieces)) is None:
            return
        found, states = self._edges(pieces, invading), set(self.dynamics.x)

        def covered(weights: Mapping[int, Expr]) -> frozenset[Expr]:
            return symbols_in(pieces[j].V for j in weights)

        whole = [weights for weights in found if covered(weights) >= states][:2]
        mixed = _sum([(S.One, weights) for weights in found if covered(weights)])
        for weights in [*whole, *([mixed] if covered(mixed) >= states and mixed not in whole else [])]:
            terms = (w * pieces[j].V for j, w in weights.items() if pieces[j].V != 0)
            yield Add(*terms, evaluate=False), self._dissipation(pieces, invading, weights)

    def _dissipation(
        self, pieces: Sequence[_Piece], invading: _Fractions, weights: Mapping[int, Expr]
    ) -> Dissipation:
        used = [(w, pieces[j]) for j, w in weights.items()]
        entropies = _sum([(w, piece.entropies) for w, piece in used])
        means = [Mean(tidy(-c), self._ratio(part)) for part, c in entropies.items() if part != 1]
        means += [Mean(w, *piece.between) for w, piece in used if piece.between]
        numerators, D = invading
        top = _sum([(w, numerators[j]) for j, w in weights.items()])
        terms = [*(w * tidy(p.spent) for w, p in used), *(tidy(-c) * m / D for m, c in top.items())]
        terms = [term for term in terms if self.signs(term) != ZERO]
        means = [mean for mean in means if self.signs(mean.weight) != ZERO]
        zeros = (*terms, *(mean.weight * (mean.ratio - mean.nearer) for mean in means))
        return Dissipation(zeros, (WAY if means else "its factors",), tuple(terms), tuple(means))


def _sum(multiples: Sequence[tuple[Expr, Mapping[K, Expr]]]) -> dict[K, Expr]:
    total: dict[K, Expr] = {}
    for weight, vector in multiples:
        for key, entry in vector.items():
            total[key] = total.get(key, S.Zero) + weight * entry
    return total


def _powers(expr: Expr, x: Expr) -> Mapping[Expr, Expr]:
    return terms_of(expr, frozenset([x]))


def _is_laurent(expr: Expr, x: Expr) -> bool:
    exponents = (part.as_base_exp() for part in _powers(expr, x) if part != 1)
    return all(base == x and k.is_Integer for base, k in exponents)


def _antiderivative(slope: Expr, x: Expr, c: Expr) -> Expr:
    """The one that vanishes at c, of a sum of powers of x."""
    powers = {int(Mul(part).as_powers_dict()[x]): tidy(a) for part, a in _powers(slope, x).items()}
    lead = powers[max(powers)]
    terms = (
        tidy(a / lead) * (log(x / c) if k == -1 else (x ** (k + 1) - c ** (k + 1)) / (k + 1))
        for k, a in powers.items()
    )
    return lead * Add(*terms)
