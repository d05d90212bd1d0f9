"""The reaction-diffusion system u_t = f(u) + D Δu, about a uniform steady state.

A mode whose squared wavenumber is q grows by the matrix J - q D (Turing 1952).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np
from sympy import S, Symbol, pi

from symcheck import figures
from symcheck.algebra import matrices
from symcheck.algebra.cases import Case
from symcheck.algebra.dynamics import terms_of
from symcheck.algebra.expressions import Expr, quotient, symbols_in
from symcheck.algebra.matrices import Matrix, Vector, each, flattened
from symcheck.algebra.types import Array
from symcheck.algebra.writing import readable, rounded, tidy, written
from symcheck.finding import Step
from symcheck.models import hurwitz
from symcheck.models.conservation_laws import LevelSets
from symcheck.models.differential import Differential
from symcheck.models.eigenvalues import eigenvalues_at, spectrum_text
from symcheck.models.linearisation import HalfPlane, Linearisation, as_ordinary, is_cooperative
from symcheck.models.system import Reader
from symcheck.paper import Model
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Note,
    Oracle,
    Outcome,
    all_of,
    any_of,
    denied,
    exists,
    none_such,
    nonnegative,
    positive,
    zero,
)
from symcheck.solver.satisfiability import holds
from symcheck.solver.truth import Truth, every

Q = Symbol("'wavenumber")  # squared
FIRST_MODES = 4  # those that a proof looks at one by one


def _in_powers(expr: Expr) -> list[Expr]:
    """The coefficients of a polynomial in Q, lowest first, and at least three."""
    terms = {power.as_powers_dict().get(Q, 0): c for power, c in terms_of(expr, frozenset({Q})).items()}
    return [tidy(terms.get(k, S.Zero)) for k in range(max(2, *terms, 0) + 1)]


def _positive_beyond_zero(c0: Expr, c1: Expr, c2: Expr) -> Truth:
    """c0 + c1 q + c2 q^2 is positive for all q > 0; it fails where that is negative for some."""
    dip = c1**2 - 4 * c0 * c2
    rising = any_of(positive(c1), all_of(nonnegative(c1), positive(c0 + c2)), positive(-dip))
    return Truth(
        all_of(nonnegative(c0, c2), rising), any_of(positive(-c0), positive(-c2), positive(-c1, dip))
    )


@dataclass(frozen=True)
class _Block:
    J: Matrix
    D: Matrix
    length: Expr | None

    def at(self, q: Expr) -> Truth:
        M = matrices.added(self.J, -q, self.D)
        return Truth(hurwitz.all_left(M), hurwitz.some_right(M))

    def mode(self, n: int) -> Expr:
        return quotient(n * pi, self.length or S.One) ** 2

    @cached_property
    def a(self) -> Vector:
        return matrices.characteristic(matrices.added(self.J, -Q, self.D))

    @property
    def is_harmless(self) -> Formula:
        """Diffusion at one rate shifts the eigenvalues to the left; so does any, in a cooperative system."""
        rates = [row[i] for i, row in enumerate(self.D)]
        across = zero(*(d for i, row in enumerate(self.D) for j, d in enumerate(row) if i != j))
        alike = zero(*(tidy(d - rates[0]) for d in rates))
        return all_of(across, nonnegative(*rates), any_of(alike, is_cooperative(self.J)))

    @cached_property
    def unbounded(self) -> Truth:
        """Every wave decays, apart from the uniform one."""
        if len(self.J) <= 2:
            return every(*(_positive_beyond_zero(*_in_powers(a)) for a in self.a))
        wave = self.at(Q)
        return Truth(
            none_such([Q], all_of(positive(Q), denied(wave.holds))),
            exists([Q], all_of(positive(Q), wave.fails)),
        )

    @cached_property
    def waves(self) -> Truth:
        return self.unbounded if self.length is None else Truth(_Modes(self, True), _Modes(self, False))

    @property
    def stable(self) -> Truth:
        found = HalfPlane([self.J]).stable & self.waves
        is_plain = len(self.J) <= 2 and self.length is None
        return found if is_plain else as_ordinary(self.is_harmless, self.J, found)

    def telling_modes(self, case: Case) -> list[int] | None:
        """The first, and those beside each q at which an eigenvalue is on the axis."""
        modes, unit = {1}, case.approximately(self.mode(1))
        for test in (self.a[-1], matrices.hurwitz(self.a, len(self.a) - 1)):
            c = _in_powers(test)
            while c and not case.sign(c[-1]):
                c.pop()
            if not c:
                return None
            monic = [quotient(a, c[-1]) for a in c[-2::-1]]
            roots = eigenvalues_at(matrices.companion(monic), case) if monic else []
            places = (math.sqrt(max(case.approximately(z.re), 0) / unit) for z in roots if z.im == 0)
            modes.update(max(1, int(n) + k) for n in places for k in (-1, 0, 1, 2))
        return sorted(modes) if max(modes) < 1e12 else None


class _Modes(Oracle):
    """That all modes of the interval beyond the uniform one decay; or, unless `wanted`, that one grows."""

    def __init__(self, block: _Block, wanted: bool) -> None:
        self.block, self.wanted = block, wanted
        self.symbols = symbols_in([*flattened(block.J), *flattened(block.D), block.mode(1)])
        self.first = every(*(block.at(block.mode(n)) for n in range(1, FIRST_MODES)))

    def necessary(self) -> Formula:
        if self.wanted:
            return self.first.holds
        later = all_of(positive(Q), nonnegative(Q - self.block.mode(FIRST_MODES)), self.block.at(Q).fails)
        return all_of(self.block.unbounded.fails, any_of(self.first.fails, exists([Q], later)))

    def sufficient(self) -> Formula:
        return self.block.unbounded.holds if self.wanted else self.first.fails

    def test(self, case: Case) -> Outcome:
        if (modes := self.block.telling_modes(case)) is None:
            return Outcome(None, doubt="the modes that matter could not be singled out")
        return holds(every(*(self.block.at(self.block.mode(n)) for n in modes)).side(self.wanted), case)


@dataclass(frozen=True)
class Dispersion(Linearisation):
    """`blocks` are those of the uniform mode."""

    parts: tuple[_Block, ...]
    whole: _Block
    on_the_edge = "a mode that neither grows nor decays"

    @property
    def stable(self) -> Truth:
        if sum(map(len, self.blocks)) < len(self.whole.J):
            return every(HalfPlane(self.blocks).stable, *(part.waves for part in self.parts))
        return every(*(part.stable for part in self.parts))

    @property
    def attracting(self) -> Formula:
        return self.stable.holds

    @property
    def escaping(self) -> Formula:
        return self.stable.fails

    @property
    def patterned(self) -> Truth:
        uniform = HalfPlane(self.blocks).stable
        calm = (any_of(part.is_harmless, part.waves.holds) for part in self.parts)
        growing = (all_of(denied(part.is_harmless), part.waves.fails) for part in self.parts)
        return uniform & Truth(any_of(*growing), all_of(*calm))

    @property
    def edge(self) -> Formula | None:
        return None

    def note(self, where: str, case: Case) -> Note:
        whole, floats = self.whole, np.vectorize(case.approximately, otypes=[float])
        J, D = (floats(np.array(M, dtype=object)) for M in (whole.J, whole.D))
        length = None if whole.length is None else case.approximately(whole.length)
        reason = f"Without diffusion, the eigenvalues {where} are {spectrum_text(self.spectrum(case))}."
        if holds(HalfPlane(self.blocks).escaping, case).value:
            reason += " So it is unstable already without diffusion."
        elif holds(all_of(*(part.waves.holds for part in self.parts)), case).value:
            reason += f" Every {'other mode of the interval' if length else 'wave with q > 0'} decays."
        else:
            reason += self._fastest(J, D, length, case)
        return Note(reason, draw=partial(figures.dispersion_curve, J, D, length))

    def _fastest(self, J: Array, D: Array, length: float | None, case: Case) -> str:
        """A sentence on a wave that grows nearly as fast as any."""
        qs = np.abs(J).max() / (np.abs(D).max() or 1) * np.geomspace(1e-8, 1e8, 3201)
        if length:
            modes = sorted({n for part in self.parts for n in part.telling_modes(case) or [1]})
            qs = (np.array(modes) * math.pi / length) ** 2
        rates = figures.growth_rates(J, D, qs)
        k = int(np.flatnonzero(rates >= rates.max() - abs(rates.max()) / 20)[0])
        q, rate = rounded(qs[k], 4), rounded(rates[k], 4)
        wave = f"mode {modes[k]}, with q = {q}," if length else f"the wave with q = {q}"
        return f" With diffusion, {wave} grows at the rate {rate}." if rates[k] > 0 else ""

    def conditions(self, J: Matrix) -> Iterator[Step]:
        yield Step("A mode with the squared wavenumber q grows by J - q*D, where D is", written(self.whole.D))
        for part in self.parts:
            if len(part.J) == 1:
                yield Step("At q = 0, one eigenvalue is", readable(part.J[0][0]))
            elif len(part.J) == 2:
                trace, determinant = (tuple(_in_powers(a)) for a in part.a)
                yield Step(
                    "Minus the trace of a 2 by 2 block is t0 + t1*q, where (t0, t1) is", written(trace[:2])
                )
                yield Step(
                    "Its determinant is c0 + c1*q + c2*q^2, where (c0, c1, c2) is", written(determinant)
                )
                yield Step(
                    "If t1 and c2 are not negative, Turing's conditions on an unbounded domain are", _TURING
                )
            else:
                yield Step(
                    "A larger block must meet the Routh-Hurwitz conditions for every q. At q = 0 it is",
                    written(part.J),
                )


_TURING = "t0 > 0 and c0 > 0 and c1 < 0 and c1^2 > 4*c0*c2"


@dataclass(frozen=True)
class Diffusion(Differential):
    D: Matrix
    length: Expr | None

    @classmethod
    def of(cls, x: Vector, f: Vector, model: Model, read: Reader) -> Self:
        D = tuple(tuple(map(read, row)) for row in model.diffusion)
        return cls(x, f, D, None if model.length is None else read(model.length))

    @property
    def is_ordinary(self) -> Formula:
        return TRUE if all(d == 0 for d in flattened(self.D)) else FALSE

    def only(self, states: Iterable[Expr]) -> Self:
        return self

    def linearise(self, J: Matrix, point: Vector, levels: LevelSets | None = None) -> Linearisation:
        """A conserved total that diffuses binds the uniform mode alone."""
        uniform, D = HalfPlane.of(J), self.D
        if levels and all(self._stays_put(*law, point) for law in levels.laws):
            D = levels.jacobian(D)
        J = each(tidy, J if len(J) == len(D) else each(self.at(point), matrices.jacobian(self.f, self.x)))
        groups = matrices.block_indices(matrices.added(J, -Q, D))
        parts = (
            _Block(matrices.submatrix(J, g, g), matrices.submatrix(D, g, g), self.length) for g in groups
        )
        return Dispersion(uniform.blocks, tuple(parts), _Block(J, D, self.length))

    def _stays_put(self, k: int, c: Vector, point: Vector) -> bool:
        """Whether the total with these weights does not diffuse, or is a state that stays absent."""
        spread = matrices.applied(matrices.transposed(self.D), c)
        is_absent = point[k] == 0 and sum(a != 0 for a in c) == 1
        return all(tidy(d) == 0 for j, d in enumerate(spread) if j != k or not is_absent)
