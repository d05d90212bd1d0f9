"""Reaction and diffusion: the eigenvalues of J - qD, at enough values of q to speak for all."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy

from symcheck.language.syntax import Call
from symcheck.verify.answers import Answer
from symcheck.verify.linear import Rows, real_zeros, spectrum
from symcheck.verify.logic import listed
from symcheck.verify.numbers import Beyond, as_term, inexact, mp, shown, sign, times, total
from symcheck.verify.solving import in_one_name, quotient
from symcheck.verify.stability import by_sides
from symcheck.verify.statements import Statements
from symcheck.verify.terms import characteristic, hurwitz_minor
from symcheck.verify.walks import entries


class DiffusionReader(Statements):
    extra_work = 300_000

    def word(self, node: Call) -> Any:
        match node.word, node.arguments:
            case "dispersion", (place, q):
                return self.term(Call("jacobian", (place,))) - entries(self.term(q))[0] * self._diffusion()
        return super().word(node)

    def stated(self, node: Call) -> Answer:
        return self.classified(node.word, *node.arguments) if node.word == "turing" else super().stated(node)

    def _diffusion(self) -> Any:
        return sympy.ImmutableMatrix([list(map(self.term, row)) for row in self.question.model.diffusion])

    def has_type(self, word: str) -> Answer:
        reaction, diffusion = self.jacobian_rows(), self.rows(self._diffusion())

        def mode(q: Any) -> tuple[set[int], str]:
            rows = zip(reaction, diffusion, strict=True)
            found = spectrum([[total([j, -times(q, d)]) for j, d in zip(*row, strict=True)] for row in rows])
            return {sign(v.real) for v in found}, f"at q = {shown(q)} the eigenvalues are {listed(found)}"

        sides, why = mode(Fraction(0))
        if word == "turing" and not by_sides("stable", sides, why).truth:
            return Answer(False, why)
        word = "unstable" if word == "turing" else word
        if 1 in sides:
            return by_sides(word, sides, why)
        edges = _edges(reaction, diffusion)
        for q in self._wavenumbers(edges):
            more, why = mode(q)
            if 1 in more:
                return by_sides(word, more, why)
            sides |= more
        if edges and self.question.model.length is None:
            sides.add(0)
        return by_sides(word, sides, "no mode grows")

    def _wavenumbers(self, edges: list[Any]) -> list[Any]:
        """Squared. Each interval between the edges has one, unless it holds no mode."""
        ends = [mp.zero, *map(inexact, edges)]
        if (length := self.question.model.length) is None:
            return [_rounded((a + b) / 2) for a, b in pairwise([*ends, 2 * ends[-1] + 2])]
        if sign(size := self.value(length)) <= 0:
            raise Beyond("the length is not positive")
        step = mp.pi / inexact(size)
        modes = {int(mp.sqrt(end) / step) + more for end in ends for more in (0, 1)} - {0}
        return [(n * step) ** 2 for n in sorted(modes)]


def _rounded(value: Any) -> Fraction:
    return value if isinstance(value, Fraction) else Fraction(mp.nstr(value, 60))


def _edges(reaction: Rows, diffusion: Rows) -> list[Any]:
    """The q > 0 at which an eigenvalue is zero or two sum to zero. Only there can one reach the axis."""
    q = sympy.Dummy()
    j, d = (sympy.Matrix([[as_term(_rounded(v)) for v in row] for row in m]) for m in (reaction, diffusion))
    coefficients = characteristic(j - q * d)
    last, minor = (in_one_name(quotient(f, [q])[0]) for f in (coefficients[-1], hurwitz_minor(coefficients)))
    # One that vanishes throughout leaves no mode stable, which each sample then shows.
    return [root for root in real_zeros((last or last + 1) * (minor or minor + 1)) if root > 0]
