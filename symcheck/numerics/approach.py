"""Whether samples close in on an equilibrium or a cycle, as its linearisation says that they should.

It serves the kinds of model whose stability is not that of a Jacobian's real parts. Each says how fast
small deviations grow. What counts as near, and as the right decay, are heuristics of our own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symcheck.numerics.equilibria import Equilibrium, equilibrium
from symcheck.numerics.omega_limit import Array, Ending, Estimate, absent, keep_sign
from symcheck.numerics.path import TAIL, Path
from symcheck.numerics.steady_states import KEPT_POWER, LEAST_POWER, at_rest
from symcheck.numerics.vector_field import VectorField

# Logarithms of relative distances.
WITHIN_REACH = float(np.log(0.03))  # from which a decay that is seen may be extrapolated
ARRIVED, GONE = float(np.log(1e-5)), float(np.log(1e-7))  # where the linear part is trusted; for a zero
STILL, EXACT = float(np.log(1e-9)), float(np.log(1e-12))  # of one that has stopped; on a stable manifold
SHOWN = 40.0  # e-foldings, after which an instability has grown out of rounding
_MARKS = np.array([0.4, 0.5, 0.6, 0.7, 0.8, 0.9])  # fractions of the duration


@dataclass(frozen=True, eq=False)
class Approach:
    """The distance of each state from a target."""

    path: Path
    gaps: Array  # logarithms of the relative distances, from a little before the first mark
    zero: Array  # the states that are zero on the target
    final: bool  # it will be followed no further; until then it must have all but arrived

    @classmethod
    def of(cls, path: Path, targets: Array, final: bool) -> Approach:
        """The rows of `targets` take turns, and the first belongs to the last sample."""
        late = slice(max(path.between(_MARKS[0]).start - 1, 0), None)
        states, zero = path.states[late], absent(targets)
        aims = targets[np.arange(1 - len(states), 1) % len(targets)]
        signed = keep_sign(targets)
        sizes = np.where(signed, np.abs(aims), np.abs(targets).max(axis=0))
        fallen = path.logs[late] - np.nan_to_num(path.logs.max(axis=0), neginf=0.0)
        return cls(path, np.where(zero, fallen, np.log(np.abs(states - aims) / sizes)), zero, final)

    @cached_property
    def envelope(self) -> Array:
        """The greatest gaps from each mark on."""
        tops = np.maximum(np.maximum.accumulate(self.gaps[::-1])[::-1], -1e300)
        times = np.log(self.path.times[-len(tops) :] + 1e-300)
        marks = np.log(_MARKS * self.path.duration)
        return np.array([np.interp(marks, times, column) for column in tops.T]).T

    @property
    def arrived(self) -> Array:
        mask: Array = self.envelope[-1] < np.where(self.zero, GONE, ARRIVED)
        return mask

    @property
    def still(self) -> Array:
        mask: Array = self.envelope[0] < (ARRIVED if self.final else STILL)
        return mask

    @property
    def is_near(self) -> bool:
        return bool(np.all(self.envelope[-1] < WITHIN_REACH if self.final else self.arrived))

    def arrives(self, rate: Estimate, power: float = 0.0) -> bool:
        """Deviations grow at this rate. If it is negative, they decay so, or else like 1/t^power."""
        envelope, span = self.envelope, np.ptp(_MARKS) * self.path.duration
        falls, nil = -np.diff(envelope, axis=0), envelope[-1] < -1e299
        falling = falls.min(axis=0) > 0
        if rate.high < 0:
            expected = power * np.log(_MARKS[-1] / _MARKS[0]) if power else -rate.high * span
            as_expected = falling & (falls.sum(axis=0) > min(expected / 2, 3.0))
            return bool(np.all(self.arrived | as_expected))
        if rate.low > 0:  # only from a stable manifold, which a symmetry may keep it on
            staying = np.where(self.zero, falling | nil, envelope[0] < EXACT)
            return bool(staying.all() and not power and rate.low * span > SHOWN)
        # On the edge of stability a state has stopped, or its distance falls by a steady power of the time.
        powers = falls / np.diff(np.log(_MARKS))[:, None]
        steady = (powers.min(axis=0) > LEAST_POWER * (power or 1)) & (
            powers[-1] > KEPT_POWER * powers.max(axis=0)
        )
        steady &= self.zero | (KEPT_POWER * powers[-1] < powers.min(axis=0))
        return bool(np.all(steady | np.where(self.zero, nil | (envelope[0] < -1e9), self.still)))


def fading(path: Path, frozen: Array) -> Array:
    """The states that are zero, or negligible and still falling."""
    late, before = path.between(0.875), path.between(0.5, 0.75)
    falling = path.logs[late].max(axis=0) <= path.logs[before].max(axis=0) - 0.05
    mask: Array = frozen | (path.negligible(late) & (falling | (path.logs[-1] < -600)))
    return mask


def approached(
    system: VectorField,
    path: Path,
    frozen: Array,
    growth: Callable[[Equilibrium], Estimate | None],
    final: bool,
    power: float = 0.0,
) -> Ending | None:
    """The rest at which the path ends."""
    for found in _candidates(system, path, frozen, final):
        approach = Approach.of(path, found.point[None], final)
        if not approach.is_near or (rate := growth(found)) is None:
            continue
        if not approach.arrives(rate, power):
            continue
        # A rate too small to have shown may be that of a multiple root, which is known to few digits.
        if rate.high >= 0 or not (power or rate.high * path.duration < -0.01):
            # Along a line of equilibria only the trajectory can say where it stops.
            moved = np.ptp(path.states[path.between(0.5)], axis=0) * approach.still
            error = found.error + TAIL / (power or 1) * moved + 1e-7 * np.abs(found.point)
            return at_rest(Equilibrium(found.point, np.where(approach.zero, 0.0, error)), attracting=False)
        if _is_linear_below(system, found.point, path.states[-1], approach.zero & ~frozen):
            return at_rest(found, attracting=True)
    return None


def _candidates(system: VectorField, path: Path, frozen: Array, final: bool) -> Iterator[Equilibrium]:
    x, recent = path.states[-1], path.states[path.between(0.9)]
    if len(path.steps) < 16 or not np.isfinite(recent).all():
        return
    scales, faded = np.abs(recent).max(axis=0) + 1e-300, fading(path, frozen)
    reach = np.exp(WITHIN_REACH if final else ARRIVED)
    small = scales < reach * np.exp(path.logs.max(axis=0))
    if np.any(~small & ~faded & (np.ptp(recent, axis=0) > 3 * reach * scales)):
        return
    for zero in (faded, frozen)[: 1 + (faded != frozen).any()]:
        if found := equilibrium(system, x, zero, scales):
            yield found
            # Newton's method stalls just short of a multiple root at zero.
            stalled = (found.point != 0) & (np.abs(found.point) < 1e-4 * scales)
            if stalled.any() and (found := equilibrium(system, found.point, zero | stalled, scales)):
                yield found


def _is_linear_below(system: VectorField, point: Array, x: Array, dying: Array) -> bool:
    """Dying states may meet other dynamics at a scale still further down."""
    if not dying.any():
        return True
    way = point + np.outer([0.0, *0.1 ** np.arange(16)], dying * x)
    blocks = np.array([system.plain.jacobian(y)[np.ix_(dying, dying)] for y in way])
    return bool(np.abs(blocks - blocks[0]).max() <= 0.5 * np.abs(blocks[0]).max())
