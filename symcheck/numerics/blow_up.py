"""Evidence that a trajectory leaves every bounded set, by a heuristic of our own.

Size alone is none: x' = x^2 (1 - x/1e50) looks like a blow-up for fifty orders of magnitude. So the
growth is extrapolated, and the field is asked whether it goes on out there.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from symcheck.algebra.expressions import Ball
from symcheck.numerics.asymptotics import far_away
from symcheck.numerics.omega_limit import Array, Ending, Fate, Regime
from symcheck.numerics.path import HUGE, Path
from symcheck.numerics.trends import among, keeps_growing, supported, trends
from symcheck.numerics.vector_field import VectorField

_FURTHER = [0.0, *(4.0**k for k in range(8)), 2.0**24, 2.0**40]
KEPT_RISE, KEPT_FALL = 0.3, 0.5  # shares of its last change that a logarithm must repeat to be going on
LEADING = 0.2  # share of the fastest logarithmic growth, from which on a state surely blows up too
NUDGE = 0.01  # of a logarithm, to see which way a state at a balance is pushed
SIMILAR = 0.1  # share of the rate of growth by which the scaled field may differ further out


def blow_up(system: VectorField, path: Path) -> Ending | None:
    """Growth by equal factors, or equal amounts, while the time that is left shrinks by equal factors."""
    left = np.cumsum(path.steps[::-1])
    marks = np.searchsorted(left, np.median(path.steps[-10:]) * np.array([1e9, 1e6, 1e3]))
    if marks[0] >= len(left) - 1 or len(set(marks)) < 3:
        return None
    rows = len(left) - 1 - marks
    logs = path.logs[rows]
    first, second = np.nan_to_num(np.diff(logs, axis=0), nan=0, posinf=0, neginf=0)
    growing = np.array([keeps_growing(column, 0.03) for column in logs.T]) & (second > KEPT_RISE * first)
    if not growing.any():
        return None
    falling = (second < -1e-3) & (second < KEPT_FALL * first)
    directions = _directions(second * (growing | falling))
    leaders = directions == 1
    causes = system.equations.feeds[leaders].any(axis=0)
    held = causes & (directions == 0) & np.isfinite(path.logs[-1])

    def rates(shifts: Array, gone: Array) -> tuple[Ball, list[Ball]]:
        """The relative rates of growth: of the leaders together, and of each state."""
        evaluate = far_away(system, np.sign(path.states[-1]), np.where(gone, -np.inf, path.logs[-1]), shifts)
        x, f = [*map(evaluate, system.states)], [*map(evaluate, system.equations.field)]
        ahead = np.flatnonzero(leaders)
        speed: Any = sum(x[i] * f[i] for i in ahead) / sum(x[i] ** 2 for i in ahead)
        return speed, [rate / state for rate, state in zip(f, x, strict=True)]

    for distance in _FURTHER:
        speed, each = rates(distance * directions, np.zeros(system.size, dtype=bool))
        if speed <= 0 or any(abs(each[j]) > speed for j in np.flatnonzero(held)):
            return None
        # A state that falls far faster than was extrapolated may be a fuel, and run out.
        spent = causes & [
            d < 0 and rate < 10 * (d - 1) * speed for d, rate in zip(directions.tolist(), each, strict=True)
        ]
        if spent.any() and rates(distance * directions, spent)[0] <= 0:
            return None
    signed = path.signs(slice(int(rows[0]), None)) != 0
    fates = tuple(Fate.GROWS if sure else Fate.UNKNOWN for sure in growing & signed & (directions > LEADING))
    return Ending(Regime.ESCAPE, fates, blow_up=path.duration, cut_short=True)


def growth(system: VectorField, path: Path, final: bool) -> Ending | None:
    """Growth for all time. Short of the `final` look, only a huge one counts."""
    known = (Fate.SETTLES, Fate.RECURS, Fate.DIES, Fate.GROWS, Fate.SWINGS)
    fates = supported(system, trends(path), *known)
    feeds = system.equations.feeds
    growing, swinging = among(fates, Fate.GROWS), among(fates, Fate.SWINGS)
    huge = path.logs[-20:].max(axis=0) > np.maximum(path.logs[0], 0) + HUGE
    # A state that has not moved yet may still answer a growth that has a bearing on it.
    answering = among(fates, Fate.SETTLES, Fate.RECURS, Fate.DIES) & (feeds @ ((growing | swinging) & ~huge))
    answering &= np.isfinite(path.logs[-1])
    sure = np.zeros(system.size, dtype=bool)
    for i in np.flatnonzero((growing | swinging) & (huge | final) & ~(feeds @ answering)):
        if not sure[i]:
            test = _swings_on if (swinging & feeds[i]).any() else _grows_on
            if test(system, path, fates, feeds[i]):
                sure |= feeds[i]
    if not sure.any():
        return None
    doubted = feeds @ (answering | ((growing | swinging) & ~sure))
    return Ending(
        Regime.ESCAPE, tuple(Fate.UNKNOWN if d else fate for fate, d in zip(fates, doubted, strict=True))
    )


def _grows_on(system: VectorField, path: Path, fates: list[Fate], causes: Array) -> bool:
    growing, dying = among(fates, Fate.GROWS) & causes, among(fates, Fate.DIES) & causes
    stretch = path.between(0.75)
    directions = _directions(np.nan_to_num(path.logs[-1] - path.logs[stretch.start]) * (growing | dying))
    recurrent = (among(fates, Fate.RECURS) & causes).any()
    rows = np.linspace(stretch.start, stretch.stop - 1, 12).astype(int).tolist() if recurrent else [-1]
    driven = np.zeros(system.size, dtype=bool)
    for row in rows:
        now = _rates(system, path, row, 0 * directions, growing)
        for distance in _FURTHER:
            for i, rate in _rates(system, path, row, distance * directions, growing).items():
                # Under an oscillation the rate may be adverse for a while, but no more so than it is now.
                if not rate <= 0 or (recurrent and rate >= 1.001 * now[i]):
                    continue
                # A state that follows others is at a balance, and must gain when it is just behind.
                own = np.arange(system.size) == i
                if _rates(system, path, row, distance * directions - NUDGE * own, own)[i] <= 0:
                    return False
                driven[i] = True
    if not np.any(growing & ~driven) or any(
        _is_answered(system, path, row, directions, fates, causes) for row in rows
    ):
        return False
    # Rounding in a field that should vanish makes a steady drift too.
    x = path.states[-1]
    return not np.any(growing & ~driven & (np.abs(system.field(x)) < system.noise(x)))


def _is_answered(
    system: VectorField, path: Path, row: int, directions: Array, fates: list[Fate], causes: Array
) -> bool:
    """Whether a state that has settled or is dying would be driven from its present size further out."""
    quiet = among(fates, Fate.SETTLES, Fate.DIES) & causes & np.isfinite(path.logs[row])
    for i in np.flatnonzero(quiet).tolist():
        own = np.arange(system.size) == i
        for side in (1, -1)[: 1 + (fates[i] is Fate.SETTLES)]:
            now, *later = (
                side * _rates(system, path, row, np.where(own, NUDGE * side, distance * directions), own)[i]
                for distance in _FURTHER
            )
            if any(rate > 0.01 / path.duration and rate > 2 * now for rate in later):
                return True
    return False


def _rates(system: VectorField, path: Path, row: int, shifts: Array, chosen: Array) -> dict[int, Ball]:
    """The relative rates of growth of some states, with the logarithms of a sample shifted."""
    evaluate = far_away(system, np.sign(path.states[row]), path.logs[row], shifts)
    field = system.equations.field
    return {int(i): evaluate(field[i]) / evaluate(system.states[i]) for i in np.flatnonzero(chosen)}


def _swings_on(system: VectorField, path: Path, fates: list[Fate], causes: Array) -> bool:
    """An oscillation that grows exponentially goes on if the field looks the same at every larger scale."""
    scaled = among(fates, Fate.GROWS, Fate.SWINGS) & causes
    tops = np.array([path.logs[stretch][:, scaled].max() for stretch in path.sixths()])
    gains = np.diff(tops)
    if gains.min() < 0.5 * gains.max() or gains.sum() < 0.01:
        return False
    rate = gains.mean() / (path.duration / 8)
    last = path.states[path.between(0.875)]
    for x in last[:: len(last) // 24 + 1]:
        unit = np.abs(x[scaled]).max()
        sizes = [unit, *(size for size in 10.0 ** np.arange(-20, 140, 4) if size > unit)]
        fields = np.array(
            [system.field(np.where(scaled, x / unit * size, x))[scaled] / size for size in sizes]
        )
        if not np.abs(fields - fields[0]).max() < SIMILAR * rate:
            return False
    return True


def _directions(changes: Array) -> Array:
    """Changes of logarithms relative to the largest. Terms that balance must still do so far out."""
    ratios = np.clip(changes / changes.max(), -1e6, 1) if changes.max() > 0 else np.zeros(len(changes))
    simple = np.array([float(Fraction(ratio).limit_denominator(4)) for ratio in ratios])
    return np.where(np.abs(ratios - simple) < 0.02 * np.abs(simple), simple, ratios)
