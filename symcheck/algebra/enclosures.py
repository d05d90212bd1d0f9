"""Certified solutions of equations that elimination cannot solve."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx
from mpmath import iv, libmp
from sympy import Add, S, Symbol, Tuple, exp

from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.cells import triangulate
from symcheck.algebra.constants import Enclosed, bounds
from symcheck.algebra.evaluation import Arithmetic, Balls, Floats, OutOfField, Undefined
from symcheck.algebra.expressions import (
    ANY_SIGN,
    NONNEGATIVE,
    NONZERO,
    ZERO,
    Expr,
    Signs,
    Substitution,
    derivative,
    rational,
    requirements,
    subterms,
    symbols_of,
)
from symcheck.algebra.polynomials import TooLarge
from symcheck.algebra.signs import sign_of_number
from symcheck.algebra.systems import System

Array = Any
MOST_BOXES = 600
STARTS = 400


def newton(
    equations: Sequence[Expr], values: dict[Expr, Array], unknowns: Sequence[Expr], steps: int
) -> Array:
    """Improves many guesses at once, in place. Returns which of them converged."""
    slopes = [[derivative(f, x) for x in unknowns] for f in equations]
    zeros = np.zeros_like(values[unknowns[0]])
    settled = zeros > 0
    with np.errstate(all="ignore"):
        for _ in range(steps):
            at = Floats(values)
            x = np.stack([values[u] for u in unknowns], axis=-1)
            F = np.stack([at(f) + zeros for f in equations], axis=-1)
            J = np.stack([np.stack([at(s) + zeros for s in row], axis=-1) for row in slopes], axis=-2)
            scale = np.abs(J).max(axis=-1) + 1e-300
            F, J = F / scale, J / scale[..., None]
            if len(equations) > len(unknowns):
                F, J = np.einsum("kij,ki->kj", J, F), np.einsum("kij,kil->kjl", J, J)
            sound = np.isfinite(F).all(axis=-1) & (np.abs(np.linalg.det(J)) > 1e-200)
            J[~sound], F[~sound] = np.eye(len(unknowns)), np.nan
            step = np.linalg.solve(J, F[..., None])[..., 0]
            settled = (np.abs(step) <= 1e-11 * np.abs(x) + 1e-30).all(axis=-1)
            step /= np.maximum(1, (np.abs(step) / (1 + 2 * np.abs(x))).max(axis=-1, keepdims=True))
            values.update({u: x[..., i] - step[..., i] for i, u in enumerate(unknowns)})
            if (settled | ~sound).all():
                break
    return settled


def certified(equations: Sequence[Expr], guess: Mapping[Expr, float]) -> dict[Expr, Expr] | None:
    """The solution near the guess, if it is a simple fraction or Krawczyk's test proves it there."""
    simple = {x: Fraction(value).limit_denominator(1000) for x, value in guess.items()}
    if all(abs(simple[x] - value) < 1e-7 * (1e-3 + abs(value)) for x, value in guess.items()):
        case = Case({x: rational(value) for x, value in simple.items()})
        try:
            if all(case.sign(f) == 0 for f in equations):
                return dict(case.values)
        except (Undefined, Indistinct):
            pass
    return _enclosed(equations, guess)


def _enclosed(equations: Sequence[Expr], guess: Mapping[Expr, float]) -> dict[Expr, Expr] | None:
    for square in combinations(equations, len(guess)):
        with ctx.workprec(400):
            box = _krawczyk(square, guess)
            if box and all(f in square or _follows(f, square, box) for f in equations):
                # The box holds one solution of these equations, whatever the unknowns are called.
                numbered = Substitution({x: Symbol(f"~{k}") for k, x in enumerate(box)})
                system = Tuple(*map(numbered, square))
                return {x: Enclosed(ball, Tuple(numbered(x), system)) for x, ball in box.items()}
    return None


def _follows(f: Expr, square: Sequence[Expr], box: Mapping[Expr, Any]) -> bool:
    """Whether a surplus equation holds where the others do. That it is small there proves nothing."""
    value = Balls(box)(f)
    if not (value.is_finite() and value.contains(0)):
        return False
    sides = [(x, frozenset({sign_of_number(ball)})) for x, ball in box.items() if not ball.contains(0)]
    try:
        system = System([*sides, *((g, ZERO) for g in square), (f, NONZERO)])
        return not any(triangulate(system.cell, lambda *_: True, range(len(system.ring.symbols))))
    except TooLarge:
        return False


def _krawczyk(equations: Sequence[Expr], guess: Mapping[Expr, float]) -> dict[Expr, Any] | None:
    unknowns = list(guess)

    def linearised(x: Any) -> tuple[Any, Any]:
        at = Balls(dict(zip(unknowns, x.entries(), strict=True)))
        J = arb_mat([[at(derivative(f, u)) for u in unknowns] for f in equations])
        return arb_mat([[at(f)] for f in equations]), J

    x = arb_mat([[value] for value in guess.values()])
    try:
        for _ in range(7):
            F, J = linearised(x)
            x = (x - J.mid().solve(F.mid())).mid()
        F, J = linearised(x)
        C = J.mid().inv().mid()
    except ZeroDivisionError:
        return None
    radius = max(abs(entry).mid() for entry in [*x.entries(), arb(1e-20)]) * arb(2) ** -260
    around = arb_mat([[arb(0, radius)] for _ in unknowns])
    identity = arb_mat([[int(i == j) for j in unknowns] for i in unknowns])
    image = -C * F + (identity - C * linearised(x + around)[1]) * around
    inside = all(abs(entry) < radius for entry in image.entries())
    return dict(zip(unknowns, (x + around).entries(), strict=True)) if inside else None


def from_many_starts(equations: Sequence[Expr], domains: Mapping[Expr, Signs]) -> list[dict[Expr, Expr]]:
    """Solutions that Newton's method finds from starts of many magnitudes. Some may be missed."""
    random = np.random.default_rng(0)
    unknowns = list(domains)
    spread = np.linspace(0.3, 2, STARTS)
    values = {
        x: 10 ** (spread * random.normal(size=STARTS)) * random.choice(sorted(signs - {0}) or [0], STARTS)
        for x, signs in domains.items()
    }
    settled = newton(equations, values, unknowns, 60)
    guesses: list[Array] = []
    for x in np.stack([values[u] for u in unknowns], axis=-1)[settled]:
        if len(guesses) < 60 and not any(np.allclose(x, y, rtol=1e-8, atol=1e-14) for y in guesses):
            guesses.append(x)
    found = [
        certified(equations, dict(zip(unknowns, map(float, x), strict=True)))
        for x in sorted(guesses, key=tuple)
    ]
    return [point for point in found if point]


class _Intervals(Arithmetic):
    """Intervals by their ends, which may be infinite."""

    def variable(self, value: Any) -> Any:
        return value

    def number(self, number: Expr) -> Any:
        return iv.mpf(number.p) / number.q

    def root(self, base: Expr, exponent: Expr) -> Any:
        return self.function("exp", self(exponent) * self.function("log", self(base)))

    def function(self, name: str, *arguments: Any) -> Any:
        if name == "Magnitude":
            return abs(arguments[0])
        u = arguments[0]
        if name in ("Least", "Greatest"):
            pick = min if name == "Least" else max
            return iv.mpf([pick(w.a for w in arguments), pick(w.b for w in arguments)])
        if name == "tanh":
            return 1 - 2 / (self.function("exp", 2 * u) + 1)
        if name in ("sinh", "cosh"):
            return (self.function("exp", u) + (1 if name == "cosh" else -1) * self.function("exp", -u)) / 2
        if name == "atan":
            return iv.make_mpf(libmp.mpi_atan(u._mpi_, iv.prec))
        if name == "tan":
            return self.function("sin", u) / self.function("cos", u)
        if name in ("sin", "cos") and not abs(u).b < 1e15:  # reducing a huge angle is slow and tells nothing
            return iv.mpf([-1, 1])
        if name == "log":
            if u.b < 0:
                raise Undefined
            u = iv.mpf([max(u.a, 0), u.b])  # only where it is defined
        if name == "exp":  # exp(exp(x)) would take exponents of a million digits
            low, high = min(u.a, 1e4), max(u.b, -1e4)
            u = iv.mpf([low if low > -1e4 else -math.inf, high if high < 1e4 else math.inf])
        return getattr(iv, name)(u)

    def constant(self, atom: Expr) -> Any:
        if atom is S.Pi:
            return +iv.pi
        low, high = (iv.mpf(int(end.p)) / int(end.q) for end in bounds(atom.ball()))
        return iv.mpf([low.a, high.b])


def _range(f: Expr, x: Expr, a: float, b: float) -> Any:
    """An interval that holds the values of f on [a, b], where it has any."""
    try:
        return _Intervals({x: iv.mpf([a, b])})(f)
    except (OutOfField, Undefined, OverflowError, ValueError):
        return iv.mpf([-math.inf, math.inf])


def on_the_line(f: Expr, x: Expr, signs: Signs = ANY_SIGN) -> tuple[list[Expr], bool]:
    """The zeros of f whose sign is allowed, by bisection, and whether they are proved to be all."""
    # Far out, growing terms cancel as intervals cannot; dividing by one of them removes the trouble.
    growing = [term for term in subterms(f) if isinstance(term, exp) and x in symbols_of(term)]
    forms = [f, *(Add(*(term / e for term in Add.make_args(f))) for e in growing[:3])]

    def sign(g: Expr, a: float, b: float, depth: int) -> int:
        """The sign of g on [a, b], or 0 if that is not plain from g and its next derivatives."""
        value = _range(g, x, a, b)
        direct = int(value.a > 0) - int(value.b < 0)
        if direct or depth == 0 or not (slope := trend(g, a, b, depth - 1)):
            return direct
        if a > -math.inf and sign(g, a, a, 0) == slope:
            return slope
        return -slope if b < math.inf and sign(g, b, b, 0) == -slope else 0

    def trend(g: Expr, a: float, b: float, depth: int) -> int:
        """1 if g rises on [a, b], -1 if it falls. Across a pole, the slope's sign tells nothing."""
        unbroken = all(
            sign(u, a, b, 0) in needed - ZERO
            or (u == x and (a >= 0 or -1 in needed))  # 0 is never inside a box
            or (needed == NONNEGATIVE and _range(u, x, a, b).a >= 0)
            for u, needed in requirements(g)
        )
        return sign(derivative(g, x), a, b, depth) if unbroken else 0

    def at(point: float) -> int | None:
        try:
            return Case({x: rational(Fraction(point))}).sign(f)
        except (Undefined, Indistinct):
            return None

    boxes = [box for side, box in ((1, (0.0, math.inf)), (-1, (-math.inf, 0.0))) if side in signs]
    zeros: dict[float, Expr] = {0.0: S.Zero} if 0 in signs and at(0.0) == 0 else {}
    complete = True
    for _ in range(MOST_BOXES):
        if not boxes:
            return [zeros[key] for key in sorted(zeros)], complete
        a, b = boxes.pop()
        if any(-1 not in needed and sign(u, a, b, 0) < 0 for u, needed in requirements(f)):
            continue
        if any(sign(g, a, b, 3) for g in forms) if math.isinf(b - a) else sign(f, a, b, 0):
            continue
        middle = 4 * a + 1.03 if b == math.inf else 4 * b - 1.03 if a == -math.inf else (a + b) / 2
        if math.isfinite(b - a) and trend(f, a, b, 1) and None not in (ends := (at(a), at(b))):
            zeros.update(
                {end: rational(Fraction(end)) for end, s in zip((a, b), ends, strict=True) if s == 0}
            )
            if set(ends) == {-1, 1}:
                guess = _bisected(f, x, a, b, ends[0] == 1)
                # A simple fraction close to the guess may be the zero of a neighbouring box.
                points = (find([f], {x: guess}) for find in (certified, _enclosed))
                point = next((p for p in points if p and a < Case({}).ball(p[x], 1024) < b), None)
                zeros.update({guess: point[x]} if point else {})
                complete = complete and point is not None
        elif b - a < 1e-13 * abs(middle) + 1e-30 or abs(middle) > 1e6 * (1 if math.isinf(b - a) else 4):
            complete = False
        else:
            boxes[:0] = [(a, middle), (middle, b)]
    return [zeros[key] for key in sorted(zeros)], False


def _bisected(f: Expr, x: Expr, a: float, b: float, positive_first: bool) -> float:
    with ctx.workprec(128):
        for _ in range(200):
            middle = (a + b) / 2
            if middle in (a, b):
                break
            a, b = (middle, b) if (Balls({x: arb(middle)})(f).mid() > 0) == positive_first else (a, middle)
    return (a + b) / 2
