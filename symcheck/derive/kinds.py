"""The stability conditions of the kinds of model other than ODEs, at a family of equilibria."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import factorial

from sympy import S, Symbol

from symcheck.algebra import matrices
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    POSITIVE,
    Expr,
    Substitution,
    derivative,
    square_root,
    symbols_in,
)
from symcheck.algebra.matrices import Matrix, each
from symcheck.algebra.writing import text
from symcheck.derive.linear import LARGEST_BLOCK, Linearised
from symcheck.derive.showing import LONGEST, equation, line, matrix, monic, short
from symcheck.models import hurwitz
from symcheck.models.delay.roots import Block, Roots
from symcheck.models.diffusion import Dispersion
from symcheck.models.fractional import Sector
from symcheck.models.linearisation import Linearisation
from symcheck.models.maps.jury import transformed
from symcheck.paper import Kind
from symcheck.report.passages import Math, Part, Passage, prose, series

_FOLD = "A multiplier 1, so perhaps a transcritical, saddle-node or pitchfork bifurcation, at:"
_FLIP = "A multiplier -1, so perhaps a flip bifurcation, at:"
_TORUS = "Two multipliers with product 1, so perhaps a Neimark-Sacker bifurcation if they are not real, at:"


class OfMap(Linearised):
    criterion, edge = "By Jury's conditions, it", "inside the unit circle"

    def _eigenvalue(self, value: Expr) -> Iterator[Passage]:
        shown = short(self.shown(value))
        yield prose("One multiplier is ", Math(shown) if shown else "too long to show", ".")
        for margin, opening in ((1 - value, _FOLD), (1 + value, _FLIP)):
            self.needed.append((self.shown(margin), signs := self.signs(margin)))
            self._vanishing(margin, signs, prose(opening))

    def _conditions(self, block: Matrix, a: Sequence[Expr], names: Sequence[Expr]) -> Iterator[Passage]:
        n = len(a)
        exact, named = _jury(a), _jury(names)
        openings = {"a0": _FLIP, f"a{n}": _FOLD, "a1" if n == 2 else f"H{n - 1}": _TORUS}
        for key, value in exact.items():
            condition = named[key].expand().as_content_primitive()[1]
            self.needed.append((condition, signs := self.signs(value)))
            if key in openings:
                self._vanishing(value, signs, prose(openings[key]), condition)
        return iter(())


def _jury(a: Sequence[Expr]) -> dict[str, Expr]:
    first, *rest = transformed((S.One, *a))
    return {"a0": first, **hurwitz.conditions(rest, first)}


class _OfFlow(Linearised):
    """The bifurcations of the ODE are not those of another kind."""

    has_candidates = False

    @property
    def linear(self) -> Linearisation:
        put = Substitution({} if self.family.equations else self.family.solved)
        return self.subject.system.linearise(each(put, self.J), tuple(map(put, self.family.face.coordinates)))


class OfDrift(_OfFlow):
    proviso = "Without noise, "


class OfOrder(_OfFlow):
    criterion = "By Matignon's theorem, it"

    def _conditions(self, block: Matrix, a: Sequence[Expr], names: Sequence[Expr]) -> Iterator[Passage]:
        linear = self.linear
        assert isinstance(linear, Sector)
        self.needed.append((names[-1], self.signs(a[-1])))
        if len(a) == 2:
            is_met = self.signs(a[0]) == POSITIVE
            room = names[0] + 2 * square_root(names[1]) * linear.c
            self.needed.append((room, POSITIVE if is_met else ANY_SIGN))
        elif any(self.signs(value) != POSITIVE for value in hurwitz.conditions(a).values()):
            self.partial = True
            angle = Math(text(linear.order * S.Pi / 2))
            yield prose("By Matignon's theorem, each root must have an angle beyond ", angle, ".")
            yield prose("Hurwitz's conditions suffice for that at every order, but are not necessary:")
            yield from (Math(f"{text(c.expand())} > 0") for c in hurwitz.conditions(names).values())


class OfDelays(_OfFlow):
    def _stability(self) -> Iterator[Passage]:
        linear = self.linear
        assert isinstance(linear, Roots)
        delayed = [part for part in linear.parts if len(part.function.lags) > 1]
        if not delayed:
            yield prose("No lag enters its characteristic function.")
            yield from super()._stability()
            return
        s = Symbol(self.subject.free_name("s", "lambda"))
        for part in delayed:
            what = (
                "Its characteristic function"
                if len(linear.parts) == 1
                else "A factor of the characteristic function"
            )
            yield prose(f"{what}, in ", Math(text(s)), ", is")
            yield line(short(part.function.at(s), 3 * LONGEST), "It is")
        if any(self.signs(part.function.at_zero) == NEGATIVE for part in linear.parts):
            yield prose(
                "A factor is negative at 0, and so has a positive root: it is unstable at every delay."
            )
            return
        for part in delayed:
            yield from self._crossings(part)
        if symbols_in(self.subject.field) & set(map(Symbol, self.subject.model.delays)):
            self.proviso = "Without the lags, but with the same coefficients, "
        else:
            self.proviso = "At zero delay, "
        yield prose(self.proviso, "the eigenvalues of the Jacobian decide.")
        yield from super()._stability()

    def _crossings(self, part: Block) -> Iterator[Passage]:
        lags = series(map(text, part.function.lags[1:]))
        if not part.switches:
            yield prose("The factor with the lags ", *lags, " has no polynomial for its crossings.")
            return
        F, z = part.switches.F, Symbol(self.subject.free_name("z", "w"))
        stem = self.subject.free_stem("FGH", self.stems)
        self.stems.append(stem)
        names = [Symbol(f"{stem}{k + 1}") for k in range(len(F))]
        yield prose(
            "As the lag ",
            *lags,
            " grows, a pair of roots crosses the axis only if its squared frequency is a positive root of ",
            Math(monic(names, z)),
            ", with",
        )
        yield from (
            equation(text(name), self.shown(c), 2 * LONGEST) for name, c in zip(names, F, strict=True)
        )
        if all(self.signs(c) <= NONNEGATIVE for c in F):
            yield prose("None of these is negative, so no pair crosses.")


class OfDiffusion(_OfFlow):
    proviso = "Without diffusion, "

    def _stability(self) -> Iterator[Passage]:
        yield from super()._stability()
        if any(signs == NEGATIVE for _, signs in self.needed):
            yield prose("The uniform mode stays with diffusion, so it is then unstable too.")
            return
        linear = self.linear
        assert isinstance(linear, Dispersion)
        q = Symbol(self.subject.free_name("q", "kappa"))
        name, length = self.subject.free_name("M", "L"), linear.whole.length
        yield prose("With diffusion, the mode with the squared wavenumber ", Math(text(q)), " grows by")
        yield from matrix(name, matrices.added(each(self.shown, self.J), -q, linear.whole.D))
        modes = [Math(f"{text(q)} >= 0")]
        if length is not None:
            n = Symbol(self.subject.free_name("n", "k"))
            modes = [Math(f"{text(q)} == {text((n * S.Pi / length) ** 2)}"), Math(f"{text(n)} >= 0")]
        whole: list[Part] = [" with a whole number ", modes[1]] if modes[1:] else []
        yield prose("It is stable if that matrix is for every ", modes[0], *whole, ".")
        for part in (part for part in linear.parts if 1 < len(part.J) <= LARGEST_BLOCK):
            yield from self._dispersion(part.J, part.D, q, is_bounded=length is not None)

    def _dispersion(self, J: Matrix, D: Matrix, q: Expr, *, is_bounded: bool) -> Iterator[Passage]:
        a = matrices.characteristic(matrices.added(J, -q, D))
        if len(J) > 2:
            yield prose(f"A block of size {len(J)} must meet Hurwitz's conditions for every mode.")
        stem = self.subject.free_stem("hgk", self.stems)
        self.stems.append(stem)
        h = [Symbol(f"{stem}{k}") for k in range(len(J) + 1)]
        values = [self.shown(_coefficient(a[-1], q, k)) for k in range(len(h))]
        yield prose(
            "A mode grows through a real eigenvalue where the constant term ",
            Math(" + ".join(text(c * q**k) for k, c in enumerate(h))),
            " of its characteristic polynomial is negative, with",
        )
        yield from (equation(text(c), value, 2 * LONGEST) for c, value in zip(h, values, strict=True))
        if len(J) > 2:
            return
        if not (self.signs(D[0][0] + D[1][1]) <= NONNEGATIVE and self.signs(values[2]) <= NONNEGATIVE):
            yield prose(
                "Turing's conditions take the trace and determinant of the diffusion to be at least 0."
            )
        elif self.signs(values[1]) <= NONNEGATIVE:
            yield prose(
                "Here ", Math(f"{text(h[1])} >= 0"), " always, so this block has no Turing instability."
            )
            return
        yield prose(
            "Turing's conditions are stability without diffusion, and",
            " the following, with a mode at which that term is negative:" * is_bounded,
        )
        yield Math(f"{text(h[1])} < 0")
        yield Math(f"{text(h[1] ** 2)} > {text(4 * h[0] * h[2])}")


def _coefficient(polynomial: Expr, q: Expr, power: int) -> Expr:
    for _ in range(power):
        polynomial = derivative(polynomial, q)
    return Substitution({q: S.Zero})(polynomial) / factorial(power)


STABILITY: dict[Kind, type[Linearised]] = {
    Kind.ODE: Linearised,
    Kind.MAP: OfMap,
    Kind.FRACTIONAL: OfOrder,
    Kind.DELAY: OfDelays,
    Kind.DIFFUSION: OfDiffusion,
    Kind.NOISE: OfDrift,
}
