"""One simulated trajectory, of whatever kind of model, and what it does in the long run."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np
from sympy import Add

from symcheck.algebra.expressions import Expr, requirements, symbols_of
from symcheck.algebra.writing import rounded
from symcheck.numerics.limits import Limits, limits, passes_pole
from symcheck.numerics.omega_limit import Array, Cycle, Ending, Estimate, Fate, Regime
from symcheck.numerics.path import Along, Path
from symcheck.numerics.stepping import quietly
from symcheck.numerics.subspaces import Subspace
from symcheck.numerics.trends import among
from symcheck.numerics.vector_field import VectorField

EXTREME = 200  # the logarithm of a size whose powers leave the range of floats
RECORD = 0.1  # in the logarithm of a state, by which it must pass its earlier range to be on its way


class Sequel(NamedTuple):
    """What is known of a trajectory once it has been followed up to `time`."""

    run: Run  # a later part of the trajectory if that has settled, else the first
    exponent: Estimate | None
    time: float
    quasi_periodic: bool = False  # or else locked to a period of more than `time`/100

    @property
    def settled(self) -> bool:
        return self.run.kind in (Regime.REST, Regime.CYCLE, Regime.ESCAPE)


def _has_sign(exponent: Estimate) -> bool:
    return exponent.low > exponent.high / 8 or exponent.high < 0 or exponent.low == exponent.high


class Run(ABC):
    """The samples of a trajectory and its ending. The methods that need more than these conclude nothing.

    The field of `system` is zero at the steady states. A state that underflows keeps its sign and the
    least positive size in `states`; one that overflows is infinite there.
    """

    confined = False  # it follows the model's own motion only on a subspace
    continuous = True  # there are states between the samples
    creeping = False  # it nears its limit over many decades of time

    def __init__(
        self,
        system: VectorField,
        start: Sequence[float],
        patience: int,
        second_opinion: bool,
        path: Path,
        ending: Ending,
    ) -> None:
        self.system, self.start, self.patience = system, tuple(map(float, start)), patience
        self.second_opinion, self._path, self._ending = second_opinion, path, ending
        self.times, self.states = path.times, path.states
        self.kind, self.doubt = ending.kind, ending.doubt
        self.point, self.attracting = ending.point, ending.attracting
        self.cycle, self.blow_up = ending.cycle, ending.blow_up
        self._limits: dict[Expr, Limits] = {}
        self.sequels: list[Sequel] = []  # those computed so far, each from a longer time
        self._further = self._sequels()

    @property
    @abstractmethod
    def steps(self) -> int:
        """The work that has gone into it so far, in about the cost of one step of an ODE in Python."""

    @abstractmethod
    def restarted(self, start: Sequence[float], second_opinion: bool = False) -> Run:
        """A run of the same model, with the same patience."""

    def again(self) -> Run:
        """The same trajectory, computed in a way that has other errors."""
        return self if self.second_opinion else self._second

    @cached_property
    def _second(self) -> Run:
        return self.restarted(self.start, second_opinion=True)

    @property
    def right_sides(self) -> Sequence[Expr]:
        return self.system.equations.field

    def cycle_text(self, cycle: Cycle) -> str:
        turns = f" and {cycle.turns} turns" if cycle.turns > 1 else ""
        return f"a cycle of period {rounded(cycle.period.middle, 7)}{turns}"

    def cycle_evidence(self, cycle: Cycle) -> str:
        """A sentence on how well the cycle is known, or on its stability."""
        return ""

    @property
    def broke_down(self) -> bool:
        """Whether it ended without a result, by overflow or where the equations may be singular."""
        if self.kind is not Regime.UNSETTLED or not self._ending.cut_short:
            return False
        overflown = bool(self._path.logs[-1].max() > EXTREME)
        return overflown or any(self._may_vanish(e) for e, _ in requirements(*self.right_sides))

    def _may_vanish(self, expr: Expr) -> bool:
        """Whether it depends on the states, and no constant term keeps it from zero at the end."""
        with quietly():
            end = Along(self.system, self.states[-1:])
            terms = {term: end.array(term)[0] for term in Add.make_args(expr)}
        fixed = [value for term, value in terms.items() if symbols_of(term).isdisjoint(self.system.states)]
        return len(fixed) < len(terms) and not (sum(fixed) > 0 and min(terms.values()) >= 0)

    @property
    def headings(self) -> Array:
        """The sign of each state that grows without bound, and 0 for the others."""
        signs: Array = np.sign(self.states[-1]) * among(list(self._ending.fates), Fate.GROWS)
        return signs

    @property
    def drifts(self) -> Array:
        """For each state, 1 or -1 if late in the run its size still goes far above or below all before."""
        logs, late = self._path.logs, slice(3 * len(self.times) // 4, None)
        with quietly():
            early = logs[: late.start + 1]
            rising = logs[late].max(axis=0) > early.max(axis=0) + RECORD
            sinking = (logs[late].min(axis=0) < early.min(axis=0) - RECORD) & (self._path.signs(late) != 0)
        return np.where(rising, 1, -sinking.astype(int))

    def leaves(self, subspace: Subspace) -> bool:
        ends = [self.cycle.states] if self.cycle else []
        with quietly():
            return subspace.is_left_by(np.vstack([self.states, *ends]))

    def around(self, i: int, cycle: Cycle | None = None) -> tuple[Array, Array]:
        """Times and states, closely spaced between the neighbours of a sample of the run or of its cycle."""
        curve = cycle or self._path
        return curve.times[i : i + 1], curve.states[i : i + 1]

    def values(self, f: Expr, time: Expr | None = None) -> Array:
        """f at `times`, with NaN where it is undefined. The symbol `time` stands for t."""
        with quietly():
            more = {} if time is None else {time: self.times}
            return Along(self.system, self.states, self._path.logs, more).array(f)

    def at(self, f: Expr, time: Expr) -> Estimate | None:
        """f at a time that is given by the parameters, if the trajectory lasts so long."""
        with quietly():
            t = float(Along(self.system, self.states[:1]).array(time)[0])
            lasts = 0 <= t < (self._path.duration if self._ending.cut_short else math.inf)
            return self._value_at(f, t) if lasts else None

    def _value_at(self, f: Expr, t: float) -> Estimate | None:
        return None

    def peak(self, f: Expr) -> Estimate | None:
        """The supremum of f for all time."""
        return None

    def liminf(self, f: Expr) -> Estimate | None:
        return self._long_run(f).lower

    def limsup(self, f: Expr) -> Estimate | None:
        return self._long_run(f).upper

    def average(self, f: Expr) -> Estimate | None:
        return self._long_run(f).average

    def _long_run(self, f: Expr) -> Limits:
        if f not in self._limits:
            with quietly():
                self._limits[f] = self._limits_of(f)
        return self._limits[f]

    def _limits_of(self, f: Expr) -> Limits:
        return limits(self.system, self._path, self._ending, f)

    def is_bounded(self, f: Expr | None = None) -> bool | None:
        """Whether f, or else the whole trajectory, is bounded for all forward time."""
        if f is None:
            return None if self.kind is Regime.UNSETTLED else self.kind is not Regime.ESCAPE
        lower, upper, _ = self._long_run(f)
        if any(end and math.isinf(end.low) for end in (lower, upper)):
            return False
        if not (lower and upper) or self._ending.cut_short:
            return None
        with quietly():
            return None if passes_pole(self.system, self._path, f) else True

    def exponent(self, enough: Callable[[Estimate], bool] = _has_sign) -> Estimate | None:
        """The largest Lyapunov exponent, narrowed until that is `enough` or the work is spent."""
        return self.sequel(enough).exponent

    def sequel(self, enough: Callable[[Estimate], bool] = _has_sign) -> Sequel:
        """Follows a trajectory that has not settled, until it does or its exponent is known well enough."""
        for k in count():
            if k == len(self.sequels):
                with quietly():
                    following = next(self._further, None)
                if following is None:
                    break
                self.sequels.append(following)
            if (exponent := self.sequels[k].exponent) and enough(exponent):
                return self.sequels[k]
        return self.sequels[-1]

    def _sequels(self) -> Iterator[Sequel]:
        yield Sequel(self, None, self._path.duration)


def multipliers_text(multipliers: Array) -> list[str]:
    """Digits below the error are noise, so the smallest multipliers show as 0."""
    values = [complex(round(m.real, 6), round(m.imag, 6)) for m in map(complex, multipliers)]
    return [rounded(m.real, 4) + (f"{m.imag:+.4g}i" if m.imag else "") for m in values]
