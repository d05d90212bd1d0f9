"""The stability of a steady state under delays, by the roots of its characteristic function."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from flint import arb, ctx
from sympy import S, Symbol

from symcheck import figures
from symcheck.algebra.building import polynomial_at, times
from symcheck.algebra.cases import Case, Indistinct
from symcheck.algebra.constants import Enclosed
from symcheck.algebra.evaluation import Floats
from symcheck.algebra.expressions import Expr, Least, derivative, quotient, substitute, symbols_in, symbols_of
from symcheck.algebra.matrices import Matrix, flattened
from symcheck.algebra.writing import rounded, text
from symcheck.finding import Step
from symcheck.models.delay.switches import PRECISION, Switches
from symcheck.models.large_blocks import stacked
from symcheck.models.linearisation import (
    HalfPlane,
    LeastDelay,
    Linearisation,
    as_ordinary,
    is_cooperative,
)
from symcheck.models.quasi_polynomials import QuasiPolynomial
from symcheck.models.watch import in_floats
from symcheck.numerics.characteristic import Characteristic, rough_instability
from symcheck.numerics.stepping import quietly
from symcheck.solver.formula import (
    FALSE,
    TRUE,
    Formula,
    Grade,
    Note,
    Oracle,
    Outcome,
    all_of,
    any_of,
    denied,
    nonnegative,
    positive,
    zero,
)
from symcheck.solver.truth import Truth, every

MOST_FOR_PROOFS = 5


@dataclass(frozen=True)
class Block:
    undelayed: Matrix
    present: Matrix
    past: tuple[tuple[Expr, Matrix], ...]

    @cached_property
    def function(self) -> QuasiPolynomial:
        return QuasiPolynomial.of(self.present, self.past)

    @cached_property
    def switches(self) -> Switches | None:
        return Switches(self.function, self.undelayed) if len(self.function.lags) == 2 else None

    @property
    def is_harmless(self) -> Formula:
        """No lag, or a cooperative system, whose stability no lag can change (Smith 2011)."""
        feeding = nonnegative(*(a for _, J in self.past for a in flattened(J)))
        return any_of(zero(*self.function.lags), all_of(is_cooperative(self.present), feeding))

    @property
    def stable(self) -> Truth:
        return as_ordinary(self.is_harmless, self.undelayed, Truth(_Side(self, -1), _Side(self, 1)))

    def in_floats(self, case: Case) -> Characteristic:
        return in_floats(self.function, [*map(case.approximately, self.function.numbers)], math.pi / 2)

    def unstable(self, case: Case) -> tuple[int | None, Grade]:
        """The number of roots to the right; None if one may be on the axis."""
        if self not in case.memo:
            with suppress(Indistinct):
                if self.switches and case.sign(self.function.at_zero):
                    case.memo[self] = self.switches.unstable_at(case), Grade.EXACT
        if self not in case.memo:
            with quietly():
                case.memo[self] = self.in_floats(case).unstable, Grade.NUMERICAL
        found: tuple[int | None, Grade] = case.memo[self]
        return found


class _Side(Oracle):
    """That all roots lie to the left (-1), that one lies to the right (1), or that one is on the axis (0)."""

    def __init__(self, block: Block, side: int) -> None:
        self.block, self.side = block, side
        self.symbols = symbols_in([*block.function.numbers, *flattened(block.undelayed)])

    @property
    def _switches(self) -> Switches | None:
        return self.block.switches if len(self.block.undelayed) <= MOST_FOR_PROOFS else None

    def necessary(self) -> Formula:
        at_zero = self.block.function.at_zero
        if not (switches := self._switches):
            return positive(at_zero) if self.side < 0 else TRUE
        if self.side < 0:
            return denied(switches.restless(strictly=False))
        if self.side == 0:
            return any_of(zero(at_zero), switches.crosses)
        quiet = all_of(
            positive(at_zero), denied(switches.crosses), denied(HalfPlane([self.block.undelayed]).escaping)
        )
        return all_of(denied(quiet), denied(switches.calm))

    def sufficient(self) -> Formula:
        at_zero, switches = self.block.function.at_zero, self._switches
        if self.side > 0:
            return (
                switches.restless(strictly=True) if switches and switches.first_lags else positive(-at_zero)
            )
        return FALSE

    def test(self, case: Case) -> Outcome:
        at_zero = case.sign(self.block.function.at_zero)
        # The function is positive far out on the real axis.
        if (at_zero < 0 and self.side) or (at_zero == 0 and self.side <= 0):
            return Outcome(self.side == -at_zero)
        count, grade = self.block.unstable(case)
        if count is None:
            return Outcome(None, doubt="a characteristic root is on the axis, or could not be told from it")
        return Outcome(self.side == (1 if count else -1), grade)

    def margin(self, at: Floats) -> Any:
        function = self.block.function
        numbers, lags = stacked(function.numbers, at), len(function.lags)
        rows = numbers[:, :-lags].reshape(len(numbers), lags, -1)
        return self.side * rough_instability(rows, numbers[:, -lags:]) if self.side else None


def _root_text(s: complex) -> str:
    return rounded(s.real, 5) + (f" ± {rounded(abs(s.imag), 5)}i" if abs(s.imag) > 1e-9 * abs(s) else "")


@dataclass(frozen=True)
class Roots(Linearisation):
    parts: tuple[Block, ...]
    on_the_edge = "a characteristic root on the imaginary axis"

    @property
    def _delayed(self) -> list[Block]:
        return [part for part in self.parts if len(part.function.lags) > 1]

    @property
    def stable(self) -> Truth:
        return every(*(part.stable for part in self.parts))

    @property
    def attracting(self) -> Formula:
        return self.stable.holds

    @property
    def escaping(self) -> Formula:
        return self.stable.fails

    @property
    def edge(self) -> Formula | None:
        edges = []
        for part in self.parts:
            if (plain := HalfPlane([part.undelayed]).edge) is None:
                return None
            edges += [all_of(part.is_harmless, plain), all_of(denied(part.is_harmless), _Side(part, 0))]
        return any_of(*edges)

    def characteristic(self, s: Expr) -> Expr:
        return times(*(part.function.at(s) for part in self.parts))

    def least_delay(self, tau: Expr) -> LeastDelay | None:
        moved = [part for part in self._delayed if tau in symbols_in(part.function.numbers)]
        coefficients = [c for part in self.parts for c in flattened(part.function.rows)]
        if tau in symbols_in(coefficients) or any(part.switches is None for part in moved):
            return None
        switches = [part.switches for part in moved if part.switches]
        is_plain = len(moved) == 1 and all(
            len(p.undelayed) == 1 and not p.past for p in self.parts if p not in moved
        )
        cases: list[tuple[Formula, Expr | None]] = []
        if (
            is_plain
            and (lags := switches[0].first_lags)
            and not symbols_of(k := quotient(switches[0].lag, tau))
        ):
            (some, first), (both, second) = lags[0], lags[1] if lags[1:] else (FALSE, S.Zero)
            cases = [
                (denied(some), None),
                (all_of(some, denied(both)), first / k),
                (both, Least(first, second) / k),
            ]
        others = [part for part in self.parts if part not in moved]
        return LeastDelay(partial(_least_delay, switches, others, tau), cases)

    def note(self, where: str, case: Case) -> Note:
        with quietly():
            roots = [complex(s) for part in self.parts for s in part.in_floats(case).rightmost()]
        roots = sorted(roots, key=lambda s: -s.real)[:9]
        counts = [part.unstable(case)[0] for part in self.parts]
        count = sum(filter(None, counts))
        if count:
            many = (
                f"{count} characteristic roots {where} lie"
                if count > 1
                else f"A characteristic root {where} lies"
            )
            reason = f"{many} right of the imaginary axis, so it is unstable."
        elif None in counts:
            return HalfPlane(self.blocks).note(where, case) if not self._delayed else Note()
        else:
            reason = f"All characteristic roots {where} lie left of the imaginary axis, so it is stable."
        if not roots or (roots[0].real > 0) != bool(count):
            return Note(reason)
        reason += f" The rightmost that was found is {_root_text(roots[0])}."
        draw = partial(
            figures.root_plane,
            "rightmost roots",
            roots,
            lambda r: np.array([-1j, 1j]) * r,
            "the imaginary axis",
        )
        return Note(reason, draw=draw)

    def conditions(self, J: Matrix) -> Iterator[Step]:
        yield from HalfPlane([part.undelayed for part in self.parts if part not in self._delayed]).conditions(
            J
        )
        for part in self._delayed:
            names = {u.name for u in symbols_in(part.function.numbers)}
            s, z = (Symbol(next(n for n in (u, 2 * u, 3 * u, 4 * u) if n not in names)) for u in "sz")
            yield Step(f"A factor of the characteristic function, in {s}, is", text(part.function.at(s)))
            if part.switches:
                F = polynomial_at([*part.switches.F[::-1], S.One], z)
                yield Step(
                    f"Its roots can cross the axis only where the squared frequency {z} is a root of", text(F)
                )
            if len(part.undelayed) > 1:
                yield Step("With the lags in the exponentials set to zero, the following holds.")
            yield from HalfPlane([part.undelayed]).conditions(J)


def _least_delay(switches: list[Switches], others: list[Block], tau: Expr, case: Case) -> Expr | None:
    """Raises Indistinct where the algebra does not tell."""
    if any(len(part.undelayed) + len(part.past) > 1 and part.unstable(case)[0] is None for part in others):
        raise Indistinct(tiny=False)
    delays = []
    for one in switches:
        rate, rest = (
            case.ball(e, 1024) for e in (derivative(one.lag, tau), substitute(one.lag, {tau: S.Zero}))
        )
        for frequency, angle, _ in one.at(case):
            with ctx.workprec(PRECISION):
                turns = (angle - rest * frequency) / (2 * arb.pi())
                if turns.floor().unique_fmpz() is None:
                    raise Indistinct(tiny=False)
                delays.append((turns - turns.floor()) * 2 * arb.pi() / (frequency * rate))
    return Enclosed(min(delays, key=float), tau) if delays else None
